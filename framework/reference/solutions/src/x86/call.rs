//! Both sides of a call, as System V has it: the callee's prologue and
//! epilogue, and the caller's passing of arguments.
//!
//! Source: *System V Application Binary Interface, AMD64 Architecture Processor Supplement*,
//! section 3.2, "Function Calling Sequence".

use framework_ir::{Callee, Operand, Register};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{self, Rax, Rbp, Rsp};
use framework_x86::{Address, ArgumentPlace, argument_places, emit};

use super::Generator;
use super::frame::{STACK_ALIGNMENT, WORD_BYTES};

/// The caller's `%rbp` and the return address lie between `%rbp` and the arguments on the stack.
const FIRST_STACK_ARGUMENT: u32 = 2 * WORD_BYTES;

impl Generator<'_, '_> {
    /// Makes the frame and gives the parameters their values.
    pub(super) fn prologue(&mut self) {
        // hole: Set up %rbp and %rsp as `frame.rs` draws them. Then `assign` each
        // hole: parameter from the place that `argument_places` gives for it.
        emit!(self.out, "pushq", Rbp);
        emit!(self.out, "movq", Rsp, Rbp);
        emit!(self.out, "subq", Immediate(self.frame.bytes.into()), Rsp);
        let function = self.function;
        let types = function.parameters.iter().map(|&parameter| function.type_of(parameter));
        for (&parameter, place) in function.parameters.iter().zip(argument_places(types)) {
            match place {
                ArgumentPlace::Register(register) => self.assign(parameter, register),
                ArgumentPlace::Stack(word) => {
                    let offset = FIRST_STACK_ARGUMENT + word * WORD_BYTES;
                    emit!(self.out, "movq", Address::based(Rbp, offset as i32), Rax);
                    self.assign(parameter, Rax);
                }
            }
        }
        // end hole
    }

    /// Returns to the caller, with `result` if there is one.
    pub(super) fn epilogue(&mut self, result: Option<Operand>) {
        // hole: Put the result where the caller expects it, undo the prologue, and return.
        if let Some(result) = result {
            self.fetch(result, MachineRegister::result(self.function.type_of(result)));
        }
        emit!(self.out, "leave");
        emit!(self.out, "ret");
        // end hole
    }

    /// `to = callee(arguments)`
    pub(super) fn call(&mut self, to: Option<Register>, callee: Callee, arguments: &[Operand]) {
        // hole: Put each argument in its place, `emit!(self.out, "call", callee)`, and keep
        // hole: the result. At the call, %rsp must be a multiple of 16.
        let function = self.function;
        let places = || argument_places(arguments.iter().map(|&value| function.type_of(value)));
        let words = places().filter(|place| matches!(place, ArgumentPlace::Stack(_))).count();
        let bytes = (words as u32 * WORD_BYTES).next_multiple_of(STACK_ALIGNMENT);
        if bytes > 0 {
            emit!(self.out, "subq", Immediate(bytes.into()), Rsp);
        }
        for (&argument, place) in arguments.iter().zip(places()) {
            match place {
                ArgumentPlace::Register(register) => self.fetch(argument, register),
                ArgumentPlace::Stack(word) => {
                    self.fetch(argument, Rax);
                    emit!(self.out, "movq", Rax, Address::based(Rsp, (word * WORD_BYTES) as i32));
                }
            }
        }
        emit!(self.out, "call", callee);
        if bytes > 0 {
            emit!(self.out, "addq", Immediate(bytes.into()), Rsp);
        }
        if let Some(to) = to {
            self.assign(to, MachineRegister::result(function.type_of(to)));
        }
        // end hole
    }
}
