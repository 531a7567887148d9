//! `framework check`

use anyhow::Result;
use clap::Args;
use framework_compiler::Level;
use framework_pipeline::Stage;

use crate::program::ProgramArguments;
use crate::{Dialects, Status};

/// Report a program's errors and warnings
#[derive(Args)]
#[command(after_help = "Example:\n  framework check gcd.mod")]
pub(crate) struct Check {
    #[command(flatten)]
    program: ProgramArguments,
}

impl Check {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        self.program.load(dialects, Level::O0, None)?.artifact(Stage::Checker)?;
        Ok(Status::Success)
    }
}
