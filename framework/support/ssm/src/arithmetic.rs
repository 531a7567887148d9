//! What the instructions that only compute give. Stepping and translated code both ask here.

use crate::Opcode::{self, *};

impl Opcode {
    /// Whether it replaces one operand by a function of it.
    pub(crate) fn is_unary(self) -> bool {
        matches!(self, TestZero | TestNegative | Negate | Negate32 | FloatNegate)
            || matches!(self, To8 | To32 | IntegerToFloat | FloatToInteger)
    }

    /// Whether it replaces two operands by a function of them.
    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Add | Sub | Mul | Div) || (self as u8 >= Rem as u8 && !self.is_unary())
    }

    /// Whether it replaces two operands by 1 or 0.
    pub(crate) fn is_comparison(self) -> bool {
        (Equal as u8..=Below as u8).contains(&(self as u8))
            || (FloatEqual as u8..=FloatGreaterOrEqual as u8).contains(&(self as u8))
    }

    /// The result for `x y`, or for `x` alone if it is unary. `None` is a zero divisor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn evaluate(self, x: i64, y: i64) -> Option<i64> {
        const FITS: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;
        let (narrow_x, narrow_y) = (x as i32, y as i32);
        let (float_x, float_y) = (f64::from_bits(x as u64), f64::from_bits(y as u64));
        let bits = |value: f64| value.to_bits() as i64;
        Some(match self {
            Div | Rem if y == 0 => return None,
            Div32 | Rem32 if narrow_y == 0 => return None,
            Add => x.wrapping_add(y),
            Sub => x.wrapping_sub(y),
            Mul => x.wrapping_mul(y),
            Div => x.wrapping_div(y),
            Rem => x.wrapping_rem(y),
            MulHigh => ((i128::from(x) * i128::from(y)) >> 64) as i64,
            And => x & y,
            Or => x | y,
            Xor => x ^ y,
            ShiftLeft => x.wrapping_shl(y as u32),
            ShiftRight => x.wrapping_shr(y as u32),
            Negate => x.wrapping_neg(),
            Add32 => narrow_x.wrapping_add(narrow_y).into(),
            Sub32 => narrow_x.wrapping_sub(narrow_y).into(),
            Mul32 => narrow_x.wrapping_mul(narrow_y).into(),
            Div32 => narrow_x.wrapping_div(narrow_y).into(),
            Rem32 => narrow_x.wrapping_rem(narrow_y).into(),
            MulHigh32 => (i64::from(narrow_x) * i64::from(narrow_y)) >> 32,
            ShiftLeft32 => narrow_x.wrapping_shl(y as u32).into(),
            ShiftRight32 => narrow_x.wrapping_shr(y as u32).into(),
            Negate32 => narrow_x.wrapping_neg().into(),
            TestZero => (x == 0).into(),
            TestNegative => (x < 0).into(),
            Equal => (x == y).into(),
            NotEqual => (x != y).into(),
            Less => (x < y).into(),
            LessOrEqual => (x <= y).into(),
            Greater => (x > y).into(),
            GreaterOrEqual => (x >= y).into(),
            Below => ((x as u64) < (y as u64)).into(),
            FloatAdd => bits(float_x + float_y),
            FloatSub => bits(float_x - float_y),
            FloatMul => bits(float_x * float_y),
            FloatDiv => bits(float_x / float_y),
            FloatNegate => x ^ i64::MIN,
            FloatEqual => (float_x == float_y).into(),
            FloatNotEqual => (float_x != float_y).into(),
            FloatLess => (float_x < float_y).into(),
            FloatLessOrEqual => (float_x <= float_y).into(),
            FloatGreater => (float_x > float_y).into(),
            FloatGreaterOrEqual => (float_x >= float_y).into(),
            To8 => (x as u8).into(),
            To32 => narrow_x.into(),
            IntegerToFloat => bits(x as f64),
            FloatToInteger if FITS.contains(&float_x) => float_x as i64,
            FloatToInteger => i64::MIN,
            _ => unreachable!("`{self}` does more than compute"),
        })
    }
}
