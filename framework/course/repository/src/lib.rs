//! An assignment repository's files, and its record of what was handed out.
//!
//! `framework new` writes repositories, and `test` and `grade` read them. This crate is what
//! they must agree on. It embeds nothing, so the binary for students has it too.

mod files;
mod given;
mod record;
mod skeleton;
mod stage_files;
mod working_copy;

pub use files::{Files, is_executable, set_mode, with_plain_line_ends, write_all};
pub use given::{Originals, given_files, listed, paths_in_commands};
pub use record::{Digests, Edition, Record, digests};
pub use skeleton::Skeleton;
pub use stage_files::StageFiles;
pub use working_copy::working_copy;
