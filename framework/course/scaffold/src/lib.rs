//! Generates and updates assignment repositories.
//!
//! This is the only crate that embeds anything: the reference solutions, the support
//! crates, the handouts, and the tests, hidden ones included. The binary for students
//! is built without it.

mod create;
mod cut;
mod generated;
mod handout;
mod manifests;
mod materials;
mod modules;
mod plan;
mod programs;
mod repository;
mod rust;
mod template;
mod update;

pub use create::create;
pub use cut::Edition;
pub use plan::{Request, dialect_of};
pub use programs::for_grading;
pub use repository::skeleton;
pub use update::{Change, update};
