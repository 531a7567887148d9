//! The services that `sysc` asks for. The first twelve are the classic machine's.

use std::fmt;

use crate::Profile;

macro_rules! system_calls {
    ($($(#[$doc:meta])* $variant:ident = $name:literal;)*) => {
        /// An operand of `sysc`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum SystemCall {
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $variant,)*
        }

        impl SystemCall {
            /// Every system call, in the order of their numbers.
            pub const ALL: &[SystemCall] = &[$(SystemCall::$variant),*];

            /// How assembly spells it.
            pub fn name(self) -> &'static str {
                match self { $(SystemCall::$variant => $name),* }
            }
        }
    };
}

system_calls! {
    /// `x →`: writes the low byte.
    OutByte = "OUT_BYTE";
    /// `x →`: writes the low byte.
    OutChar = "OUT_CHAR";
    /// Writes a line feed.
    OutLine = "OUT_LN";
    /// `x →`: writes a signed decimal number.
    OutDecimal = "OUT_DEC";
    /// `address →`: writes a string that starts with its two-byte length.
    OutString = "OUT_STR";
    /// `→ byte`, or -1 at the end of the input.
    ReadByte = "READ_BYTE";
    /// `→ value 1` if the next word is a 32-bit integer, and otherwise `→ 0`.
    ReadInteger = "READ_INT";
    /// `→ count` of the program's arguments.
    ArgumentCount = "PUSH_ARGC";
    /// `index → address` of an argument, counted from 0, as `OUT_STR` takes it.
    Argument = "PUSH_ARG";
    /// `bytes → address` of so much heap, or 0.
    Allocate = "MALLOC";
    /// `bytes → address` of so much zeroed heap, or 0.
    AllocateCleared = "CALLOC";
    /// `address →`: gives a block back. The wide machine never uses it again.
    Free = "FREE";
    /// `x →`: writes a double. This and all that follow are wide only.
    OutDouble = "OUT_DOUBLE";
    /// `address →`: writes the bytes before the first zero.
    OutText = "OUT_TEXT";
    /// `address count →`: like `OUT_TEXT`, but writes at most `count` bytes.
    OutChars = "OUT_CHARS";
    /// `→ value`: the number that the next word starts with, or 0.
    ReadIntegerOrZero = "READ_INT_OR_ZERO";
    /// `address → success`: stores the next word in four bytes, if it is a 32-bit integer.
    ScanInteger = "SCAN_INT";
    /// `address → success`: stores the next word as a double, if it is a decimal number.
    ScanDouble = "SCAN_DOUBLE";
    /// `left right → order` of two zero-terminated strings: -1, 0 or 1.
    CompareText = "COMPARE_TEXT";
    /// `address bytes →`: sets memory to zero.
    Clear = "CLEAR";
    /// `target source bytes →`: copies memory.
    Copy = "COPY";
}

impl SystemCall {
    /// Whether `profile` has this call.
    pub fn is_in(self, profile: Profile) -> bool {
        profile == Profile::Wide || self as u8 <= SystemCall::Free as u8
    }

    pub(crate) fn from_number(number: i64, profile: Profile) -> Option<SystemCall> {
        Self::ALL.get(usize::try_from(number).ok()?).copied().filter(|call| call.is_in(profile))
    }
}

impl fmt::Display for SystemCall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
