//! Random modules, for comparing engines, back ends and optimisation levels.
//!
//! A module verifies, has no phis, ends soon and prints what it computes. Its
//! behaviour is the same on every engine: it reads no junk, shows no address and no
//! NaN's bits, and calls no external. Some stop with a run-time error, and each
//! statement has its own line. They work with any input, including none.
//!
//! Every pointer leads to a *record* of one layout, so any access through any
//! pointer is defined, however the pointers alias.

mod control;
mod expression;
mod globals;
mod memory;

use framework_runtime::Random;
use framework_syntax::{Source, Span};

use self::globals::{Globals, Place};
use crate::{
    BinaryOp, BlockId, Callee, Condition, FunctionBuilder, FunctionId, Module, Operand, Register,
    Routine, Type,
};

/// The module of a seed, which is the same on every machine.
pub fn module(seed: u64) -> Module {
    const LINES: usize = 4096;
    let source = Source::new("arbitrary", "\n".repeat(LINES));
    let mut random = Random::new(seed);
    let mut module = Module::new(format!("arbitrary-{seed}"));
    let globals = Globals::declare(&mut module, &mut random);
    let mut callable = Vec::new();
    let mut line = 0;
    // A function calls only those made before it, and perhaps itself.
    for number in (0..=random.below(6)).rev() {
        let is_main = number == 0;
        let recursive = !is_main && random.one_in(4);
        let id = if is_main {
            FunctionId::MAIN
        } else {
            let count = if random.one_in(5) { random.below(20) } else { random.below(4) };
            let mut parameters = vec![Type::I32; usize::from(recursive)];
            parameters.extend((0..count).map(|_| random.pick(&TYPES)));
            let result = (!random.one_in(4)).then(|| random.pick(&TYPES));
            module.declare_function(random.pick(&["f", "main", "rax", "a b"]), &parameters, result)
        };
        line += 1;
        let builder = FunctionBuilder::new(&module, id, &source, Span::new(line, line + 1));
        let mut generator = Generator {
            builder,
            module: &module,
            random: &mut random,
            line: &mut line,
            globals: &globals,
            callable: &callable,
            id,
            variables: Vec::new(),
            counters: Vec::new(),
            places: globals.scalars.clone(),
            records: globals.records.clone(),
            exits: Vec::new(),
            repeats: if recursive { RECURSIVE_CALLS } else { 1 },
            cost: 0,
            new_globals: 0,
        };
        generator.function(recursive);
        let Generator { builder, cost, new_globals, .. } = generator;
        builder.finish(&mut module);
        for _ in 0..new_globals {
            module.add_global("counter", 8);
        }
        callable.push(Callable { id, recursive, cost });
    }
    module
}

const TYPES: [Type; 7] =
    [Type::I8, Type::I32, Type::I32, Type::I32, Type::I64, Type::F64, Type::Ptr];

/// A recursive function's first argument is at most this, and falls with each call.
const RECURSION_DEPTH: usize = 3;
/// So its body, which calls itself at most twice, runs at most this often.
const RECURSIVE_CALLS: usize = 15;
/// Roughly how many statements one call of a function may run.
const BUDGET: usize = 3000;

#[derive(Clone, Copy)]
struct Callable {
    id: FunctionId,
    recursive: bool,
    cost: usize,
}

/// Writes one function.
struct Generator<'a, 'source> {
    builder: FunctionBuilder<'source>,
    module: &'a Module,
    random: &'a mut Random,
    line: &'a mut usize,
    globals: &'a Globals,
    callable: &'a [Callable],
    id: FunctionId,
    /// Registers that are assigned by now and may be assigned again.
    variables: Vec<Register>,
    /// The counters of the loops around, which are small and not negative.
    counters: Vec<Operand>,
    /// Numbers in globals and slots.
    places: Vec<Place>,
    /// Records in globals and slots.
    records: Vec<Operand>,
    /// Where `break` and `continue` may go.
    exits: Vec<BlockId>,
    /// How often the code being written may run in one call.
    repeats: usize,
    cost: usize,
    /// How many globals to add to the module for loop counters.
    new_globals: usize,
}

impl Generator<'_, '_> {
    fn function(&mut self, recursive: bool) {
        let module = self.module;
        self.variables.extend(&module[self.id].parameters[usize::from(recursive)..]);
        if self.id == FunctionId::MAIN {
            for &record in &self.globals.records {
                self.link_record(record, record);
            }
        }
        self.declare_slots();
        let most = if self.random.one_in(4) { 30 } else { 5 };
        for _ in 0..=self.random.below(most) {
            let ty = self.random.pick(&TYPES);
            let value = self.expression(ty, 1);
            self.variables.extend(self.builder.copy(value).register());
        }
        if recursive {
            return self.recursive_body();
        }
        let rounds = if self.id == FunctionId::MAIN { 4 } else { self.random.below(3) };
        for _ in 0..rounds {
            self.statements(3);
        }
        if self.id == FunctionId::MAIN || self.random.one_in(3) {
            self.print_variables();
        }
        self.return_something();
    }

    fn recursive_body(&mut self) {
        let depth = self.builder.parameter(0).into();
        let done = self.builder.compare(Condition::LessOrEqual, depth, Operand::i32(0));
        self.when(done, Self::return_something);
        let mut result = None;
        for _ in 0..=self.random.below(2) {
            self.statements(1);
            let less = self.builder.binary(BinaryOp::Sub, depth, Operand::i32(1));
            result = self.call(self.id, Some(less));
        }
        match result {
            Some(_) if self.random.one_in(2) => self.builder.ret(result),
            Some(result) if matches!(self.builder.type_of(result), Type::I32 | Type::I64) => {
                let op = self.random.pick(&[BinaryOp::Add, BinaryOp::Mul, BinaryOp::Sub]);
                let other = self.expression(self.builder.type_of(result), 0);
                let combined = self.builder.binary(op, other, result);
                self.builder.ret(Some(combined));
            }
            _ => self.return_something(),
        }
    }

    fn call(&mut self, callee: FunctionId, depth: Option<Operand>) -> Option<Operand> {
        let function = &self.module[callee];
        let mut arguments = Vec::from_iter(depth);
        for &parameter in &function.parameters[arguments.len()..] {
            arguments.push(self.expression(function.type_of(parameter), 1));
        }
        self.builder.call(self.module, Callee::Function(callee), arguments)
    }

    fn return_something(&mut self) {
        let result = self.module[self.id].result.map(|ty| match ty {
            Type::Ptr => self.lasting_pointer(),
            _ => self.expression(ty, 2),
        });
        self.builder.ret(result);
    }

    fn print_variables(&mut self) {
        for variable in self.variables.clone() {
            self.print(variable.into());
        }
        for Place { ty, address, offset } in self.places.clone() {
            let value = self.builder.load(ty, address, offset);
            self.print(value);
        }
    }

    fn print(&mut self, value: Operand) {
        let (routine, value) = match self.builder.type_of(value) {
            Type::I8 | Type::I32 => (Routine::PrintI32, self.builder.convert(Type::I32, value)),
            Type::I64 => (Routine::PrintI64, value),
            Type::F64 => (Routine::PrintF64, value),
            Type::Ptr => (Routine::PrintI64, self.builder.load(Type::I64, value, 0)),
        };
        self.builder.call_routine(routine, &[value]);
        self.builder.call_routine(Routine::PrintChar, &[Operand::i8(b'\n')]);
    }
}
