//! Until `framework_backend` has this module, `-O1` compiles as `-O0` does.

pub mod opt {
    pub fn optimise(_: &mut framework_ir::Module) {}
    pub fn prepare_for_native(_: &mut framework_ir::Module) {}
}
