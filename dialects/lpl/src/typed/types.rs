//! LPL's types.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Type {
    Integer,
    /// `int[]` has the rank 1 and `int[][]` the rank 2. No array has the rank 0.
    Array {
        rank: u32,
    },
    /// The type of `null`, which a program cannot write.
    Null,
    /// The type of what has an error in it already. An accepted program has none.
    Error,
}

impl Type {
    /// `int` with so many pairs of brackets.
    pub fn of_rank(rank: u32) -> Type {
        if rank == 0 { Type::Integer } else { Type::Array { rank } }
    }

    /// How many indices a variable of this type can take.
    pub fn rank(self) -> u32 {
        if let Type::Array { rank } = self { rank } else { 0 }
    }
}

/// The type as a program writes it, unless that is too long to read.
impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Type::Integer => formatter.write_str("int"),
            Type::Array { rank: rank @ 1..=8 } => {
                write!(formatter, "int{}", "[]".repeat(rank as usize))
            }
            Type::Array { rank } => write!(formatter, "int[]^{rank}"),
            Type::Null => formatter.write_str("null"),
            Type::Error => formatter.write_str("error"),
        }
    }
}
