//! How a check says that a rule is broken, and where.

use crate::BlockId;

/// A block, and a position in it.
pub(super) type Point = (BlockId, usize);

/// Returns the formatted message as an error, at a place if one is given, unless the rule holds.
macro_rules! require {
    ($holds:expr, at $place:expr, $($message:tt)*) => {
        if !$holds {
            return Err(($place, format!($($message)*)));
        }
    };
    ($holds:expr, $($message:tt)*) => {
        if !$holds {
            return Err(format!($($message)*));
        }
    };
}
pub(super) use require;
