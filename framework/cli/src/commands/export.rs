//! `framework export`

use std::env;
use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use framework_grade::{BinaryKind, Platform};

use crate::kit::{SandboxOptions, TestOptions};
use crate::{Dialects, Status, terminal};

/// By this text in the executable, a public export knows whether it may carry it.
const EDITION: &str = if cfg!(feature = "instructor") {
    BinaryKind::Instructor.mark()
} else {
    BinaryKind::Student.mark()
};

/// Pack an assignment's grader for Gradescope, Autolab or Classroom 50
#[derive(Args)]
#[command(after_help = "Example:\n  framework export gradescope --assignment hw2 -o hw2.zip")]
pub(crate) struct Export {
    /// gradescope, autolab or classroom50
    platform: Platform,
    /// The repository that was handed out, or its solution
    #[arg(long, value_name = "DIR")]
    assignment: PathBuf,
    /// The zip to make for Gradescope, or the folder for the others
    #[arg(short, long = "out", value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    tests: TestOptions,
    /// The `framework` for Linux to pack, if not this one; classroom50 needs the students' build
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    #[command(flatten)]
    sandbox: SandboxOptions,
}

impl Export {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        // Keeps the linker from dropping it.
        black_box(EDITION);
        let kit = self.tests.kit(&self.assignment, dialects)?;
        let binary = self.binary.map_or_else(env::current_exe, Ok);
        let binary = binary.context("cannot find this executable; name it with --binary")?;
        let SandboxOptions { no_sandbox, allow } = self.sandbox;
        let allowed = allow.iter().map(|path| format!("--allow={}", path.display()));
        let options: Vec<String> =
            allowed.chain(no_sandbox.then(|| "--no-sandbox".into())).collect();
        framework_grade::export(self.platform, &kit, &binary, &options, &self.output)?;
        let next = match self.platform {
            Platform::Gradescope => "Upload it as the assignment's autograder.",
            Platform::Autolab => "Upload its two files, and add a problem named after each stage.",
            Platform::Classroom50 => {
                "Commit it as CLASSROOM/autograders/ASSIGNMENT. It has no hidden test."
            }
        };
        terminal::print(format!("Made {}. {next}\n", self.output.display()))?;
        Ok(Status::Success)
    }
}
