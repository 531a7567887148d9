//! Run-time errors.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! fault_kinds {
    ($($(#[$doc:meta])* $variant:ident = $number:literal, $name:literal, $message:literal;)*) => {
        /// Why a program was stopped. The numbers are those that generated code passes to its engine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum FaultKind {
            $($(#[$doc])* #[serde(rename = $name)] $variant = $number,)*
        }

        impl FaultKind {
            /// Every kind, in the order of their numbers.
            pub const ALL: &[FaultKind] = &[$(FaultKind::$variant),*];

            /// The word for it in IR, in test programs and in brackets in the message.
            pub fn name(self) -> &'static str {
                match self { $(FaultKind::$variant => $name),* }
            }

            /// What happened, for people.
            pub fn message(self) -> &'static str {
                match self { $(FaultKind::$variant => $message),* }
            }
        }
    };
}

fault_kinds! {
    /// The divisor of a division or remainder is zero.
    DivisionByZero = 1, "division-by-zero", "division by zero";
    /// An array has no such element.
    IndexOutOfRange = 2, "index-out-of-range", "index out of range";
    /// An array has no such dimension.
    BadDimension = 3, "bad-dimension", "the array has no such dimension";
    /// A null pointer, array or record was used.
    NullReference = 4, "null-reference", "use of a null reference";
    /// An array of negative length was asked for.
    NegativeSize = 5, "negative-size", "negative array size";
    /// The heap is full.
    HeapExhausted = 6, "heap-exhausted", "heap exhausted";
    /// The call stack is full.
    StackOverflow = 7, "stack-overflow", "stack overflow";
    /// A pointer leads outside the program's memory.
    InvalidAddress = 8, "invalid-address", "invalid memory address";
    /// A result does not fit, in a language whose integers do not wrap.
    Overflow = 9, "overflow", "integer overflow";
    /// An operand has the wrong type, in a dynamically typed language.
    WrongType = 10, "wrong-type", "an operand has the wrong type";
    /// A variable was used before its declaration ran.
    UndeclaredVariable = 11, "undeclared-variable", "use of an undeclared variable";
    /// A function reached its end without a result.
    MissingReturn = 12, "missing-return", "the function ended without returning a value";
    /// The input does not hold the number that the program reads.
    BadInput = 13, "bad-input", "the input does not hold a number of the right kind";
    /// An external function was called that nothing defines.
    UndefinedExternal = 14, "undefined-external", "call of an external function that is not defined";
}

impl FaultKind {
    /// The kind called `name`.
    pub fn from_name(name: &str) -> Option<FaultKind> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// The kind with this number.
    pub fn from_number(number: i64) -> Option<FaultKind> {
        Self::ALL.iter().copied().find(|&kind| kind as i64 == number)
    }
}

/// A run-time error and where it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    /// What happened.
    pub kind: FaultKind,
    /// The source line, or 0 if it is not known.
    pub line: u32,
}

impl Fault {
    /// The line that every engine writes to standard error:
    /// `sort.mod:12: run-time error[index-out-of-range]: index out of range`.
    pub fn report(self, file: &str) -> String {
        match self.line {
            0 => format!("{file}: {}", self.kind),
            line => format!("{file}:{line}: {}", self.kind),
        }
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "run-time error[{}]: {}", self.name(), self.message())
    }
}
