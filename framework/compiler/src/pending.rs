//! Until `framework_backend` has these modules, `-O1` compiles as `-O0` does.

pub mod opt {
    pub fn optimise(_: &mut framework_ir::Module) {}
    pub fn prepare_for_native(_: &mut framework_ir::Module) {}
}

pub mod regalloc {
    pub fn allocate(_: &framework_ir::Function) -> framework_x86::Allocation {
        Default::default()
    }
}

pub mod select {
    pub fn generate(
        module: &framework_ir::Module,
        _: &[framework_x86::Allocation],
    ) -> framework_syntax::Listing {
        framework_backend::x86::generate(module)
    }
    pub fn check(_: &framework_ir::Function, _: &framework_x86::Allocation) -> Result<(), String> {
        Err("register allocations cannot be checked yet".to_owned())
    }
}
