//! Instruction selection for the classic profile. Wide code never comes here.
//!
//! The code uses nothing newer than V2.2 of the course's machine. Every value is
//! one 32-bit word, so a pointer fills the first four of its eight bytes in memory.
//! What the machine lacks is a call of a [`Helper`]. A run-time error is a plain
//! `halt`: the machine's own faults count as a compiler's mistakes.

use framework_ir::{BinaryOp, Condition, FaultKind, Operand, Routine, Type, UnaryOp};
use framework_ssm::{Opcode, SystemCall};

use super::assembly::{Assembly, Label};
use super::classic_library::{self, Helper};
use super::function::Target;

pub const WORD_BYTES: i64 = 4;

pub struct Classic;

impl Target for Classic {
    fn enter(&self, assembly: &mut Assembly, local_words: i64) {
        classic_library::halt_unless_stack_has(assembly, local_words * WORD_BYTES);
        if local_words > 0 {
            assembly.emit_with(Opcode::StackAllocate, local_words);
        }
    }

    fn load_local(&self, assembly: &mut Assembly, position: i64) {
        assembly.emit(Opcode::GetFp);
        assembly.add_constant(position * WORD_BYTES);
        assembly.emit(Opcode::Load);
    }

    fn store_local(&self, assembly: &mut Assembly, position: i64) {
        // hole: Classic only. Store the top operand in the frame. It is already on the
        // hole: operand stack, but `store` wants the address underneath it.
        assembly.emit(Opcode::GetFp);
        assembly.add_constant(position * WORD_BYTES);
        assembly.emit_all(&[Opcode::Swap, Opcode::Store]);
        // end hole
    }

    fn load(&self, assembly: &mut Assembly, ty: Type) {
        // hole: Classic only. Load a byte or a word, as the type says.
        assembly.emit(if ty == Type::I8 { Opcode::LoadByte } else { Opcode::Load });
        // end hole
    }

    fn store(&self, assembly: &mut Assembly, ty: Type) {
        // hole: Classic only. Store a byte or a word, as the type says.
        assembly.emit(if ty == Type::I8 { Opcode::StoreByte } else { Opcode::Store });
        // end hole
    }

    fn unary(&self, assembly: &mut Assembly, op: UnaryOp, _from: Type, to: Type) {
        match (op, to) {
            (UnaryOp::Negate, _) => {
                // hole: Classic only. Negate the top operand; no instruction does just that.
                assembly.push_integer(0);
                assembly.emit_all(&[Opcode::Swap, Opcode::Sub]);
                // end hole
            }
            (_, Type::I8) => {
                assembly.push_integer(256);
                assembly.call_helper(Helper::LowBits);
            }
            // A byte is a word already.
            _ => {}
        }
    }

    fn binary(&self, assembly: &mut Assembly, op: BinaryOp, _ty: Type, right: Operand) {
        match op {
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div => {
                // hole: Classic only. Add, subtract, multiply or divide. A zero divisor must
                // hole: halt the program, which `Helper::Divide` sees to.
                match (op, right) {
                    (BinaryOp::Add, _) => assembly.emit(Opcode::Add),
                    (BinaryOp::Sub, _) => assembly.emit(Opcode::Sub),
                    (BinaryOp::Mul, _) => assembly.emit(Opcode::Mul),
                    (_, Operand::Constant(_, divisor)) if divisor != 0 => {
                        assembly.emit(Opcode::Div)
                    }
                    _ => assembly.call_helper(Helper::Divide),
                }
                // end hole
            }
            BinaryOp::Rem => assembly.call_helper(Helper::Remainder),
            BinaryOp::MulHigh => assembly.call_helper(Helper::MulHigh),
            BinaryOp::And => assembly.call_helper(Helper::And),
            BinaryOp::Or => assembly.call_helper(Helper::Or),
            BinaryOp::Xor => assembly.call_helper(Helper::Xor),
            BinaryOp::ShiftLeft => {
                count_to_power(assembly, right);
                assembly.emit(Opcode::Mul);
            }
            BinaryOp::ShiftRight => {
                count_to_power(assembly, right);
                assembly.call_helper(Helper::HighBits);
            }
        }
    }

