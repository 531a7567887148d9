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

mod codes;
mod cursor;
mod parse;
mod parse_function;
mod print;
mod symbols;
mod words;

pub use parse::{parse, parse_verified};
pub use print::Printer;
