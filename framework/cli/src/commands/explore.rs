//! `framework explore`

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use framework_compiler::Level;
use framework_explore::{MAX_EXPLORED_BYTES, OwnOutcome};
use framework_judge::Annotations;
use framework_ssm::Profile;

use crate::program::{LevelArgument, Program, ProgramArguments};
use crate::{Dialects, Status, terminal};

/// Write one web page that shows every stage of a program, and a run of it
#[derive(Args)]
#[command(after_help = "Example:\n  framework explore gcd.mod -o gcd.html")]
pub(crate) struct Explore {
    #[command(flatten)]
    program: ProgramArguments,
    /// The page to write; by default it goes to standard output
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    /// What the recorded run reads; by default the program's `input` annotations
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    level: LevelArgument,
    /// The stack machine: wide or classic [default: the assignment's, or wide]
    #[arg(long)]
    profile: Option<Profile>,
}

impl Explore {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let mut program = self.program.load(dialects, self.level.or(Level::O0), self.profile)?;
        if program.source.text().len() > MAX_EXPLORED_BYTES {
            bail!(
                "a page holds programs of up to {} kB; use `framework emit` for longer ones",
                MAX_EXPLORED_BYTES / 1000
            );
        }
        let input = match &self.input {
            Some(path) => {
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?
            }
            None => Annotations::read(&program.source)
                .map(|annotations| annotations.input)
                .unwrap_or_default(),
        };
        let attempts = attempts(&mut program)?;
        let (page, is_accepted) =
            framework_explore::page(&program.compiler, &program.source, &input, &attempts);
        terminal::deliver(page, &self.program.file, self.output.as_deref())?;
        if !is_accepted {
            terminal::say(
                "The program was refused. The page shows why, and the stages before that.",
            );
        }
        Ok(if is_accepted { Status::Success } else { Status::Failure })
    }
}

/// Runs each of the student's stages alone on the reference's input, so that one's mistake
/// does not show as another's.
fn attempts(program: &mut Program) -> Result<Vec<OwnOutcome>> {
    let Some(mine) = &mut program.mine else { return Ok(Vec::new()) };
    let mut attempts = Vec::new();
    for stage in std::mem::take(&mut mine.stages) {
        mine.stages = vec![stage];
        let outcome = mine.compile(&program.compiler, &program.source, stage, |_, _| {})?;
        attempts.push((stage, outcome.map_err(|failure| failure.to_string())));
    }
    Ok(attempts)
}
