//! Operators and conversions, worked out in the result's own register where that is safe.

use framework_ir::{BinaryOp, Operand, Register, Type, UnaryOp};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{self, Rax, Rcx, Rdx};
use framework_x86::{Address, emit};

use super::Selector;
use super::value::{Value, scratch};

impl Selector<'_, '_> {
    /// `to = left op right`
    pub(super) fn binary(&mut self, to: Register, op: BinaryOp, left: Operand, right: Operand) {
        let (ty, home) = (self.width(to), self.frame.home(to));
        let (mut left, mut right) = (self.value(left), self.value(right));
        let commutes = matches!(
            op,
            BinaryOp::Add
                | BinaryOp::Mul
                | BinaryOp::MulHigh
                | BinaryOp::And
                | BinaryOp::Or
                | BinaryOp::Xor
        );
        let right_needs_home = left != home
            && (right == home || matches!(home, Value::Register(it) if right.depends_on(it)));
        if commutes && (right_needs_home || matches!(left, Value::Constant(_))) {
            (left, right) = (right, left);
        }
        if let Value::Register(target) = home
            && let Some(sum) = as_address(op, ty, left, right)
            && (left != home || op == BinaryOp::Mul)
        {
            return emit!(self.out, "lea" + ty, sum, target.of(ty));
        }
        match (op, ty) {
            (BinaryOp::Add, _) => self.two_address("add", to, left, right),
            (BinaryOp::Sub, _) => self.two_address("sub", to, left, right),
            (BinaryOp::And, _) => self.two_address("and", to, left, right),
            (BinaryOp::Or, _) => self.two_address("or", to, left, right),
            (BinaryOp::Xor, _) => self.two_address("xor", to, left, right),
            (BinaryOp::Mul, Type::F64) => self.two_address("mul", to, left, right),
            (BinaryOp::Div, Type::F64) => self.two_address("div", to, left, right),
            (BinaryOp::Mul, _) => self.multiply(to, left, right),
            (BinaryOp::MulHigh, _) => self.multiply_high(to, left, right),
            (BinaryOp::Div | BinaryOp::Rem, _) => self.divide(to, op, left, right),
            (BinaryOp::ShiftLeft, _) => self.shift("sal", to, left, right),
            (BinaryOp::ShiftRight, _) => self.shift("sar", to, left, right),
        }
    }

    fn two_address(&mut self, mnemonic: &str, to: Register, left: Value, right: Value) {
        let ty = self.width(to);
        if let Value::Memory(home) = self.frame.home(to)
            && left == Value::Memory(home)
            && ty != Type::F64
            && mnemonic != "imul"
        {
            let source = self.source_beside_memory(ty, right, Rax);
            return emit!(self.out, mnemonic + ty, source, home);
        }
        let mut work = self.work_register(to);
        if right.depends_on(work) && left != Value::Register(work) {
            work = scratch(ty);
        }
        self.fetch(ty, left, work);
        let source = self.source(ty, right, Rdx);
        emit!(self.out, mnemonic + ty, source, work.of(ty));
        self.assign(to, Value::Register(work));
    }

    fn multiply(&mut self, to: Register, left: Value, right: Value) {
        let Some(factor) = right.immediate() else {
            return self.two_address("imul", to, left, right);
        };
        if factor > 0 && factor.count_ones() == 1 {
            return self.shift("sal", to, left, Value::Constant(factor.ilog2().into()));
        }
        let (ty, work) = (self.width(to), self.work_register(to));
        let source = self.register_or_memory(ty, left, Rax);
        emit!(self.out, "imul" + ty, Immediate(factor.into()), source, work.of(ty));
        self.assign(to, Value::Register(work));
    }

    fn multiply_high(&mut self, to: Register, left: Value, right: Value) {
        if self.width(to) == Type::I64 {
            self.fetch(Type::I64, right, Rax);
            let factor = self.register_or_memory(Type::I64, left, Rdx);
            emit!(self.out, "imulq", factor);
            return self.assign(to, Value::Register(Rdx));
        }
        // The whole product of two `i32`s fits one register.
        let work = self.work_register(to);
        let factor = match right {
            Value::Constant(factor) => Immediate(factor),
            _ => self.sign_extend(right, Rdx).of(Type::I64),
        };
        self.sign_extend(left, work);
        emit!(self.out, "imulq", factor, work);
        emit!(self.out, "shrq", "$32", work);
        self.assign(to, Value::Register(work));
    }

