//! The build-time half of the grmtools glue: reads `.l` and `.y` files, explains
//! what is wrong with them, and turns them into Rust.

mod actions;
mod automaton;
mod build;
pub mod codes;
mod conflicts;
mod grammar_file;
mod lexer_file;
mod tables;

pub use build::build;
pub use grammar_file::{GrammarFile, RuleSets};
pub use lexer_file::LexerFile;
