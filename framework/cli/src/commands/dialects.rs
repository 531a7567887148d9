//! `framework dialects`

use anyhow::Result;
use clap::Args;
use framework_pipeline::DialectInfo;

use crate::{Dialects, Status, terminal};

/// List the languages
#[derive(Args)]
#[command(after_help = "Example:\n  framework dialects")]
pub(crate) struct List {}

impl List {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        for language in dialects {
            let DialectInfo { name, title, course, extension, .. } = language.info();
            terminal::print(format!("{name:<8} .{extension:<5} {title:<12} {course}\n"))?;
        }
        Ok(Status::Success)
    }
}
