//! Comparisons, the jumps that end blocks, and the ways out for run-time errors.
//!
//! Source: Bryant and O'Hallaron, *Computer Systems: A Programmer's Perspective*,
//! third edition, section 3.6.

use framework_ir::{BlockId, Condition, FaultKind, Operand, Register, Terminator, Type};
use framework_x86::MachineRegister::{Rax, Rcx, Xmm0, Xmm1};
use framework_x86::{ConditionCode, Label, emit};

use super::Generator;

impl Generator<'_, '_> {
    /// Ends the block `from`.
    pub(super) fn terminator(&mut self, from: BlockId, terminator: Terminator) {
        match terminator {
            Terminator::Jump(target) => self.jump(from, target),
            Terminator::Branch { condition, if_true, if_false } => {
                // hole: Go to `if_true` unless the byte `condition` is zero.
                self.fetch(condition, Rax);
                emit!(self.out, "testb", "%al", "%al");
                emit!(self.out, "je", self.out.block_label(if_false));
                self.jump(from, if_true);
                // end hole
            }
            Terminator::Return(result) => self.epilogue(result),
            Terminator::Trap(kind) => {
                let exit = self.fault_exit(kind);
                emit!(self.out, "jmp", exit);
            }
        }
    }

    /// Blocks are written in order, so the next one is reached without a jump.
    fn jump(&mut self, from: BlockId, target: BlockId) {
        if target.0 != from.0 + 1 {
            emit!(self.out, "jmp", self.out.block_label(target));
        }
    }

    /// `to` becomes 1 if the condition holds, and 0 otherwise.
    pub(super) fn compare(
        &mut self,
        to: Register,
        condition: Condition,
        left: Operand,
        right: Operand,
    ) {
        // hole: Compare, and turn the flags into a byte. Bytes are unsigned.
        // hole: With a NaN, only `NotEqual` holds.
        let code = self.set_flags(condition, left, right);
        emit!(self.out, "set" + code, self.frame.home(to));
        // end hole
    }

    /// Goes on if the condition holds, and otherwise stops the program.
    pub(super) fn check(
        &mut self,
        condition: Condition,
        left: Operand,
        right: Operand,
        fault: FaultKind,
    ) {
        // hole: Compare, and jump to `self.fault_exit(fault)` unless the condition holds.
        let code = self.set_flags(condition, left, right);
        let exit = self.fault_exit(fault);
        emit!(self.out, "j" + code.negated(), exit);
        // end hole
    }

    // solution
    /// Compares, and gives the code that then says whether the condition holds.
    fn set_flags(&mut self, condition: Condition, left: Operand, right: Operand) -> ConditionCode {
        let ty = self.function.type_of(left);
        if ty == Type::F64 {
            return self.set_flags_for_doubles(condition, left, right);
        }
        self.fetch(left, Rax);
        let source = self.source(right, Rcx);
        emit!(self.out, "cmp" + ty, source, Rax.of(ty));
        match (condition, ty) {
            (Condition::Equal, _) => ConditionCode::Equal,
            (Condition::NotEqual, _) => ConditionCode::NotEqual,
            (Condition::Below, _) | (Condition::Less, Type::I8) => ConditionCode::Below,
            (Condition::LessOrEqual, Type::I8) => ConditionCode::BelowOrEqual,
            (Condition::Greater, Type::I8) => ConditionCode::Above,
            (Condition::GreaterOrEqual, Type::I8) => ConditionCode::AboveOrEqual,
            (Condition::Less, _) => ConditionCode::Less,
            (Condition::LessOrEqual, _) => ConditionCode::LessOrEqual,
            (Condition::Greater, _) => ConditionCode::Greater,
            (Condition::GreaterOrEqual, _) => ConditionCode::GreaterOrEqual,
        }
    }

    /// `cmpsd` gives all ones or all zeros, and treats a NaN as the IR does. It has
    /// no "greater", so that is "less" with the operands exchanged.
    fn set_flags_for_doubles(
        &mut self,
        condition: Condition,
        left: Operand,
        right: Operand,
    ) -> ConditionCode {
        let (mnemonic, left, right) = match condition {
            Condition::Equal => ("cmpeqsd", left, right),
            Condition::NotEqual => ("cmpneqsd", left, right),
            Condition::Less | Condition::Below => ("cmpltsd", left, right),
            Condition::LessOrEqual => ("cmplesd", left, right),
            Condition::Greater => ("cmpltsd", right, left),
            Condition::GreaterOrEqual => ("cmplesd", right, left),
        };
        self.fetch(left, Xmm0);
        let source = self.source(right, Xmm1);
        emit!(self.out, mnemonic, source, Xmm0);
        emit!(self.out, "movq", Xmm0, Rax);
        emit!(self.out, "testq", Rax, Rax);
        ConditionCode::NotEqual
    }
    // end solution

    /// A label to jump to, to stop the program with `kind` at the current line.
    pub(super) fn fault_exit(&mut self, kind: FaultKind) -> Label {
        self.out.fault_exit(kind, self.line)
    }
}
