//! Calls. Arguments are evaluated from right to left.

use framework_ir::{self as ir, Operand, Routine};

use super::Lowering;
use crate::typed::{Call, Callee, Predefined, SubroutineId};

impl Lowering<'_> {
    /// Makes a call, and gives its result if it has one.
    pub(super) fn lower_call(&mut self, call: &Call) -> Option<Operand> {
        match call.callee {
            Callee::Subroutine(id) => self.call_subroutine(id, call),
            Callee::Predefined(predefined) => self.call_predefined(predefined, call),
        }
    }

    fn call_subroutine(&mut self, id: SubroutineId, call: &Call) -> Option<Operand> {
        // hole: Evaluate the arguments, and pass them as `parameter_types` lists them.
        let mut reversed = Vec::new();
        for (argument, &parameter) in
            call.arguments.iter().zip(&self.program.subroutines[id.index()].parameters).rev()
        {
            if argument.ty.is_array() {
                let array = self.lower_array(argument);
                let dimensions: Vec<_> =
                    self.type_of(parameter).dimensions().zip(array.lengths).collect();
                reversed.extend(
                    dimensions
                        .iter()
                        .rev()
                        .filter(|(fixed, _)| fixed.is_none())
                        .map(|&(_, length)| length),
                );
                reversed.push(array.address);
            } else {
                reversed.push(self.lower_expr(argument));
            }
        }
        reversed.reverse();
        self.builder.at(call.span).call(
            &self.module,
            ir::Callee::Function(self.functions[id.index()]),
            reversed,
        )
        // end hole
    }

    fn call_predefined(&mut self, predefined: Predefined, call: &Call) -> Option<Operand> {
        match predefined {
            Predefined::WriteInt => {
                let value = self.lower_expr(&call.arguments[0]);
                self.builder.at(call.span).call_routine(Routine::PrintI32, &[value])
            }
            Predefined::WriteChar => {
                // hole: Lower `WriteChar`.
                let value = self.lower_expr(&call.arguments[0]);
                self.builder.at(call.span).call_routine(Routine::PrintChar, &[value])
                // end hole
            }
            Predefined::WriteLn => {
                // hole: Lower `WriteLn`.
                self.builder.at(call.span).call_routine(Routine::PrintChar, &[Operand::i8(b'\n')])
                // end hole
            }
            Predefined::WriteStr => {
                // hole: Lower `WriteStr`. It stops at a zero, or at the end of the array.
                let array = self.lower_array(&call.arguments[0]);
                self.builder
                    .at(call.span)
                    .call_routine(Routine::PrintChars, &[array.address, array.lengths[0]])
                // end hole
            }
            Predefined::ReadInt => {
                // hole: Lower `ReadInt`.
                self.builder.at(call.span).call_routine(Routine::ReadI32OrZero, &[])
                // end hole
            }
            Predefined::Dim => {
                // hole: Evaluate the arguments of `DIM`, and hand them to `dimension`.
                let k = self.lower_expr(&call.arguments[1]);
                let array = self.lower_array(&call.arguments[0]);
                self.builder.at(call.span);
                Some(self.dimension(&array, k))
                // end hole
            }
            Predefined::Dofs => {
                // hole: Lower `DOFS`, which is 4 + 4 * rank. The argument's indices are still evaluated.
                let array = self.lower_array(&call.arguments[0]);
                Some(Operand::i32(4 + 4 * array.lengths.len() as i32))
                // end hole
            }
        }
    }
}
