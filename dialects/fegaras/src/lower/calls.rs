//! Calls, `print` and `read`. Each evaluates all its arguments first, from left to right.

use framework_ir::{self as ir, Condition, FaultKind, Operand, Routine};
use framework_syntax::Span;

use super::{Lowering, value_type};
use crate::typed::{Call, Expr, Type};

impl Lowering<'_> {
    /// Makes a call, and gives its result if it has one.
    pub(super) fn lower_call(&mut self, call: &Call) -> Option<Operand> {
        // hole: Evaluate the arguments, and let `self.frames` make the call.
        let arguments = self.lower_exprs(&call.arguments);
        let callee = self.functions[&call.callee];
        self.frames.call(self.builder.at(call.span), &self.module, callee, arguments)
        // end hole
    }

    /// `print(values)` writes them with nothing between, and then a line's end.
    pub(super) fn lower_print(&mut self, values: &[Expr], span: Span) {
        let operands = self.lower_exprs(values);
        self.builder.at(span);
        for (value, operand) in values.iter().zip(operands) {
            match &self.program.types[value.ty] {
                Type::Integer => _ = self.builder.call_routine(Routine::PrintI32, &[operand]),
                other => self.print_other(other, operand),
            }
        }
        self.builder.call_routine(Routine::PrintChar, &[Operand::i8(b'\n')]);
    }

    fn print_other(&mut self, ty: &Type, value: Operand) {
        // hole: Print a float, a string or a boolean.
        let (routine, argument) = match ty {
            Type::Float => (Routine::PrintF64, value),
            Type::Boolean => {
                // A table of two words, six bytes apart, saves a branch.
                let words =
                    *self.truths.get_or_insert_with(|| self.module.add_string(b"false\0true"));
                let index = self.builder.convert(ir::Type::I32, value);
                (Routine::PrintString, self.builder.element(words, index, 6))
            }
            _ => (Routine::PrintString, value),
        };
        self.builder.call_routine(routine, &[argument]);
        // end hole
    }

    /// `read(places)` finds all the places, and then reads a number into each.
    pub(super) fn lower_read(&mut self, places: &[Expr], span: Span) {
        // hole: Lower a `read`. The routines store through a pointer, and give 0 for bad input.
        let homes: Vec<_> = places.iter().map(|place| self.locate(place)).collect();
        let builder = self.builder.at(span);
        let buffer = builder.slot(8);
        for (place, home) in places.iter().zip(homes) {
            let ty = value_type(self.program, place.ty);
            let routine = if ty == ir::Type::F64 { Routine::ReadF64 } else { Routine::ReadI32 };
            let found = builder.call_routine(routine, &[buffer]).expect("reading has a result");
            builder.check(Condition::NotEqual, found, Operand::boolean(false), FaultKind::BadInput);
            let number = builder.load(ty, buffer, 0);
            builder.write(home, number);
        }
        // end hole
    }
}