    fn compare(&self, assembly: &mut Assembly, condition: Condition, ty: Type) {
        // hole: Classic only. Leave 1 or 0. The machine can only test one word, with `test_z`
        // hole: and `test_n`. For order, use `Helper::Less` and `Helper::Below`.
        if matches!(condition, Condition::Greater | Condition::LessOrEqual) {
            assembly.emit(Opcode::Swap);
        }
        match (condition, ty) {
            (Condition::Equal | Condition::NotEqual, _) => {
                assembly.emit_all(&[Opcode::Sub, Opcode::TestZero]);
            }
            (Condition::Below, _) => assembly.call_helper(Helper::Below),
            (_, Type::I32) => assembly.call_helper(Helper::Less),
            // Bytes and addresses are too small for their difference to overflow.
            _ => assembly.emit_all(&[Opcode::Sub, Opcode::TestNegative]),
        }
        if matches!(
            condition,
            Condition::NotEqual | Condition::LessOrEqual | Condition::GreaterOrEqual
        ) {
            assembly.emit(Opcode::TestZero);
        }
        // end hole
    }

    fn element(&self, assembly: &mut Assembly, scale: u32) {
        // hole: Classic only. Scale the index and add it to the base.
        if scale != 1 {
            assembly.push_integer((scale as i32).into());
            assembly.emit(Opcode::Mul);
        }
        assembly.emit(Opcode::Add);
        // end hole
    }

    fn jump_if(&self, assembly: &mut Assembly, label: Label) {
        assembly.emit(Opcode::TestZero);
        assembly.emit_to(Opcode::JumpZeroTo, label);
    }

    fn check(&self, assembly: &mut Assembly, _fault: FaultKind) {
        assembly.emit_to(Opcode::JumpZeroTo, Label::Halt);
    }

    fn trap(&self, assembly: &mut Assembly, _fault: FaultKind) {
        assembly.emit(Opcode::Halt);
    }

    fn clear(&self, assembly: &mut Assembly) {
        call_procedure(assembly, Helper::Clear);
    }

    fn copy(&self, assembly: &mut Assembly) {
        call_procedure(assembly, Helper::Copy);
    }

    fn routine(&self, assembly: &mut Assembly, routine: Routine) {
        match routine {
            Routine::PrintI32 => assembly.emit_with(Opcode::SystemCall, SystemCall::OutDecimal),
            Routine::PrintChar => assembly.emit_with(Opcode::SystemCall, SystemCall::OutByte),
            Routine::PrintString => {
                assembly.push_integer(i32::MAX.into());
                call_procedure(assembly, Helper::PrintChars);
            }
            Routine::PrintChars => call_procedure(assembly, Helper::PrintChars),
            Routine::ReadI32OrZero => assembly.call_helper(Helper::ReadOrZero),
            Routine::ReadI32 => assembly.call_helper(Helper::Read),
            Routine::CompareStrings => assembly.call_helper(Helper::CompareStrings),
            Routine::Allocate => assembly.call_helper(Helper::Allocate),
            Routine::PrintI64 | Routine::PrintF64 | Routine::ReadF64 => {
                unreachable!("a module that calls `{}` was refused", routine.name())
            }
        }
    }
}

fn call_procedure(assembly: &mut Assembly, helper: Helper) {
    assembly.call_helper(helper);
    assembly.emit(Opcode::Pop);
}

/// `count → 2^count`, for the count of a shift.
fn count_to_power(assembly: &mut Assembly, count: Operand) {
    if let Operand::Constant(_, count) = count {
        assembly.emit(Opcode::Pop);
        assembly.push_integer(1i32.wrapping_shl(count as u32).into());
    } else {
        assembly.call_helper(Helper::Power);
    }
}
