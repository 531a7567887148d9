//! Operators and what they compute. Values are the 64 bits that [`Type::wrap`] describes.

use std::cmp::Ordering;

use crate::Type;

/// An operator whose operands and result have one type. Integers wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// Sum, of `i32`, `i64` or `f64`.
    Add,
    /// Difference, of `i32`, `i64` or `f64`.
    Sub,
    /// Product, of `i32`, `i64` or `f64`.
    Mul,
    /// Quotient, of `i32`, `i64` or `f64`. Integers round toward zero, the minimum
    /// over -1 is the minimum, and a zero divisor is a run-time error. Doubles follow IEEE.
    Div,
    /// Remainder with the dividend's sign, of `i32` or `i64`. A zero divisor is a run-time error.
    Rem,
    /// The upper half of the signed double-width product, of `i32` or `i64`.
    MulHigh,
    /// Bitwise and, of `i8`, `i32` or `i64`.
    And,
    /// Bitwise or, of `i8`, `i32` or `i64`.
    Or,
    /// Bitwise exclusive or, of `i8`, `i32` or `i64`.
    Xor,
    /// Shift left, of `i32` or `i64`. Every shift takes its count modulo the width.
    ShiftLeft,
    /// Shift right, copying the sign bit, of `i32` or `i64`.
    ShiftRight,
}

impl BinaryOp {
    /// Whether the operator is defined on `ty`.
    pub fn accepts(self, ty: Type) -> bool {
        match self {
            Self::Add | Self::Sub | Self::Mul | Self::Div => {
                matches!(ty, Type::I32 | Type::I64 | Type::F64)
            }
            Self::And | Self::Or | Self::Xor => matches!(ty, Type::I8 | Type::I32 | Type::I64),
            Self::Rem | Self::MulHigh | Self::ShiftLeft | Self::ShiftRight => {
                matches!(ty, Type::I32 | Type::I64)
            }
        }
    }

    /// The result, or `None` for an integer divided by zero.
    #[inline]
    pub fn evaluate(self, ty: Type, left: i64, right: i64) -> Option<i64> {
        if ty == Type::F64 {
            let (left, right) = (double(left), double(right));
            let result = match self {
                Self::Add => left + right,
                Self::Sub => left - right,
                Self::Mul => left * right,
                _ => left / right,
            };
            return Some(result.to_bits() as i64);
        }
        let width = ty.size() * 8;
        Some(ty.wrap(match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div | Self::Rem if right == 0 => return None,
            Self::Div => left.wrapping_div(right),
            Self::Rem => left.wrapping_rem(right),
            Self::MulHigh => ((i128::from(left) * i128::from(right)) >> width) as i64,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left << (right as u32 % width),
            Self::ShiftRight => left >> (right as u32 % width),
        }))
    }
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Negation of an `i32`, `i64` or `f64`.
    Negate,
    /// The same number in the destination's type: between any two integer types,
    /// wrapping; from `i32` or `i64` to the nearest `f64`; from `f64` to `i64`,
    /// toward zero, with the minimum for NaN and for what does not fit.
    Convert,
    /// The same bits in the destination's type, between `i64` and `f64`.
    Reinterpret,
}

impl UnaryOp {
    /// Whether the operator can take a `from` and give a `to`.
    pub fn accepts(self, from: Type, to: Type) -> bool {
        use Type::{F64, I8, I32, I64};
        match self {
            Self::Negate => from == to && matches!(from, I32 | I64 | F64),
            Self::Convert => {
                from != to
                    && matches!(
                        (from, to),
                        (I8 | I32 | I64, I8 | I32 | I64) | (I32 | I64, F64) | (F64, I64)
                    )
            }
            Self::Reinterpret => matches!((from, to), (I64, F64) | (F64, I64)),
        }
    }

    /// The result.
    #[inline]
    pub fn evaluate(self, from: Type, to: Type, value: i64) -> i64 {
        const FITS: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;
        match (self, from, to) {
            (Self::Negate, Type::F64, _) => value ^ i64::MIN,
            (Self::Negate, ..) => to.wrap(value.wrapping_neg()),
            (Self::Convert, Type::F64, _) if FITS.contains(&double(value)) => double(value) as i64,
            (Self::Convert, Type::F64, _) => i64::MIN,
            (Self::Convert, _, Type::F64) => (value as f64).to_bits() as i64,
            (Self::Convert | Self::Reinterpret, ..) => to.wrap(value),
        }
    }
}

/// A relation between two values of one type. With a NaN, only `NotEqual` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// `left == right`
    Equal,
    /// `left != right`
    NotEqual,
    /// `left < right`
    Less,
    /// `left <= right`
    LessOrEqual,
    /// `left > right`
    Greater,
    /// `left >= right`
    GreaterOrEqual,
    /// `left < right` with both read as unsigned, of `i32` or `i64`. For a length
    /// `n`, `i` below `n` says `0 <= i < n` in one test.
    Below,
}

impl Condition {
    /// Whether the relation is defined on `ty`.
    pub fn accepts(self, ty: Type) -> bool {
        self != Condition::Below || matches!(ty, Type::I32 | Type::I64)
    }

    /// Whether the relation holds. Bytes are ordered as unsigned numbers, and pointers as `i64`.
    #[inline]
    pub fn holds(self, ty: Type, left: i64, right: i64) -> bool {
        let order = if ty == Type::F64 {
            double(left).partial_cmp(&double(right))
        } else {
            Some(left.cmp(&right))
        };
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::NotEqual => order.is_none_or(Ordering::is_ne),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
            Self::Below => (left as u64) < (right as u64),
        }
    }
}

fn double(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}
