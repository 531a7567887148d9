//! Lowering: from the typed tree to IR.
//!
//! A value is a tag that says what it is, and an integer and a double to hold it, all
//! in registers. A survey first finds the kinds of value that each variable can ever
//! hold. Where there is only one, the tag is a constant and no test of it is written,
//! so a loop over integers becomes what it would in a typed language. The remaining
//! tests are plain branches on registers, which constant propagation can remove.
//!
//! The program is the main function. Long and rare work is in helper functions. They
//! never fail, so a run-time error always has the line of its operation.

mod arithmetic;
mod comparisons;
mod expressions;
mod kinds;
mod printing;
mod statements;
mod survey;
mod values;

use std::collections::HashMap;

use framework_ir::{Callee, FunctionBuilder, FunctionId, Module, Operand, Type};
use framework_syntax::{Source, Span};

use self::kinds::Kinds;
use self::survey::{Strings, Survey};
use self::values::{Home, Value};
use crate::typed::Program;

/// Lowers a whole program.
pub fn lower(program: &Program, source: &Source) -> Module {
    let Survey { variables, strings } = Survey::of(program);
    let module = Module::new(source.name());
    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, Span::default());
    let (homes, helpers) = (Vec::new(), HashMap::new());
    let mut lowering = Lowering { source, module, strings, homes, helpers, builder };
    for kinds in variables {
        let home = lowering.new_home(kinds);
        lowering.store(home, Value::of(Kinds::UNDECLARED));
        lowering.homes.push(home);
    }
    lowering.lower_block(&program.body);
    lowering.builder.finish(&mut lowering.module);
    lowering.module
}

struct Lowering<'a> {
    source: &'a Source,
    module: Module,
    strings: Strings<'a>,
    /// Where each variable lives.
    homes: Vec<Home>,
    /// The helper functions written so far, by name.
    helpers: HashMap<&'static str, FunctionId>,
    /// The function being written.
    builder: FunctionBuilder<'a>,
}

impl Lowering<'_> {
    /// Calls the helper function `name`. The first call has `write` make its body, from its parameters.
    fn call_helper<const COUNT: usize>(
        &mut self,
        name: &'static str,
        arguments: [Operand; COUNT],
        result: Option<Type>,
        write: fn(&mut Self, [Operand; COUNT]),
    ) -> Option<Operand> {
        if !self.helpers.contains_key(name) {
            let types = arguments.map(|argument| self.builder.type_of(argument));
            let id = self.module.declare_function(name, &types, result);
            self.helpers.insert(name, id);
            let builder = FunctionBuilder::new(&self.module, id, self.source, Span::default());
            let parameters = std::array::from_fn(|position| builder.parameter(position).into());
            let caller = std::mem::replace(&mut self.builder, builder);
            write(self, parameters);
            std::mem::replace(&mut self.builder, caller).finish(&mut self.module);
        }
        self.builder.call(&self.module, Callee::Function(self.helpers[name]), arguments.to_vec())
    }

    /// Writes `code` to run only if `condition`, an `i8`, is not zero. The code may return.
    fn when(&mut self, condition: Operand, code: impl FnOnce(&mut Self)) {
        let (then, after) = (self.builder.block(), self.builder.block());
        self.builder.branch(condition, then, after);
        self.builder.switch_to(then);
        code(self);
        self.builder.jump(after);
        self.builder.switch_to(after);
    }
}
