//! `framework reduce`, which is also how `framework fuzz` ends.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use framework_fuzz::{Disagreement, Finding, References, Trial};
use framework_judge::Annotations;
use framework_judge::{Assignment, Test};
use framework_native::Toolchain;
use framework_pipeline::Stage;
use framework_syntax::{Source, count, either};

use crate::program::{dialect_named, dialect_of_file, read_source};
use crate::terminal::Progress;
use crate::{Dialects, Status, assignment, terminal};

/// After this long the best so far is shown. Only a stage that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(180);

/// Shrink a program on which your stage is wrong
#[derive(Args)]
#[command(after_help = "Example:\n  framework reduce --stage ir tests/programs/sort.mod --save")]
pub(crate) struct Reduce {
    /// The program, which is left as it is
    file: PathBuf,
    #[command(flatten)]
    subject: Subject,
}

/// What is under test, and what becomes of a program that fails.
#[derive(Args)]
pub(super) struct Subject {
    /// Your stage. An assignment with only one needs none
    #[arg(long)]
    stage: Option<Stage>,
    /// Keep the failing program as a new test in tests/own
    #[arg(long)]
    save: bool,
    /// Test the reference instead, outside any assignment: its engines must agree at both levels
    #[arg(long, conflicts_with_all = ["stage", "save"])]
    pub(super) references: bool,
    /// With --references, the language
    #[arg(long, value_name = "NAME", requires = "references")]
    pub(super) dialect: Option<String>,
}

impl Reduce {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let source = read_source(&self.file)?;
        Annotations::read(&source).map_err(|mistake| anyhow!(mistake))?;
        if self.subject.references {
            return self.reduce_for_references(&source, dialects);
        }
        let assignment = assignment::near(&self.file, dialects)?.context(
            "this is not inside an assignment; go to the folder that has assignment.toml",
        )?;
        let (file, stage) = (source.name(), self.subject.stage_in(&assignment)?);
        let trial = Subject::trial(&assignment, stage)?;
        match trial.try_program(&source)? {
            Err(reason) => {
                terminal::error(format_args!("{file} cannot test the {stage} stage: {reason}"));
                Ok(Status::Failure)
            }
            Ok(None) => {
                bail!("your {stage} stage is right on {file}, so there is nothing to reduce")
            }
            Ok(Some(finding)) => {
                self.subject.report(&assignment, stage, &Subject::reduced(&trial, finding)?)?;
                Ok(Status::Success)
            }
        }
    }

    fn reduce_for_references(&self, source: &Source, dialects: Dialects) -> Result<Status> {
        let language = match &self.subject.dialect {
            Some(name) => dialect_named(dialects, name)?,
            None => dialect_of_file(dialects, &self.file, source)?,
        };
        let toolchain = native_toolchain();
        let references = References::new(language, toolchain.as_ref());
        let Some((_, disagreement)) = references.compare(std::slice::from_ref(source))? else {
            bail!("the engines agree on {}, so there is nothing to reduce", source.name());
        };
        reduce_disagreement(&references, source, disagreement)?;
        Ok(Status::Success)
    }
}

impl Subject {
    pub(super) fn stage_in(&self, assignment: &Assignment) -> Result<Stage> {
        match (self.stage, &assignment.settings.stages[..]) {
            (Some(stage), _) => assignment.require(stage).map(|()| stage),
            (None, &[only]) => Ok(only),
            (None, stages) => {
                let flags: Vec<_> = stages.iter().map(|it| format!("`--stage {it}`")).collect();
                bail!("this assignment has several stages; add {}", either(&flags))
            }
        }
    }

    pub(super) fn trial(assignment: &Assignment, stage: Stage) -> Result<Trial> {
        Trial::new(assignment, stage, assignment::build_or_stop(assignment, &[stage])?)
    }

    pub(super) fn reduced(trial: &Trial, finding: Finding) -> Result<Finding> {
        let (progress, start) = (Progress, Instant::now());
        let reduced = trial.reduce(finding, &mut |best| {
            progress.show(format_args!("reducing: {}", count(best.text().lines().count(), "line")));
            start.elapsed() < PATIENCE
        });
        drop(progress);
        if start.elapsed() >= PATIENCE {
            terminal::say("Time is up. `framework reduce` may get this program smaller still.");
        }
        reduced
    }

    /// The program goes to standard output by itself, so that it can be redirected.
    pub(super) fn report(
        &self,
        assignment: &Assignment,
        stage: Stage,
        Finding { source, failure }: &Finding,
    ) -> Result<Status> {
        // Saving comes first, so that a closed pipe loses nothing.
        let saved = self.save.then(|| save(assignment, stage, source.text())).transpose();
        terminal::print(source.text())?;
        let place = failure.line.map_or_else(String::new, |line| format!("line {line}: "));
        terminal::say(format_args!("\n{place}{failure}"));
        terminal::say(match saved? {
            Some(path) => {
                format!("saved as {path}\nsee more: framework diff --stage {stage} {path}")
            }
            None => "To keep this program as a test, add --save.".to_owned(),
        });
        Ok(Status::Failure)
    }
}

/// Writes `text` to a new file among the student's own tests, unless one of those holds
/// it already. Gives the path from the repository's root.
fn save(assignment: &Assignment, stage: Stage, text: &str) -> Result<String> {
    let folder = format!("tests/{}", Test::OWN_GROUP);
    fs::create_dir_all(assignment.folder.join(&folder)).context(format!("cannot make {folder}"))?;
    let mut number = 0;
    loop {
        number += 1;
        let name = format!("{folder}/{stage}_{number}.{}", assignment.language.info().extension);
        let path = assignment.folder.join(&name);
        match File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                if fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
                    return Ok(name);
                }
            }
            written => return written.context(format!("cannot write {name}")).map(|()| name),
        }
    }
}

/// The C compiler, or a word on what is left out without one.
pub(super) fn native_toolchain() -> Option<Toolchain> {
    Toolchain::find().inspect_err(|why| terminal::say(format_args!("x86 is left out: {why}"))).ok()
}

pub(super) fn reduce_disagreement(
    references: &References<'_>,
    source: &Source,
    disagreement: Disagreement,
) -> Result<()> {
    let (text, disagreement) = references.reduce(source, disagreement)?;
    terminal::print(text)?;
    terminal::say(format_args!("\n{disagreement}"));
    Ok(())
}
