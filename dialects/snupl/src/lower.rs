//! Lowering: from the typed tree to IR.
//!
//! A scalar local or parameter lives in a register, since nothing can take its
//! address. A global or an array lives in memory. An array has no header: it is
//! its elements in row-major order, and is passed as its address followed by the
//! length of each dimension that the parameter leaves open. So a row of a matrix
//! is passed like any other array.

mod arrays;
mod calls;
mod expressions;
mod statements;

use framework_ir::{self as ir, FunctionBuilder, FunctionId, Module, Operand, Register};
use framework_syntax::Source;

use crate::typed::{Program, Subroutine, Type, VariableId};

/// Lowers a whole program.
pub fn lower(program: &Program, source: &Source) -> Module {
    let mut module = Module::new(source.name());
    let mut homes = vec![Home::Unplaced; program.variables.len()];
    for id in &program.globals {
        let variable = &program.variables[id.index()];
        let address = module.add_global(&variable.name.text, variable.ty.bytes() as u32);
        homes[id.index()] = Home::in_memory(address, &variable.ty);
    }
    let declare = |subroutine: &Subroutine| {
        let result = subroutine.result.as_ref().map(scalar_type);
        module.declare_function(
            &subroutine.name.text,
            &parameter_types(program, subroutine),
            result,
        )
    };
    let functions: Vec<FunctionId> = program.subroutines.iter().map(declare).collect();

    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, program.name.span);
    let mut lowering = Lowering { program, module, functions, homes, builder };
    lowering.lower_block(&program.body);
    for (index, subroutine) in program.subroutines.iter().enumerate() {
        let next = FunctionBuilder::new(
            &lowering.module,
            lowering.functions[index],
            source,
            subroutine.name.span,
        );
        std::mem::replace(&mut lowering.builder, next).finish(&mut lowering.module);
        lowering.lower_subroutine(subroutine);
    }
    lowering.builder.finish(&mut lowering.module);
    lowering.module
}

struct Lowering<'a> {
    program: &'a Program,
    module: Module,
    /// The IR function of each subroutine.
    functions: Vec<FunctionId>,
    /// Where each variable lives.
    homes: Vec<Home>,
    /// The function being written.
    builder: FunctionBuilder<'a>,
}

/// Where a variable lives, or what a place comes to.
#[derive(Clone)]
enum Home {
    /// A local or parameter of a subroutine that has not been reached yet.
    Unplaced,
    /// A scalar in a register.
    Register(Register),
    /// A scalar at an address.
    Memory(Operand),
    Array(Array),
}

/// An array at run time.
#[derive(Clone)]
struct Array {
    /// The address of its first element.
    address: Operand,
    /// The length of each dimension, the outermost first, as an `i32`.
    lengths: Vec<Operand>,
}

impl Home {
    /// A variable without open dimensions that is stored at `address`.
    fn in_memory(address: Operand, ty: &Type) -> Home {
        let lengths = ty.dimensions().flatten().map(|length| Operand::i32(length as i32)).collect();
        if ty.is_array() { Home::Array(Array { address, lengths }) } else { Home::Memory(address) }
    }
}

/// The IR type of a scalar, or of an array's elements.
fn scalar_type(ty: &Type) -> ir::Type {
    if *ty.base() == Type::Integer { ir::Type::I32 } else { ir::Type::I8 }
}

/// The IR parameters of a subroutine: one for a scalar, and for an array its address and open lengths.
fn parameter_types(program: &Program, subroutine: &Subroutine) -> Vec<ir::Type> {
    // hole: List the types of the IR parameters. Start with scalars, and come back for arrays.
    let mut types = Vec::new();
    for id in &subroutine.parameters {
        let ty = &program.variables[id.index()].ty;
        types.push(if ty.is_array() { ir::Type::Ptr } else { scalar_type(ty) });
        types.extend(ty.dimensions().filter(Option::is_none).map(|_| ir::Type::I32));
    }
    types
    // end hole
}

impl<'a> Lowering<'a> {
    fn type_of(&self, variable: VariableId) -> &'a Type {
        &self.program.variables[variable.index()].ty
    }

    /// Writes a subroutine's body. A function that reaches its end returns zero, as the builder arranges.
    fn lower_subroutine(&mut self, subroutine: &Subroutine) {
        // hole: Give each parameter and local a home, with the locals zero at every call. Then lower the body.
        let mut registers = (0..).map(|position| self.builder.parameter(position));
        let mut next = || registers.next().expect("the range has no end");
        for &id in &subroutine.parameters {
            let (ty, first) = (self.type_of(id), next());
            let length = |fixed: Option<u32>| {
                fixed.map_or_else(|| next().into(), |length| Operand::i32(length as i32))
            };
            let lengths = ty.dimensions().map(length).collect();
            self.homes[id.index()] = if ty.is_array() {
                Home::Array(Array { address: first.into(), lengths })
            } else {
                Home::Register(first)
            };
        }
        for &id in &subroutine.locals {
            self.homes[id.index()] = self.new_local(id);
        }
        self.lower_block(&subroutine.body);
        // end hole
    }

    // solution
    fn new_local(&mut self, id: VariableId) -> Home {
        let ty = self.type_of(id);
        self.builder.at(self.program.variables[id.index()].name.span);
        if ty.is_array() {
            let address = self.builder.slot(ty.bytes() as u32);
            self.builder.clear(address, ty.bytes() as u32);
            return Home::in_memory(address, ty);
        }
        let register = self.builder.register(scalar_type(ty));
        self.builder.assign(register, Operand::zero(scalar_type(ty)));
        Home::Register(register)
    }
    // end solution
}
