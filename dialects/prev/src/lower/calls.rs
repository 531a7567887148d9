//! Calls. Arguments are evaluated from left to right.

use framework_ir::{Callee, Operand, Routine};
use framework_syntax::Span;

use super::Lowering;
// solution
use super::expressions::may_assign;
// end solution
use crate::typed::{Expr, SubroutineId};

impl Lowering<'_> {
    /// Makes a call, and gives its result if it has one.
    pub(super) fn lower_call(
        &mut self,
        id: SubroutineId,
        arguments: &[Expr],
        span: Span,
    ) -> Option<Operand> {
        let arguments = self.lower_arguments(arguments);
        let builder = self.builder.at(span);
        match self.callees[&id] {
            Callee::Routine(Routine::PrintString) => {
                // hole: Lower `printStr`. A string variable that was never assigned is null.
                builder.check_not_null(arguments[0]);
                builder.call_routine(Routine::PrintString, &arguments)
                // end hole
            }
            Callee::Function(function) => {
                // hole: Let `self.frames` make the call, since it may need a static link.
                self.frames.call(builder, &self.module, function, arguments)
                // end hole
            }
            other => builder.call(&self.module, other, arguments),
        }
    }

    fn lower_arguments(&mut self, arguments: &[Expr]) -> Vec<Operand> {
        // hole: Evaluate the arguments. A later one may assign to a variable that an earlier one read.
        let last_to_assign = arguments.iter().rposition(may_assign).unwrap_or(0);
        let lower = |(position, argument)| {
            let value = self.lower_scalar(argument);
            if position < last_to_assign {
                self.keep(value, &arguments[last_to_assign])
            } else {
                value
            }
        };
        arguments.iter().enumerate().map(lower).collect()
        // end hole
    }
}
