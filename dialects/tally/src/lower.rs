//! Lowering: each variable becomes a register of the main function.

use std::collections::HashMap;

use framework_ir::{
    BinaryOp, Condition, FunctionBuilder, FunctionId, Module, Operand, Register, Routine, Type,
};
use framework_syntax::{Source, Span};

use crate::ast::{Expr, Program, Stmt, Variable};

pub fn lower(program: &Program<Variable>, source: &Source) -> Module {
    let mut module = Module::new(source.name());
    let builder = FunctionBuilder::new(&module, FunctionId::MAIN, source, Span::default());
    let mut lowering = Lowering { builder, registers: HashMap::new() };
    program.body.iter().for_each(|statement| lowering.lower_statement(statement));
    lowering.builder.finish(&mut module);
    module
}

struct Lowering<'a> {
    builder: FunctionBuilder<'a>,
    registers: HashMap<u32, Register>,
}

impl Lowering<'_> {
    fn lower_statement(&mut self, statement: &Stmt<Variable>) {
        match statement {
            Stmt::Let(variable, value) | Stmt::Assign(variable, value) => {
                let (value, register) = (self.lower_expr(value), self.register(variable));
                self.builder.assign(register, value);
            }
            Stmt::Print(value) => {
                let value = self.lower_expr(value);
                self.builder.call_routine(Routine::PrintI64, &[value]);
                self.builder.call_routine(Routine::PrintChar, &[Operand::i8(b'\n')]);
            }
            Stmt::Repeat(times, body) => {
                // hole: Count down from `times`, which is evaluated once.
                let (times, left) = (self.lower_expr(times), self.builder.register(Type::I64));
                let [test, again, after] = [(); 3].map(|()| self.builder.block());
                self.builder.assign(left, times);
                self.builder.jump(test);
                self.builder.switch_to(test);
                let goes_on =
                    self.builder.compare(Condition::Greater, left.into(), Operand::i64(0));
                self.builder.branch(goes_on, again, after);
                self.builder.switch_to(again);
                body.iter().for_each(|statement| self.lower_statement(statement));
                let fewer = self.builder.binary(BinaryOp::Sub, left.into(), Operand::i64(1));
                self.builder.assign(left, fewer);
                self.builder.jump(test);
                self.builder.switch_to(after);
                // end hole
            }
        }
    }

    fn lower_expr(&mut self, expr: &Expr<Variable>) -> Operand {
        match expr {
            Expr::Number(value, _) => Operand::i64(*value as i64),
            Expr::Variable(variable) => self.register(variable).into(),
            Expr::Add(left, right, span) => {
                let (left, right) = (self.lower_expr(left), self.lower_expr(right));
                self.builder.at(*span).binary(BinaryOp::Add, left, right)
            }
        }
    }

    fn register(&mut self, Variable(name, number): &Variable) -> Register {
        *self
            .registers
            .entry(*number)
            .or_insert_with(|| self.builder.at(name.span).register(Type::I64))
    }
}
