//! Finds and shrinks programs on which a compiler is wrong.
//!
//! `framework_cases` makes the programs for a stage, and [`reduce()`] shrinks one for as long
//! as the caller's test still fails on it. Neither knows a dialect or starts a process.
//! A [`Trial`] is that test for a student's stage, and [`References`] for our own engines.

mod reduce;
mod references;
mod trial;

pub use reduce::reduce;
pub use references::{Disagreement, References};
pub use trial::{Finding, Trial};
