//! Grades a class: takes submissions in, judges them confined, and writes marks and feedback.
//!
//! A [`Class`] is who handed in what, and a [`Kit`] is what they are marked against.
//! [`grade`] lays each submission over a clean copy and has `framework_judge` judge it.
//! The [`Results`] are written as tables and pages. [`export`] packs a kit for a platform
//! that grades by itself.
//!
//! Call everything on a [deep stack](framework_pipeline::with_deep_stack).

mod cargo;
mod event;
mod export;
mod files;
mod intake;
mod kit;
mod marks;
mod report;
mod run;
mod shard;
mod skeletons;
mod store;
mod workshop;

pub use event::Event;
pub use export::{BinaryKind, Platform, export};
pub use intake::Class;
pub use kit::Kit;
pub use marks::Results;
pub use run::{GradingOptions, Protection, grade};
pub use shard::Shard;
