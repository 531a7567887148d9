//! Lowering: from the typed tree to IR, in two passes.
//!
//! The survey finds which variables inner functions use, and whose address is taken. From
//! that the framework's `Frames` knows where each variable lives and which calls pass a
//! static link. Then each body is written. An array or record is never a value: it is
//! memory, without padding, and an expression of such a type comes to a place.

mod calls;
mod control;
mod expressions;
mod places;
mod survey;

use std::collections::HashMap;

use framework_ir::lowering::{Frames, Home};
use framework_ir::{self as ir, FunctionBuilder, FunctionId, Module};
use framework_syntax::Source;

use crate::typed::{Expr, Program, Sizes, Subroutine, Type, TypeId, VariableId};
use survey::Survey;

/// Lowers a whole program.
pub fn lower(program: &Program, source: &Source) -> Module {
    let Survey { mut module, nesting, callees, bodies, sizes, .. } = Survey::of(program, source);
    let frames = nesting.finish(&mut module);
    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, program.body.span);
    let offsets = HashMap::new();
    let mut lowering =
        Lowering { program, module, callees, frames, sizes, offsets, builder, runs_once: true };
    lowering.lower_expr(&program.body);
    lowering.runs_once = false;
    for (subroutine, function, body) in bodies {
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
    callees: survey::Callees,
    frames: Frames,
    sizes: Sizes,
    /// The offsets of the fields of each record type met so far.
    offsets: HashMap<TypeId, Vec<i32>>,
    /// The function being written.
    builder: FunctionBuilder<'a>,
    /// Whether this point is in the main program and in no loop, so that its globals are still zero.
    runs_once: bool,
}

/// The IR type of a value. An array, a record and `void` have none.
fn scalar_type(program: &Program, ty: TypeId) -> Option<ir::Type> {
    match program.types[ty] {
        Type::Integer => Some(ir::Type::I64),
        Type::Boolean | Type::Char => Some(ir::Type::I8),
        Type::String | Type::Pointer(_) => Some(ir::Type::Ptr),
        Type::Void | Type::Array { .. } | Type::Record(_) | Type::Error => None,
    }
}

impl Lowering<'_> {
    fn home_of(&mut self, variable: VariableId) -> Home {
        self.frames.home(&mut self.builder, variable.index())
    }

    fn bytes_of(&mut self, ty: TypeId) -> u32 {
        self.sizes.of(&self.program.types, ty) as u32
    }

    /// Writes a function, whose result is its body's value.
    fn lower_subroutine(&mut self, subroutine: &Subroutine, function: FunctionId, body: &Expr) {
        // hole: Enter the function with `self.frames`, lower the body, and return.
        self.frames.enter(
            &mut self.builder,
            function,
            subroutine.parameters.iter().map(|id| id.index()),
        );
        let result = self.lower_expr(body);
        self.builder.ret(result);
        // end hole
    }
}
