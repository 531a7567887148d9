//! `framework build`

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Args;
use framework_compiler::Level;
use framework_native::Toolchain;
use framework_pipeline::Stage;

use crate::program::{LevelArgument, Program, ProgramArguments};
use crate::{Dialects, Status, terminal};

/// Compile a program to an x86-64 executable
#[derive(Args)]
#[command(after_help = "Example:\n  framework build gcd.mod -o gcd")]
pub(crate) struct Build {
    #[command(flatten)]
    program: ProgramArguments,
    /// The executable to write
    #[arg(short, long, value_name = "EXECUTABLE")]
    output: PathBuf,
    #[command(flatten)]
    level: LevelArgument,
}

impl Build {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        terminal::refuse_to_overwrite(&self.program.file, &self.output)?;
        link(&self.program.load(dialects, self.level.or(Level::O1), None)?, &self.output)?;
        Ok(Status::Success)
    }
}

pub(super) fn link(program: &Program, executable: &Path) -> Result<()> {
    let assembly = program.assembly(Stage::X86)?;
    let toolchain = Toolchain::find()
        .map_err(|reason| anyhow!("{reason}; `framework run --on ssm` needs no other tool"))?;
    Ok(toolchain.link(&assembly, executable)?)
}
