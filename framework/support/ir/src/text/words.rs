//! How the version, types, operators and conditions are spelled, for the printer and the parser alike.

use std::fmt;

use crate::{BinaryOp, Condition, Type, UnaryOp};

/// The number on the first line. It changes when older text would be misread.
pub(super) const VERSION: u32 = 1;

/// Something that is written as one word.
pub(super) trait Word: Sized {
    /// Every word of this kind.
    const WORDS: &[&str];

    /// What `word` stands for.
    fn from_word(word: &str) -> Option<Self>;
}

macro_rules! words {
    ($($kind:ident { $($variant:ident = $word:literal),* })*) => {$(
        impl Word for $kind {
            const WORDS: &[&str] = &[$($word),*];

            fn from_word(word: &str) -> Option<$kind> {
                match word {
                    $($word => Some($kind::$variant),)*
                    _ => None,
                }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(match self { $($kind::$variant => $word),* })
            }
        }
    )*};
}

words! {
    Type { I8 = "i8", I32 = "i32", I64 = "i64", F64 = "f64", Ptr = "ptr" }
    UnaryOp { Negate = "neg", Convert = "convert", Reinterpret = "reinterpret" }
    BinaryOp {
        Add = "add", Sub = "sub", Mul = "mul", Div = "div", Rem = "rem", MulHigh = "mulhigh",
        And = "and", Or = "or", Xor = "xor", ShiftLeft = "shl", ShiftRight = "shr"
    }
    Condition {
        Equal = "eq", NotEqual = "ne", Less = "lt", LessOrEqual = "le",
        Greater = "gt", GreaterOrEqual = "ge", Below = "below"
    }
}

/// Whether a name may hold this byte without being quoted.
pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.')
}
