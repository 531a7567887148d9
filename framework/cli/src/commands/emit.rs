//! `framework emit`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use framework_compiler::Level;
use framework_pipeline::{ArtifactFile, Stage};
use framework_ssm::Profile;

use crate::program::{LevelArgument, ProgramArguments};
use crate::{Dialects, Status, terminal};

/// Print what a stage makes of a program
#[derive(Args)]
#[command(after_help = "Example:\n  framework emit gcd.mod --stage parser")]
pub(crate) struct Emit {
    #[command(flatten)]
    program: ProgramArguments,
    /// lexer, parser, checker, interpreter, ir, opt, ssm, x86 or regalloc
    #[arg(long)]
    stage: Stage,
    /// Write the artifact's file, as the next stage reads it
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    level: LevelArgument,
    /// The stack machine to aim at: wide or classic
    #[arg(long, default_value_t)]
    profile: Profile,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Emit {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let level = self.level.or(Level::O0);
        let program = self.program.load(dialects, level, self.profile)?;
        let stage =
            if (self.stage, level) == (Stage::Ir, Level::O1) { Stage::Opt } else { self.stage };
        let outcome = program.outcome(stage)?;
        let text = match &outcome.artifact {
            artifact if self.json => {
                let dialect = program.compiler.language.info().name;
                let file =
                    ArtifactFile { dialect, stage, profile: self.profile, source: &program.source };
                file.write(artifact.as_ref(), &outcome.diagnostics)
            }
            Some(artifact) => artifact.display(&program.source),
            None => return Ok(Status::Failure),
        };
        terminal::deliver(text, &self.program.file, self.output.as_deref())?;
        Ok(if outcome.artifact.is_some() { Status::Success } else { Status::Failure })
    }
}
