//! Measures an assignment's tests by mutation testing.
//!
//! A *mutant* is the model answer with one mistake planted in the part that students write.
//! An [`Audit`] puts every test to the mutants of a stage. For each mutant that no test
//! catches, it looks for a program that proves it wrong, and reduces that program.
//!
//! `lexer`, `grammar` and `rust` make and run mutants. `hunt` judges them, and `proof` finds
//! the new tests. Nothing here knows a dialect, and the result is the same on every run.

mod audit;
mod grammar;
mod hunt;
mod lexer;
mod model;
mod mutant;
mod proof;
mod report;
mod rust;
mod save;
mod variations;

pub use audit::Audit;
pub use model::ModelAnswer;
pub use report::StageAudit;
