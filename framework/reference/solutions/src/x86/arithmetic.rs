//! Operators and conversions. Integers are computed in `%rax`, doubles in `%xmm0`.
//!
//! Source: Bryant and O'Hallaron, *Computer Systems: A Programmer's Perspective*,
//! third edition, sections 3.5 and 3.11.

use framework_ir::{BinaryOp, FaultKind, Operand, Register, Type, UnaryOp};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{Rax, Rcx, Rdx, Xmm0, Xmm1};
use framework_x86::emit;

use super::Generator;

impl Generator<'_, '_> {
    /// `to = left op right`
    pub(super) fn binary(&mut self, to: Register, op: BinaryOp, left: Operand, right: Operand) {
        let ty = self.function.type_of(to);
        match op {
            BinaryOp::Add => self.two_address("add", to, left, right),
            BinaryOp::Sub | BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                // hole: Do as for `Add`.
                let mnemonic = match op {
                    BinaryOp::Sub => "sub",
                    BinaryOp::And => "and",
                    BinaryOp::Or => "or",
                    _ => "xor",
                };
                self.two_address(mnemonic, to, left, right)
                // end hole
            }
            BinaryOp::Mul => {
                // hole: Multiply. Signed integers and doubles have different mnemonics.
                self.two_address(if ty == Type::F64 { "mul" } else { "imul" }, to, left, right)
                // end hole
            }
            BinaryOp::Div | BinaryOp::Rem => {
                // hole: Divide. For integers, a zero divisor jumps to `self.fault_exit(...)`,
                // hole: and the minimum over -1 must wrap, though the processor would trap.
                match ty {
                    Type::F64 => self.two_address("div", to, left, right),
                    _ => self.divide(to, op, left, right),
                }
                // end hole
            }
            BinaryOp::MulHigh => {
                // hole: Keep the upper half of the signed double-width product.
                self.fetch(left, Rax);
                self.fetch(right, Rcx);
                emit!(self.out, "imul" + ty, Rcx.of(ty));
                self.assign(to, Rdx);
                // end hole
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => {
                // hole: Shift. A right shift copies the sign bit.
                // The processor takes the count modulo the width, as the IR does.
                let mnemonic = if op == BinaryOp::ShiftLeft { "sal" } else { "sar" };
                self.fetch(left, Rax);
                self.fetch(right, Rcx);
                emit!(self.out, mnemonic + ty, "%cl", Rax.of(ty));
                self.assign(to, Rax);
                // end hole
            }
        }
    }

    /// An instruction that combines its source into its destination, as `addl` and `addsd` do.
    fn two_address(&mut self, mnemonic: &str, to: Register, left: Operand, right: Operand) {
        let ty = self.function.type_of(to);
        let (result, spare) = if ty == Type::F64 { (Xmm0, Xmm1) } else { (Rax, Rcx) };
        self.fetch(left, result);
        let source = self.source(right, spare);
        emit!(self.out, mnemonic + ty, source, result.of(ty));
        self.assign(to, result);
    }

    // solution
    /// `idiv` divides `%rdx:%rax`, and leaves the quotient in `%rax` and the remainder in `%rdx`.
    fn divide(&mut self, to: Register, op: BinaryOp, left: Operand, right: Operand) {
        let ty = self.function.type_of(to);
        self.fetch(left, Rax);
        self.fetch(right, Rcx);
        let zero = self.fault_exit(FaultKind::DivisionByZero);
        emit!(self.out, "test" + ty, Rcx.of(ty), Rcx.of(ty));
        emit!(self.out, "je", zero);
        // x / -1 is -x / 1, which wraps where the former would trap.
        let safe = self.out.new_label();
        emit!(self.out, "cmp" + ty, "$-1", Rcx.of(ty));
        emit!(self.out, "jne", safe);
        emit!(self.out, "neg" + ty, Rax.of(ty));
        emit!(self.out, "neg" + ty, Rcx.of(ty));
        self.out.place(safe);
        let extend_sign = if ty == Type::I32 { "cltd" } else { "cqto" };
        emit!(self.out, extend_sign);
        emit!(self.out, "idiv" + ty, Rcx.of(ty));
        self.assign(to, if op == BinaryOp::Div { Rax } else { Rdx });
    }
    // end solution

    /// `to = op value`
    pub(super) fn unary(&mut self, to: Register, op: UnaryOp, value: Operand) {
        // hole: Negate, convert or reinterpret. `UnaryOp` lists the pairs of types.
        // hole: Bytes are unsigned, the other integers signed, and the negative of 0.0 is -0.0.
        const SIGN_BIT: i64 = 63;
        let (from, ty) = (self.function.type_of(value), self.function.type_of(to));
        self.fetch(value, Rax);
        match (op, from, ty) {
            (UnaryOp::Negate, Type::F64, _) => emit!(self.out, "btcq", Immediate(SIGN_BIT), Rax),
            (UnaryOp::Negate, ..) => emit!(self.out, "neg" + ty, Rax.of(ty)),
            (UnaryOp::Convert, Type::F64, _) => {
                emit!(self.out, "movq", Rax, Xmm0);
                emit!(self.out, "cvttsd2si", Xmm0, Rax);
            }
            (UnaryOp::Convert, _, Type::F64) => {
                emit!(self.out, "cvtsi2sd" + from, Rax.of(from), Xmm0);
                emit!(self.out, "movq", Xmm0, Rax);
            }
            (UnaryOp::Convert, Type::I32, Type::I64) => emit!(self.out, "cltq"),
            // Fetching has widened a byte, and assigning narrows.
            (UnaryOp::Convert | UnaryOp::Reinterpret, ..) => {}
        }
        self.assign(to, Rax);
        // end hole
    }
}
