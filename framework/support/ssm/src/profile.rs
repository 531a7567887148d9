//! The two variants of the machine, and the sizes that differ between them.

use std::fmt;
use std::str::FromStr;

use framework_runtime::{Ending, FaultKind};
use serde::{Deserialize, Serialize};

/// A variant of the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// 64-bit little-endian words, doubles, comparisons and a large memory.
    #[default]
    Wide,
    /// The City SSM: 32-bit big-endian words and 64 KiB.
    Classic,
}

impl Profile {
    /// The size of the classic machine's memory.
    pub const CLASSIC_MEMORY_BYTES: u32 = 1 << 16;

    /// The bytes in a word: an operand, an argument or a local.
    #[inline]
    pub fn word_bytes(self) -> u32 {
        match self {
            Profile::Wide => 8,
            Profile::Classic => 4,
        }
    }

    /// Whether a run that ended as `actual` is right for a program that should end as `expected`.
    ///
    /// Classic code cannot name a run-time error: it halts. The machine itself
    /// notices a zero divisor and a full call stack, but knows no source lines.
    pub fn accepts(self, expected: &Ending, actual: &Ending) -> bool {
        match (self, expected, actual) {
            (Profile::Classic, Ending::Fault(_), Ending::Finished) => true,
            (Profile::Classic, Ending::Fault(expected), Ending::Fault(actual)) => {
                expected.kind == actual.kind
                    && matches!(actual.kind, FaultKind::DivisionByZero | FaultKind::StackOverflow)
            }
            _ => expected == actual,
        }
    }

    /// Cuts a value down to a word.
    #[inline]
    pub(crate) fn word(self, value: i64) -> i64 {
        match self {
            Profile::Wide => value,
            Profile::Classic => i64::from(value as i32),
        }
    }

    /// The address that a word stands for.
    #[inline]
    pub(crate) fn address(self, word: i64) -> i64 {
        match self {
            Profile::Wide => word,
            Profile::Classic => i64::from(word as u16),
        }
    }

    /// Writes as much of `value` as `bytes` holds, in the profile's byte order.
    #[inline]
    pub(crate) fn encode(self, value: i64, bytes: &mut [u8]) {
        match self {
            Profile::Wide => bytes.copy_from_slice(&value.to_le_bytes()[..bytes.len()]),
            Profile::Classic => bytes.copy_from_slice(&value.to_be_bytes()[8 - bytes.len()..]),
        }
    }

    /// Reads up to eight bytes in the profile's byte order. Four or more are signed.
    #[inline]
    pub(crate) fn decode(self, bytes: &[u8]) -> i64 {
        let append = |value: i64, &byte: &u8| value << 8 | i64::from(byte);
        let value = match self {
            Profile::Wide => bytes.iter().rev().fold(0, append),
            Profile::Classic => bytes.iter().fold(0, append),
        };
        if bytes.len() == 4 { i64::from(value as i32) } else { value }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Profile::Wide => "wide",
            Profile::Classic => "classic",
        })
    }
}

impl FromStr for Profile {
    type Err = String;

    fn from_str(name: &str) -> Result<Profile, String> {
        match name {
            "wide" => Ok(Profile::Wide),
            "classic" => Ok(Profile::Classic),
            _ => Err(format!("there is no profile `{name}`; the profiles are wide and classic")),
        }
    }
}
