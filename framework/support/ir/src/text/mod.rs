//! The IR as text, which the book's page on the IR describes.
//!
//! ```text
//! ir 1
//! source "twice.mod"
//!
//! function @main() {
//! start:
//!     %twice: i32 = mul 21, 2     !3
//!     call print_i32(%twice)      !3
//!     return
//! }
//! ```

mod cursor;
mod parse;
mod parse_function;
mod print;
mod words;

pub use parse::{parse, parse_verified};
pub use print::Printer;

/// The number on the first line. It changes when older text would be misread.
const VERSION: u32 = 1;

framework_syntax::codes! {
    /// The text is not in the IR's text form.
    MALFORMED = "malformed-ir";
    /// The IR breaks one of the verifier's rules.
    INVALID = "invalid-ir";
}
