//! Random programs that are a fair test of one stage.
//!
//! [`Cases`] makes them from a dialect's lexer, grammar and generator, and keeps those whose
//! [`Standing`] with the reference is right. Both `framework fuzz` and a course's generated
//! hidden tests use them. A seed must give the same program in every release, because a
//! course keeps only the seed of its hidden tests.

mod cases;
mod lexemes;
mod sentences;
mod standing;

pub use cases::Cases;
pub use lexemes::Lexemes;
pub use standing::{OUTPUT_BYTES, Standing, input_of};
