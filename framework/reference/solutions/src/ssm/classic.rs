//! Instruction selection for the classic profile. Wide code never comes here.
//!
//! The code uses nothing newer than V2.2 of the course's machine. Every value is
//! one 32-bit word, so a pointer fills the first four of its eight bytes in memory.
//! What the machine lacks is a call of a [`Helper`]. A run-time error is a plain
//! `halt`: the machine's own faults count as a compiler's mistakes.
//!
//! Source: the manual's page on the stack machine, "Instructions of both profiles".

use framework_ir::{BinaryOp, Condition, FaultKind, Routine, Type, UnaryOp};
use framework_ssm::{Opcode, SystemCall};

use super::assembly::{Assembly, Label};
use super::helper::Helper;
use super::target::Target;

pub const WORD_BYTES: i64 = 4;

pub struct Classic;

impl Target for Classic {
    fn enter(&self, assembly: &mut Assembly, local_words: i64) {
        // The machine does not notice when the call stack runs into the heap, so the code does.
        assembly.emit(Opcode::GetSp);
        for label in [Label::Heap, Label::Reserve] {
            assembly.emit_to(Opcode::LoadAt, label);
            assembly.emit(Opcode::Sub);
        }
        assembly.add_constant(-local_words * WORD_BYTES);
        assembly.emit_to(Opcode::JumpNegativeTo, Label::Halt);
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
                assembly.push_integer(1 << u8::BITS);
                assembly.call_helper(Helper::LowBits);
            }
            // A byte is a word already.
            _ => {}
        }
    }

    fn binary(&self, assembly: &mut Assembly, op: BinaryOp, _ty: Type) {
        match op {
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div => {
                // hole: Classic only. Add, subtract, multiply or divide. A zero divisor must
                // hole: halt the program, which `Helper::Divide` sees to.
                match op {
                    BinaryOp::Add => assembly.emit(Opcode::Add),
                    BinaryOp::Sub => assembly.emit(Opcode::Sub),
                    BinaryOp::Mul => assembly.emit(Opcode::Mul),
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
                assembly.call_helper(Helper::Power);
                assembly.emit(Opcode::Mul);
            }
            BinaryOp::ShiftRight => {
                assembly.call_helper(Helper::Power);
                assembly.call_helper(Helper::HighBits);
            }
        }
    }

    fn compare(&self, assembly: &mut Assembly, condition: Condition, _ty: Type) {
        // hole: Classic only. Leave 1 or 0. The machine can only test one word, with `test_z`
        // hole: and `test_n`. For order, use `Helper::Less` and `Helper::Below`.
        match condition {
            Condition::Equal | Condition::NotEqual => {
                assembly.emit_all(&[Opcode::Sub, Opcode::TestZero]);
            }
            Condition::Less | Condition::GreaterOrEqual => assembly.call_helper(Helper::Less),
            Condition::Greater | Condition::LessOrEqual => {
                assembly.emit(Opcode::Swap);
                assembly.call_helper(Helper::Less);
            }
            Condition::Below => assembly.call_helper(Helper::Below),
        }
        // Each of these is the opposite of what has been computed.
        if matches!(
            condition,
            Condition::NotEqual | Condition::GreaterOrEqual | Condition::LessOrEqual
        ) {
            assembly.emit(Opcode::TestZero);
        }
        // end hole
    }

    fn element(&self, assembly: &mut Assembly, scale: u32) {
        // hole: Classic only. Scale the index and add it to the base.
        assembly.push_integer((scale as i32).into());
        assembly.emit_all(&[Opcode::Mul, Opcode::Add]);
        // end hole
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
