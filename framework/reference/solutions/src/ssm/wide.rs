//! Instruction selection for the wide profile. Classic code never comes here.
//!
//! Every value is one 64-bit word: an `i8` zero-extended, an `i32` sign-extended,
//! a double as its bits. An instruction must leave its result in that form.
//!
//! Source: the manual's page on the stack machine, "Wide instructions" and "System calls".

use framework_ir::{BinaryOp, Condition, FaultKind, Routine, Type, UnaryOp};
use framework_ssm::{Opcode, SystemCall};

use super::assembly::Assembly;
use super::target::Target;

pub struct Wide;

impl Target for Wide {
    fn enter(&self, assembly: &mut Assembly, local_words: i64) {
        // Even `salloc 0` has a use: it carries the line that a stack overflow names.
        assembly.emit_with(Opcode::StackAllocate, local_words);
    }

    fn load_local(&self, assembly: &mut Assembly, position: i64) {
        assembly.emit_with(Opcode::LoadLocal, position);
    }

    fn store_local(&self, assembly: &mut Assembly, position: i64) {
        assembly.emit_with(Opcode::StoreLocal, position);
    }

    fn load(&self, assembly: &mut Assembly, ty: Type) {
        // hole: Wide only. Load as many bytes as the type has.
        assembly.emit(match ty {
            Type::I8 => Opcode::LoadByte,
            Type::I32 => Opcode::Load32,
            Type::I64 | Type::F64 | Type::Ptr => Opcode::Load,
        });
        // end hole
    }

    fn store(&self, assembly: &mut Assembly, ty: Type) {
        // hole: Wide only. Store as many bytes as the type has, and no more.
        assembly.emit(match ty {
            Type::I8 => Opcode::StoreByte,
            Type::I32 => Opcode::Store32,
            Type::I64 | Type::F64 | Type::Ptr => Opcode::Store,
        });
        // end hole
    }

    fn unary(&self, assembly: &mut Assembly, op: UnaryOp, from: Type, to: Type) {
        // hole: Wide only. Negate or convert. Some conversions need no instruction.
        assembly.emit_all(match (op, from, to) {
            (UnaryOp::Negate, Type::I32, _) => &[Opcode::Negate32],
            (UnaryOp::Negate, Type::F64, _) => &[Opcode::FloatNegate],
            (UnaryOp::Negate, ..) => &[Opcode::Negate],
            (UnaryOp::Convert, Type::F64, _) => &[Opcode::FloatToInteger],
            (UnaryOp::Convert, _, Type::F64) => &[Opcode::IntegerToFloat],
            (UnaryOp::Convert, _, Type::I8) => &[Opcode::To8],
            (UnaryOp::Convert, Type::I64, Type::I32) => &[Opcode::To32],
            (UnaryOp::Convert | UnaryOp::Reinterpret, ..) => &[],
        });
        // end hole
    }

    fn binary(&self, assembly: &mut Assembly, op: BinaryOp, ty: Type) {
        // hole: Wide only. Pick the instruction for the operator and the type.
        // hole: An `i32` must wrap at 32 bits. The machine itself catches a zero divisor.
        assembly.emit(match (op, ty) {
            (BinaryOp::Add, Type::F64) => Opcode::FloatAdd,
            (BinaryOp::Sub, Type::F64) => Opcode::FloatSub,
            (BinaryOp::Mul, Type::F64) => Opcode::FloatMul,
            (BinaryOp::Div, Type::F64) => Opcode::FloatDiv,
            (BinaryOp::Add, Type::I32) => Opcode::Add32,
            (BinaryOp::Sub, Type::I32) => Opcode::Sub32,
            (BinaryOp::Mul, Type::I32) => Opcode::Mul32,
            (BinaryOp::Div, Type::I32) => Opcode::Div32,
            (BinaryOp::Rem, Type::I32) => Opcode::Rem32,
            (BinaryOp::MulHigh, Type::I32) => Opcode::MulHigh32,
            (BinaryOp::ShiftLeft, Type::I32) => Opcode::ShiftLeft32,
            (BinaryOp::ShiftRight, Type::I32) => Opcode::ShiftRight32,
            (BinaryOp::Add, _) => Opcode::Add,
            (BinaryOp::Sub, _) => Opcode::Sub,
            (BinaryOp::Mul, _) => Opcode::Mul,
            (BinaryOp::Div, _) => Opcode::Div,
            (BinaryOp::Rem, _) => Opcode::Rem,
            (BinaryOp::MulHigh, _) => Opcode::MulHigh,
            (BinaryOp::ShiftLeft, _) => Opcode::ShiftLeft,
            (BinaryOp::ShiftRight, _) => Opcode::ShiftRight,
            (BinaryOp::And, _) => Opcode::And,
            (BinaryOp::Or, _) => Opcode::Or,
            (BinaryOp::Xor, _) => Opcode::Xor,
        });
        // end hole
    }

    fn compare(&self, assembly: &mut Assembly, condition: Condition, ty: Type) {
        // hole: Wide only. Pick the comparison. Doubles have their own.
        let (of_integers, of_doubles) = match condition {
            Condition::Equal => (Opcode::Equal, Opcode::FloatEqual),
            Condition::NotEqual => (Opcode::NotEqual, Opcode::FloatNotEqual),
            Condition::Less => (Opcode::Less, Opcode::FloatLess),
            Condition::LessOrEqual => (Opcode::LessOrEqual, Opcode::FloatLessOrEqual),
            Condition::Greater => (Opcode::Greater, Opcode::FloatGreater),
            Condition::GreaterOrEqual => (Opcode::GreaterOrEqual, Opcode::FloatGreaterOrEqual),
            // Sign extension keeps the unsigned order of `i32`s.
            Condition::Below => return assembly.emit(Opcode::Below),
        };
        assembly.emit(if ty == Type::F64 { of_doubles } else { of_integers });
        // end hole
    }

    fn element(&self, assembly: &mut Assembly, scale: u32) {
        assembly.emit_with(Opcode::Index, scale);
    }

    fn check(&self, assembly: &mut Assembly, fault: FaultKind) {
        assembly.emit_with(Opcode::Check, fault.name());
    }

    fn trap(&self, assembly: &mut Assembly, fault: FaultKind) {
        assembly.emit_with(Opcode::Fault, fault.name());
    }

    fn clear(&self, assembly: &mut Assembly) {
        assembly.emit_with(Opcode::SystemCall, SystemCall::Clear);
    }

    fn copy(&self, assembly: &mut Assembly) {
        assembly.emit_with(Opcode::SystemCall, SystemCall::Copy);
    }

    fn routine(&self, assembly: &mut Assembly, routine: Routine) {
        let call = match routine {
            Routine::PrintI32 | Routine::PrintI64 => SystemCall::OutDecimal,
            Routine::PrintF64 => SystemCall::OutDouble,
            Routine::PrintChar => SystemCall::OutByte,
            Routine::PrintString => SystemCall::OutText,
            Routine::PrintChars => SystemCall::OutChars,
            Routine::ReadI32OrZero => SystemCall::ReadIntegerOrZero,
            Routine::ReadI32 => SystemCall::ScanInteger,
            Routine::ReadF64 => SystemCall::ScanDouble,
            Routine::CompareStrings => SystemCall::CompareText,
            Routine::Allocate => SystemCall::AllocateCleared,
        };
        assembly.emit_with(Opcode::SystemCall, call);
    }
}
