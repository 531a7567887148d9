//! Lowering: from the typed tree to IR, in two passes.
//!
//! The survey finds which variables inner subroutines use. From that the framework's
//! `Frames` knows where each variable lives and which calls pass a static link. Then each
//! body is written. An array, record or tuple is a pointer to the heap, a string is a
//! pointer to bytes that end in a zero, and `()` is the null pointer.

mod calls;
mod expressions;
mod objects;
mod statements;
mod survey;

use framework_ir::lowering::{Frames, Home};
use framework_ir::{self as ir, BlockId, FaultKind, FunctionBuilder, FunctionId, Module, Operand};
use framework_syntax::Source;

use crate::typed::{Program, Stmt, Subroutine, Type, TypeId, VariableId};
use survey::Survey;

/// Lowers a whole program.
pub fn lower(program: &Program, source: &Source) -> Module {
    let Survey { mut module, nesting, functions, bodies, .. } = Survey::of(program, source);
    let frames = nesting.finish(&mut module);
    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, Default::default());
    let mut lowering =
        Lowering { program, module, functions, frames, builder, exits: Vec::new(), truths: None };
    lowering.lower_block(&program.body);
    for (id, body) in bodies {
        let (subroutine, function) = (&program.subroutines[id.index()], lowering.functions[&id]);
        let next = FunctionBuilder::new(&lowering.module, function, source, subroutine.name.span);
        std::mem::replace(&mut lowering.builder, next).finish(&mut lowering.module);
        lowering.lower_subroutine(subroutine, function, body);
    }
    lowering.builder.finish(&mut lowering.module);
    lowering.module
}

struct Lowering<'a> {
    program: &'a Program,
    module: Module,
    functions: survey::Functions,
    frames: Frames,
    /// The function being written.
    builder: FunctionBuilder<'a>,
    /// The block after each loop around this point, the innermost last.
    exits: Vec<BlockId>,
    /// The words that booleans print as, once they are needed.
    truths: Option<Operand>,
}

/// The IR type of a value.
fn value_type(program: &Program, ty: TypeId) -> ir::Type {
    match program.types[ty] {
        Type::Integer => ir::Type::I32,
        Type::Float => ir::Type::F64,
        Type::Boolean => ir::Type::I8,
        _ => ir::Type::Ptr,
    }
}

impl Lowering<'_> {
    fn home_of(&mut self, variable: VariableId) -> Home {
        self.frames.home(&mut self.builder, variable.index())
    }

    /// Writes a subroutine's body. A function that reaches its end stops the program.
    fn lower_subroutine(&mut self, subroutine: &Subroutine, function: FunctionId, body: &[Stmt]) {
        // hole: Enter the function with `self.frames`, and lower the body. The error is on the line of its name.
        let parameters = subroutine.parameters.iter().map(|id| id.index());
        self.frames.enter(&mut self.builder, function, parameters);
        self.lower_block(body);
        if subroutine.result.is_some() {
            self.builder.at(subroutine.name.span).trap(FaultKind::MissingReturn);
        }
        // end hole
    }
}
