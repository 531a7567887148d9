//! `framework diff`

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use framework_judge::Annotations;
use framework_judge::{Assignment, Attempt, Case, Judge, Transcript, Verdict, diff};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;

use crate::program::read_source;
use crate::{Dialects, Status, assignment, terminal};

/// Compare what your stage makes of a program with the reference, or two repositories
#[derive(Args)]
#[command(after_help = "Example:\n  framework diff --stage parser tests/precedence/a_test.mod")]
pub(crate) struct Diff {
    /// The program
    file: PathBuf,
    /// The stage. Where it makes code, what the code does is compared
    #[arg(long)]
    stage: Stage,
    /// Compare the code itself, which may differ and still be right
    #[arg(long)]
    code: bool,
    /// The program's standard input; by default what its `input` annotations say
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The repository to use in place of the reference
    #[arg(long, value_name = "DIR", requires = "right")]
    left: Option<PathBuf>,
    /// The repository to use in place of yours
    #[arg(long, value_name = "DIR", requires = "left")]
    right: Option<PathBuf>,
}

impl Diff {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        match (&self.left, &self.right) {
            (Some(left), Some(right)) => self.between_repositories([left, right], dialects),
            _ => self.against_reference(dialects),
        }
    }

    fn against_reference(&self, dialects: Dialects) -> Result<Status> {
        let assignment = assignment::near(&self.file, dialects)?
            .context("this is not inside an assignment; go into one, or give --left and --right")?;
        let case = self.case(&assignment)?;
        let attempt = self.attempt(&assignment, &case)?;
        let reference = self.code.then(|| case.reference_artifact()).flatten();
        let reference = reference.unwrap_or_else(|| case.transcript());
        let differs = match self.compared(&attempt) {
            Some(yours) if self.code || attempt.verdict != Verdict::Passed => {
                show(("reference", &reference), ("yours", yours))?
            }
            _ => false,
        };
        match attempt.verdict.failure() {
            Some(failure) => terminal::print(format!("{failure}\n"))?,
            None if differs => terminal::print("This differs, and is right too.\n")?,
            None => terminal::print("no difference\n")?,
        }
        let is_same = attempt.verdict == Verdict::Passed && !differs;
        Ok(if is_same { Status::Success } else { Status::Failure })
    }

    fn between_repositories(&self, folders: [&Path; 2], dialects: Dialects) -> Result<Status> {
        let [left, right] = folders.map(|folder| Assignment::load(folder, dialects));
        let (left, right) = (left?, right?);
        let [left_name, right_name] = folders.map(|folder| folder.display().to_string());
        if left.settings.dialect != right.settings.dialect {
            bail!("{left_name} and {right_name} are for different languages");
        }
        let side = |assignment, name: &str| -> Result<Option<Transcript>> {
            let attempt = self.attempt(assignment, &self.case(assignment)?)?;
            if let (None, Some(failure)) = (self.compared(&attempt), attempt.verdict.failure()) {
                terminal::print(format!("{name}: {failure}\n"))?;
            }
            Ok(self.compared(&attempt).cloned())
        };
        let (Some(left), Some(right)) = (side(&left, &left_name)?, side(&right, &right_name)?)
        else {
            return Ok(Status::Failure);
        };
        if show((&left_name, &left), (&right_name, &right))? {
            return Ok(Status::Failure);
        }
        terminal::print("no difference\n")?;
        Ok(Status::Success)
    }

    fn case(&self, assignment: &Assignment) -> Result<Case> {
        assignment.require(self.stage)?;
        let source = read_source(&self.file)?;
        let input = match &self.input {
            Some(path) => fs::read(path).context(format!("cannot read {}", path.display()))?,
            None => Annotations::read(&source).map_err(|mistake| anyhow!(mistake))?.input,
        };
        Case::prepare(assignment, self.stage, &source, &input).map_err(|reason| {
            let (file, stage) = (source.name(), self.stage);
            terminal::error(format_args!("{file} cannot test the {stage} stage: {reason}"));
            Status::Failure.into()
        })
    }

    fn attempt(&self, assignment: &Assignment, case: &Case) -> Result<Attempt> {
        let compiler = assignment::build_or_stop(assignment, &[self.stage])?;
        let attempt = Judge::new(Sandbox::unconfined()).attempt(case, &compiler)?;
        if let Verdict::Skipped { reason } = &attempt.verdict {
            bail!("{reason}");
        }
        if !attempt.printed.is_empty() {
            terminal::say(&attempt.printed);
        }
        Ok(attempt)
    }

    fn compared<'a>(&self, attempt: &'a Attempt) -> Option<&'a Transcript> {
        attempt.artifact.as_ref().filter(|_| self.code).or(attempt.transcript.as_ref())
    }
}

/// Prints how two transcripts differ, and says whether they do.
fn show(left: (&str, &Transcript), right: (&str, &Transcript)) -> Result<bool> {
    let text = diff(left, right, terminal::colour_of(&io::stdout()));
    text.as_ref().map(terminal::print).transpose()?;
    Ok(text.is_some())
}