    fn shift(&mut self, mnemonic: &str, to: Register, left: Value, count: Value) {
        let ty = self.width(to);
        if let Value::Constant(count) = count {
            let count = count & i64::from(8 * ty.size() - 1);
            let work = self.work_register(to);
            self.fetch(ty, left, work);
            emit!(self.out, mnemonic + ty, Immediate(count), work.of(ty));
            return self.assign(to, Value::Register(work));
        }
        // The count has to be in %cl, and %rcx may be somebody's home.
        self.fetch(ty, left, Rax);
        emit!(self.out, "movq", Rcx, Rdx);
        self.fetch(ty, count, Rcx);
        emit!(self.out, mnemonic + ty, "%cl", Rax.of(ty));
        emit!(self.out, "movq", Rdx, Rcx);
        self.assign(to, Value::Register(Rax));
    }

    /// Puts an `i32` into all of `target`.
    pub(super) fn sign_extend(&mut self, value: Value, target: MachineRegister) -> MachineRegister {
        let source = self.register_or_memory(Type::I32, value, target);
        emit!(self.out, "movslq", source, target);
        target
    }

    /// `to = op operand`
    pub(super) fn unary(&mut self, to: Register, op: UnaryOp, operand: Operand) {
        let (from, ty) = (self.function.type_of(operand), self.function.type_of(to));
        let (value, work) = (self.value(operand), self.work_register(to));
        if let Value::Constant(bits) = value {
            return self.assign(to, Value::Constant(op.evaluate(from, ty, bits)));
        }
        let source = self.register_or_memory(self.width(operand), value, scratch(from));
        match (op, from, ty) {
            (UnaryOp::Negate, Type::F64, _) => {
                let sign = self.constant(i64::MIN);
                self.fetch(ty, value, work);
                emit!(self.out, "xorpd", sign, work);
            }
            (UnaryOp::Negate, ..) => {
                self.fetch(ty, value, work);
                emit!(self.out, "neg" + ty, work.of(ty));
            }
            (UnaryOp::Reinterpret, ..) => emit!(self.out, "movq", source, work),
            (UnaryOp::Convert, Type::F64, _) => emit!(self.out, "cvttsd2si", source, work),
            (UnaryOp::Convert, _, Type::F64) => {
                // The conversion keeps the upper half, and would wait for whoever wrote it last.
                emit!(self.out, "xorps", work, work);
                emit!(self.out, "cvtsi2sd" + from, source, work);
            }
            (UnaryOp::Convert, _, Type::I8) => return self.assign_byte(to, value),
            (UnaryOp::Convert, Type::I8, _) => self.fetch(Type::I32, value, work),
            (UnaryOp::Convert, Type::I32, _) => emit!(self.out, "movslq", source, work),
            // Even within one register, since this is what clears the upper half.
            (UnaryOp::Convert, ..) => {
                let low = self.register_or_memory(Type::I32, value, Rax);
                emit!(self.out, "movl", low, work.of(Type::I32));
            }
        }
        self.assign(to, Value::Register(work));
    }
}

/// `left op right` as an address, which `lea` computes into any register and without touching the flags.
pub fn as_address(op: BinaryOp, ty: Type, left: Value, right: Value) -> Option<Address> {
    let Value::Register(base) = left else { return None };
    let indexed = |index, scale| Address { index: Some((index, scale)), ..Address::based(base, 0) };
    match (op, right) {
        _ if ty == Type::F64 => None,
        (BinaryOp::Add, Value::Register(index)) => Some(indexed(index, 1)),
        (BinaryOp::Add, _) => Some(Address::based(base, right.immediate()?)),
        (BinaryOp::Sub, _) => Some(Address::based(base, right.immediate()?.checked_neg()?)),
        (BinaryOp::Mul, Value::Constant(factor @ (2 | 3 | 5 | 9))) => {
            Some(indexed(base, factor as u8 - 1))
        }
        (BinaryOp::ShiftLeft, Value::Constant(count @ 1..=3)) => {
            Some(Address { base: None, ..indexed(base, 1 << count) })
        }
        _ => None,
    }
}
