//! Types, and the values that instructions work on.

use framework_syntax::index_type;

use crate::{GlobalId, SlotId};

/// The type of a register or constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// An unsigned byte: a character, or a boolean as 0 or 1.
    I8,
    /// A signed 32-bit integer.
    I32,
    /// A signed 64-bit integer.
    I64,
    /// An IEEE double.
    F64,
    /// An address. Null is 0.
    Ptr,
}

impl Type {
    /// The bytes that a value takes in memory. Accesses need not be aligned.
    pub fn size(self) -> u32 {
        match self {
            Type::I8 => 1,
            Type::I32 => 4,
            Type::I64 | Type::F64 | Type::Ptr => 8,
        }
    }

    /// Cuts `bits` down to this type. As 64 bits, an `i8` is zero-extended, an
    /// `i32` is sign-extended and an `f64` is its bit pattern.
    #[inline]
    pub fn wrap(self, bits: i64) -> i64 {
        match self {
            Type::I8 => i64::from(bits as u8),
            Type::I32 => i64::from(bits as i32),
            Type::I64 | Type::F64 | Type::Ptr => bits,
        }
    }
}

index_type!(
    /// A virtual register of one function. Its type is in [`Function::registers`](crate::Function::registers).
    Register
);

/// What an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The value that a register holds now.
    Register(Register),
    /// A constant, as the 64 bits that [`Type::wrap`] describes. The only pointer constant is null.
    Constant(Type, i64),
    /// The address of a global.
    Global(GlobalId),
    /// The address of a stack slot of the running call.
    Slot(SlotId),
}

impl Operand {
    /// The null pointer.
    pub const NULL: Operand = Operand::Constant(Type::Ptr, 0);

    /// A byte constant.
    pub fn i8(value: u8) -> Operand {
        Operand::Constant(Type::I8, value.into())
    }

    /// 1 or 0, as a byte.
    pub fn boolean(value: bool) -> Operand {
        Operand::i8(value.into())
    }

    /// A 32-bit constant.
    pub fn i32(value: i32) -> Operand {
        Operand::Constant(Type::I32, value.into())
    }

    /// A 64-bit constant.
    pub fn i64(value: i64) -> Operand {
        Operand::Constant(Type::I64, value)
    }

    /// A double constant.
    pub fn f64(value: f64) -> Operand {
        Operand::Constant(Type::F64, value.to_bits() as i64)
    }

    /// Zero, false or null.
    pub fn zero(ty: Type) -> Operand {
        Operand::Constant(ty, 0)
    }

    /// The register, if the operand is one.
    #[inline]
    pub fn register(self) -> Option<Register> {
        match self {
            Operand::Register(register) => Some(register),
            _ => None,
        }
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}
