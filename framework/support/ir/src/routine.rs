//! The run-time library, which every engine provides.

use crate::Type;

/// A function of the run-time library. None of them stops the program, unless
/// it is given a wild pointer: a failure is a result, for the caller to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// `(i32)`: prints a signed decimal number.
    PrintI32,
    /// `(i64)`: prints a signed decimal number.
    PrintI64,
    /// `(f64)`: prints the shortest digits that read back as the same double.
    PrintF64,
    /// `(i8)`: prints one byte.
    PrintChar,
    /// `(ptr)`: prints the bytes before the first zero.
    PrintString,
    /// `(ptr, i32)`: prints the bytes before the first zero, but at most so many.
    PrintChars,
    /// `() -> i32`: reads a word and gives the number that it starts with, or 0.
    ReadI32OrZero,
    /// `(ptr) -> i8`: reads a word. If it is an `i32`, stores it and gives 1; otherwise 0.
    ReadI32,
    /// `(ptr) -> i8`: reads a word. If it is a decimal number, stores it as an `f64` and gives 1; otherwise 0.
    ReadF64,
    /// `(ptr, ptr) -> i32`: orders two zero-terminated strings by unsigned bytes, giving -1, 0 or 1.
    CompareStrings,
    /// `(i32) -> ptr`: so many zeroed bytes of heap, or null if they are not to be had.
    Allocate,
}

impl Routine {
    /// Every routine.
    pub const ALL: [Routine; 11] = [
        Self::PrintI32,
        Self::PrintI64,
        Self::PrintF64,
        Self::PrintChar,
        Self::PrintString,
        Self::PrintChars,
        Self::ReadI32OrZero,
        Self::ReadI32,
        Self::ReadF64,
        Self::CompareStrings,
        Self::Allocate,
    ];

    /// Its name in the IR's text form.
    pub fn name(self) -> &'static str {
        self.signature().0
    }

    /// The types of its arguments.
    pub fn parameters(self) -> &'static [Type] {
        self.signature().1
    }

    /// The type of its result.
    pub fn result(self) -> Option<Type> {
        self.signature().2
    }

    fn signature(self) -> (&'static str, &'static [Type], Option<Type>) {
        use Type::{F64, I8, I32, I64, Ptr};
        match self {
            Self::PrintI32 => ("print_i32", &[I32], None),
            Self::PrintI64 => ("print_i64", &[I64], None),
            Self::PrintF64 => ("print_f64", &[F64], None),
            Self::PrintChar => ("print_char", &[I8], None),
            Self::PrintString => ("print_string", &[Ptr], None),
            Self::PrintChars => ("print_chars", &[Ptr, I32], None),
            Self::ReadI32OrZero => ("read_i32_or_zero", &[], Some(I32)),
            Self::ReadI32 => ("read_i32", &[Ptr], Some(I8)),
            Self::ReadF64 => ("read_f64", &[Ptr], Some(I8)),
            Self::CompareStrings => ("compare_strings", &[Ptr, Ptr], Some(I32)),
            Self::Allocate => ("allocate", &[I32], Some(Ptr)),
        }
    }
}
