//! Assignments: their settings, building a student's compiler, judging it and marking it.
//!
//! An [`Assignment`] has [`Test`]s. The reference turns a program and a stage into a
//! [`Case`], and all of an assignment's cases are an [`Exam`], which serves a whole class.
//! A [`Judge`] puts cases to a [`StudentCompiler`] and gives a [`Verdict`] on each.
//!
//! Whatever a student's code does is a [`Failure`]. An `Err` is always a fault of the
//! machine, the settings or this crate, and must never be recorded as a mark.
//!
//! Call everything on a [deep stack](framework_pipeline::with_deep_stack).

mod annotations;
mod assignment;
mod blank;
mod case;
mod course;
mod diff;
mod exam;
mod files;
mod groups;
mod hints;
mod judge;
mod limits;
mod mine;
mod report;
mod settings_file;
mod show;
mod stage_files;
mod student;
mod test;
mod text;
mod verdict;

pub use annotations::{Annotations, Expected};
pub use assignment::{Assignment, Commands, Crate, MarkedGroup, Settings};
pub use case::{Case, Unsuitable};
pub use course::{Course, GeneratedTests, Implementation, OwnGroup, OwnTests};
pub use diff::{Transcript, diff};
pub use exam::{Exam, Question};
pub use files::{digest, files_under};
pub use groups::{Group, GroupsFile, Suite};
pub use hints::Hints;
pub use judge::{Attempt, Judge};
pub use limits::Limits;
pub use mine::Mine;
pub use report::{GroupMarks, Report, StageMarks, TestResult};
pub use show::Detail;
pub use stage_files::stage_paths;
pub use student::{BuildOptions, StudentCompiler};
pub use test::{Test, Visibility};
pub use verdict::{Failure, FailureKind, Verdict};
