//! Comparisons, checks, and the ends of blocks.

use framework_ir::{BlockId, Condition, FaultKind, Operand, Register, Terminator, Type};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{Rax, Rdx, Xmm15};
use framework_x86::{ConditionCode, emit};

use super::Selector;
use super::shortcuts::ConditionalMove;
use super::value::Value;

impl Selector<'_, '_> {
    /// Compares, and gives the code that then says whether the condition holds.
    pub(super) fn set_flags(
        &mut self,
        condition: Condition,
        left: Operand,
        right: Operand,
    ) -> ConditionCode {
        let (ty, left, right) = (self.width(left), self.value(left), self.value(right));
        if ty == Type::F64 {
            return self.set_flags_for_doubles(condition, left, right);
        }
        let (code, mirrored) = match condition {
            Condition::Equal => (ConditionCode::Equal, ConditionCode::Equal),
            Condition::NotEqual => (ConditionCode::NotEqual, ConditionCode::NotEqual),
            Condition::Less => (ConditionCode::Less, ConditionCode::Greater),
            Condition::LessOrEqual => (ConditionCode::LessOrEqual, ConditionCode::GreaterOrEqual),
            Condition::Greater => (ConditionCode::Greater, ConditionCode::Less),
            Condition::GreaterOrEqual => {
                (ConditionCode::GreaterOrEqual, ConditionCode::LessOrEqual)
            }
            Condition::Below => (ConditionCode::Below, ConditionCode::Above),
        };
        let (code, left, right) = match left {
            Value::Constant(_) => (mirrored, right, left),
            _ => (code, left, right),
        };
        match (left, right) {
            (Value::Register(register), Value::Constant(0)) => {
                emit!(self.out, "test" + ty, register.of(ty), register.of(ty))
            }
            (Value::Memory(address), _) => {
                let right = self.source_beside_memory(ty, right, Rax);
                emit!(self.out, "cmp" + ty, right, address);
            }
            _ => {
                let (left, right) = (self.in_register(ty, left, Rax), self.source(ty, right, Rdx));
                emit!(self.out, "cmp" + ty, right, left.of(ty));
            }
        }
        code
    }

    /// After `ucomisd`, a NaN looks both below and equal. So orders are asked as
    /// "above", and equality of `cmpeqsd`, which gives all ones or all zeros.
    fn set_flags_for_doubles(
        &mut self,
        condition: Condition,
        left: Value,
        right: Value,
    ) -> ConditionCode {
        let (code, larger, smaller) = match condition {
            Condition::Greater => (ConditionCode::Above, left, right),
            Condition::GreaterOrEqual => (ConditionCode::AboveOrEqual, left, right),
            Condition::Less | Condition::Below => (ConditionCode::Above, right, left),
            Condition::LessOrEqual => (ConditionCode::AboveOrEqual, right, left),
            Condition::Equal | Condition::NotEqual => {
                self.fetch(Type::F64, left, Xmm15);
                let right = self.source(Type::F64, right, Xmm15);
                emit!(self.out, "cmpeqsd", right, Xmm15);
                emit!(self.out, "movd", Xmm15, "%eax");
                emit!(self.out, "testl", "%eax", "%eax");
                let equal = ConditionCode::NotEqual;
                return if condition == Condition::Equal { equal } else { equal.negated() };
            }
        };
        let larger = self.in_register(Type::F64, larger, Xmm15);
        let smaller = self.source(Type::F64, smaller, Xmm15);
        emit!(self.out, "ucomisd", smaller, larger);
        code
    }

    /// `to` becomes 1 if the flags say `code`, and 0 otherwise.
    pub(super) fn assign_flag(&mut self, to: Register, code: ConditionCode) {
        emit!(self.out, "set" + code, "%al");
        self.assign_byte(to, Value::Register(Rax));
    }

    /// Goes on if the condition holds, and otherwise stops the program.
    pub(super) fn check(
        &mut self,
        condition: Condition,
        left: Operand,
        right: Operand,
        fault: FaultKind,
    ) {
        let code = self.set_flags(condition, left, right);
        let exit = self.out.fault_exit(fault, self.line);
        emit!(self.out, "j" + code.negated(), exit);
    }

    /// Gives the code that says whether a branch's condition holds.
    pub(super) fn test(&mut self, condition: Operand) -> ConditionCode {
        let known = self.flags.take();
        known.unwrap_or_else(|| {
            self.set_flags(Condition::NotEqual, condition, Operand::boolean(false))
        })
    }

    /// Ends a block, which `next` follows in the code.
    pub(super) fn terminator(&mut self, block: BlockId, next: Option<BlockId>) {
        let shortcuts = self.shortcuts;
        if let Terminator::Branch { condition, .. } = self.function[block].terminator {
            let code = self.test(condition);
            for &conditional in shortcuts.conditional_moves(block) {
                self.move_conditionally(code, conditional);
            }
            if let Terminator::Branch { if_true, if_false, .. } = shortcuts.terminator(block) {
                return self.branch(code, if_true, if_false, block, next);
            }
        }
        match shortcuts.terminator(block) {
            Terminator::Jump(target) => self.jump(target, next),
            Terminator::Return(result) => self.epilogue(result),
            Terminator::Trap(kind) => {
                let exit = self.out.fault_exit(kind, self.line);
                emit!(self.out, "jmp", exit);
            }
            Terminator::Branch { .. } => unreachable!("no shortcut makes a branch"),
        }
    }

    fn branch(
        &mut self,
        code: ConditionCode,
        if_true: BlockId,
        if_false: BlockId,
        from: BlockId,
        next: Option<BlockId>,
    ) {
        // If neither follows, the one that closes a loop is likelier, and should take one jump.
        let prefers_false = Some(if_true) == next
            || (Some(if_false) != next && self.shortcuts.goes_back(from, if_false));
        let (code, taken, other) = if prefers_false {
            (code.negated(), if_false, if_true)
        } else {
            (code, if_true, if_false)
        };
        emit!(self.out, "j" + code, self.out.block_label(taken));
        self.jump(other, next);
    }

    fn jump(&mut self, target: BlockId, next: Option<BlockId>) {
        let block = &self.function[target];
        match block.terminator {
            _ if Some(target) == next => {}
            Terminator::Return(result) if block.instructions.is_empty() => self.epilogue(result),
            _ => emit!(self.out, "jmp", self.out.block_label(target)),
        }
    }

    /// Nothing here may change the flags, which `code` reads as the branch's condition.
    fn move_conditionally(&mut self, code: ConditionCode, conditional: ConditionalMove) {
        let ConditionalMove { when, to, target, value } = conditional;
        let ty = self.width(to);
        let source = match value {
            Value::Constant(constant) => {
                emit!(self.out, "mov" + ty, Immediate(constant), Rax.of(ty));
                Rax
            }
            Value::AddressOf(sum) => {
                emit!(self.out, "lea" + ty, sum, Rax.of(ty));
                Rax
            }
            _ => self.in_register(ty, value, Rax),
        };
        // A 32-bit `cmov` would clear the upper half even when it does not move.
        emit!(self.out, "cmov" + if when { code } else { code.negated() }, source, target);
    }
}
