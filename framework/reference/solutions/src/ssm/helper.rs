//! The helpers that classic code can call, for what the machine has no instruction.
//! Their code is in `classic_library.rs`.
//!
//! Source: the manual's page on the IR, whose operators and routines they supply.

macro_rules! helpers {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $parameters:literal;)*) => {
        /// A function of the library. One that has nothing to give leaves a dummy result.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Helper {
            $($(#[$doc])* $variant,)*
        }

        impl Helper {
            /// Every helper.
            pub const ALL: &[Helper] = &[$(Helper::$variant),*];

            /// Its label, without the leading `$$`.
            pub fn name(self) -> &'static str {
                match self { $(Helper::$variant => $name),* }
            }

            /// How many operands a call takes.
            pub fn parameter_count(self) -> usize {
                match self { $(Helper::$variant => $parameters),* }
            }
        }
    };
}

helpers! {
    /// `x y → x<y`
    Less = "less", 2;
    /// `x y → x<y`, with both read as unsigned.
    Below = "below", 2;
    /// `x y → x/y`, or halts if `y` is zero.
    Divide = "divide", 2;
    /// `x y → x%y`, or halts if `y` is zero.
    Remainder = "remainder", 2;
    /// `x y →` the upper word of the product.
    MulHigh = "mul_high", 2;
    /// `x y → x&y`
    And = "and", 2;
    /// `x y → x|y`
    Or = "or", 2;
    /// `x y → x^y`
    Xor = "xor", 2;
    /// `n → 2^n`, with `n` modulo 32.
    Power = "power", 1;
    /// `x 2^n → x>>n`
    HighBits = "high_bits", 2;
    /// `x 2^n →` the low `n` bits of `x`.
    LowBits = "low_bits", 2;
    /// `bytes → address` of so many zeroed bytes of heap, or 0.
    Allocate = "allocate", 1;
    /// `address bytes → dummy`
    Clear = "clear", 2;
    /// `target source bytes → dummy`
    Copy = "copy", 3;
    /// `address most → dummy`: prints the bytes before the first zero.
    PrintChars = "print_chars", 2;
    /// `left right →` -1, 0 or 1.
    CompareStrings = "compare_strings", 2;
    /// `address → success`
    Read = "read", 1;
    /// `→` the number that the next word of input starts with, or 0.
    ReadOrZero = "read_or_zero", 0;
    /// `byte →` 0 if it is white space.
    NotSpace = "not_space", 1;
}
