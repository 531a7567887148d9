//! An assignment repository's files, and its record of what was handed out.
//!
//! `framework_scaffold` writes repositories and `framework_grade` reads them. This crate is
//! what the two must agree on. It embeds nothing, so the binary for students has it too.

mod files;
mod record;
mod skeleton;
mod stage_files;

pub use files::{Files, is_executable, set_mode, write_all};
pub use record::{Digests, Edition, Record, digests};
pub use skeleton::Skeleton;
pub use stage_files::StageFiles;
