//! Lowering: from the typed tree to IR.
//!
//! An `int` is an `i32`, and an array is a pointer to the heap. Locals and parameters
//! live in registers. So does a global that no method mentions, which is why the
//! methods are lowered first: each global that they use moves to memory on the way.
//! Only `i8`, `i32` and `ptr` are used, so the classic stack machine can run the result.

mod arrays;
mod expressions;
mod statements;
mod switch;

use framework_ir::lowering::Home;
use framework_ir::{self as ir, FunctionBuilder, FunctionId, Module, Operand};
use framework_syntax::Source;

use crate::typed::{Program, Subroutine, Type, VariableId};

/// Lowers a whole program.
pub fn lower(program: &Program, source: &Source) -> Module {
    let mut module = Module::new(source.name());
    let declare = |subroutine: &Subroutine| declare_function(&mut module, program, subroutine);
    let functions = program.subroutines.iter().map(declare).collect();
    let homes = vec![None; program.variables.len()];
    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, program.span);
    let mut lowering = Lowering { program, module, functions, homes, builder };
    for (index, subroutine) in program.subroutines.iter().enumerate() {
        let id = lowering.functions[index];
        let builder = FunctionBuilder::new(&lowering.module, id, source, subroutine.name.span);
        let main = std::mem::replace(&mut lowering.builder, builder);
        lowering.lower_subroutine(subroutine);
        std::mem::replace(&mut lowering.builder, main).finish(&mut lowering.module);
    }
    for &id in &program.globals {
        if lowering.homes[id.index()].is_none() {
            lowering.place_in_register(id);
        }
    }
    lowering.lower_block(&program.body);
    lowering.builder.finish(&mut lowering.module);
    lowering.module
}

struct Lowering<'a> {
    program: &'a Program,
    module: Module,
    /// The IR function of each method.
    functions: Vec<FunctionId>,
    /// Where each variable lives, once that is decided.
    homes: Vec<Option<Home>>,
    /// The function being written.
    builder: FunctionBuilder<'a>,
}

/// The IR type of a value.
fn value_type(ty: Type) -> ir::Type {
    if ty == Type::Integer { ir::Type::I32 } else { ir::Type::Ptr }
}

/// Adds a method's IR function to the module, without a body.
fn declare_function(module: &mut Module, program: &Program, subroutine: &Subroutine) -> FunctionId {
    // hole: Declare a function with the method's parameters and result.
    let type_of = |id: &VariableId| value_type(program.variables[id.index()].ty);
    let parameters: Vec<ir::Type> = subroutine.parameters.iter().map(type_of).collect();
    module.declare_function(&subroutine.name.text, &parameters, subroutine.result.map(value_type))
    // end hole
}

impl Lowering<'_> {
    fn type_of(&self, variable: VariableId) -> Type {
        self.program.variables[variable.index()].ty
    }

    /// Where a variable lives. One that has no home yet is a global in a method, and gets memory.
    fn home(&mut self, id: VariableId) -> Home {
        let variable = &self.program.variables[id.index()];
        *self.homes[id.index()].get_or_insert_with(|| {
            let bytes = value_type(variable.ty).size();
            Home::Memory(self.module.add_global(&variable.name.text, bytes), 0)
        })
    }

    /// Gives a variable a new register, which starts as zero or null.
    fn place_in_register(&mut self, id: VariableId) {
        let ty = value_type(self.type_of(id));
        let register = self.builder.register(ty);
        let declaration = self.program.variables[id.index()].name.span;
        self.builder.at(declaration).assign(register, Operand::zero(ty));
        self.homes[id.index()] = Some(Home::Register(register));
    }

    /// Writes a method's body. A function that reaches its end returns zero or null, as the builder arranges.
    fn lower_subroutine(&mut self, subroutine: &Subroutine) {
        // hole: Give each parameter and local a home. Then lower the body.
        for (position, id) in subroutine.parameters.iter().enumerate() {
            self.homes[id.index()] = Some(Home::Register(self.builder.parameter(position)));
        }
        for &id in &subroutine.locals {
            self.place_in_register(id);
        }
        self.lower_block(&subroutine.body);
        // end hole
    }
}
