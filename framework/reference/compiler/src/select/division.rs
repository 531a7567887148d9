//! Integer division. `idiv` traps on 0, which is a run-time error, and can trap
//! on -1, where the IR wraps. One test sends both to code after the function.

use framework_ir::{BinaryOp, FaultKind, Register, Type};
use framework_x86::MachineOperand::Memory;
use framework_x86::MachineRegister::{Rax, Rdx};
use framework_x86::{Address, Label, emit};

use super::Selector;
use super::value::Value;

/// The code for a division whose divisor turns out to be 0 or -1.
pub struct RareDivisor {
    start: Label,
    back: Label,
    ty: Type,
    line: u32,
}

impl Selector<'_, '_> {
    /// `to = left / right` or `to = left % right`
    pub(super) fn divide(&mut self, to: Register, op: BinaryOp, left: Value, right: Value) {
        let ty = self.width(to);
        self.fetch(ty, left, Rax);
        let divisor = match right {
            Value::Constant(bits) => Memory(self.constant(bits)),
            _ => self.register_or_memory(ty, right, Rdx),
        };
        let back = self.out.new_label();
        if !matches!(right, Value::Constant(1.. | ..-1)) {
            let start = self.out.new_label();
            let register = self.in_register(ty, right, Rdx);
            emit!(self.out, "lea" + ty, Address::based(register, 1), Rdx.of(ty));
            emit!(self.out, "cmp" + ty, "$1", Rdx.of(ty));
            emit!(self.out, "jbe", start);
            self.rare_divisors.push(RareDivisor { start, back, ty, line: self.line });
        }
        let extend_sign = if ty == Type::I32 { "cltd" } else { "cqto" };
        emit!(self.out, extend_sign);
        emit!(self.out, "idiv" + ty, divisor);
        self.out.place(back);
        self.assign(to, Value::Register(if op == BinaryOp::Div { Rax } else { Rdx }));
    }

    pub(super) fn write_rare_divisors(&mut self) {
        self.out.at_span(self.function.origin.span);
        for &RareDivisor { start, back, ty, line } in &self.rare_divisors {
            let zero = self.out.fault_exit(FaultKind::DivisionByZero, line);
            self.out.place(start);
            // The flags still compare the divisor plus 1 with 1. For -1, %rdx is the remainder, 0.
            emit!(self.out, "je", zero);
            emit!(self.out, "neg" + ty, Rax.of(ty));
            emit!(self.out, "jmp", back);
        }
    }
}
