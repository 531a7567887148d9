//! What a course is made from: handouts, tests, hidden tests and the solutions' source.
//!
//! This is the only crate that embeds them, and the binary for students is built without it.
//! A [`Request`] and an instructor's course decide an assignment's settings. [`gather`] finds
//! its tests, and [`for_grading`] gives the grader those that count.

pub mod embedded;
mod generated;
mod groups;
mod plan;
mod programs;
mod released;

pub use plan::{Request, dialect_of, revised};
pub use programs::{TestFile, for_grading, gather, unannounced_refusals};
pub use released::released_skeletons;
