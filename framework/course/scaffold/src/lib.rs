//! Generates and updates assignment repositories.
//!
//! The solutions, handouts and tests come from `framework_materials`. This crate cuts the
//! skeletons from the solutions, and lays everything out as a repository. The binary for
//! students is built without it.

mod create;
mod cut;
mod generate;
mod handout;
mod items;
mod manifests;
mod modules;
mod pages;
mod rust;
mod template;
mod update;

pub use create::create;
pub use framework_repository::Edition;
pub use generate::{skeleton, solution};
pub use update::{Change, update};
