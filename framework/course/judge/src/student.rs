//! A student's compiler: building it, and running one stage of it as a process.

mod build;
mod cargo;
mod commands;
mod freshness;
mod rustc;

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use framework_pipeline::{Outcome, ReadError, Stage};
use framework_sandbox::{Finished, Job, Sandbox, Termination};
use framework_syntax::Source;

pub use self::build::BuildOptions;
use self::build::Built;
use self::commands::{is_students, printed_by, with_short_paths};
use crate::{Assignment, Failure, FailureKind, Limits, text};

const PRINTED_LINES: usize = 200;

/// The stages of one student's compiler, each built or known not to build.
#[derive(Clone)]
pub struct StudentCompiler {
    pub(crate) assignment: Assignment,
    folder: PathBuf,
    built: Built,
    environment: Vec<(String, OsString)>,
}

/// One run of one stage.
pub(crate) struct StageRun {
    pub(crate) outcome: Result<Outcome, Failure>,
    /// What the process printed, cut short.
    pub(crate) printed: String,
}

impl StudentCompiler {
    /// Builds `stages` by the rules of `assignment`. A mistake in the student's files is no
    /// error here: it fails the tests of the stages that it is in.
    pub fn build(
        assignment: &Assignment,
        stages: &[Stage],
        options: &BuildOptions<'_>,
    ) -> Result<StudentCompiler> {
        stages.iter().try_for_each(|&stage| assignment.require(stage))?;
        let options = BuildOptions {
            folder: &std::path::absolute(options.folder)?,
            target: std::path::absolute(&options.target)?,
            ..*options
        };
        let limits = assignment.settings.limits.for_build();
        let built = match &assignment.settings.commands {
            _ if stages.is_empty() => Built::default(),
            Some(commands) => commands::build(commands, stages, &options, limits)?,
            None => cargo::build(stages, &options, limits)?,
        };
        let folder = options.folder.to_owned();
        Ok(StudentCompiler {
            assignment: assignment.clone(),
            folder,
            built,
            environment: Vec::new(),
        })
    }

    /// The same compiler, whose stages run with one more environment variable.
    pub fn with_variable(mut self, name: &str, value: impl Into<OsString>) -> StudentCompiler {
        self.environment.push((name.to_owned(), value.into()));
        self
    }

    /// The errors that keep `stage` from building.
    pub fn build_error(&self, stage: Stage) -> Option<&str> {
        self.built.stages.get(&stage)?.as_ref().err().map(String::as_str)
    }

    /// rustc's errors as it gave them, with their places.
    pub fn rustc_errors(&self) -> &[cargo_metadata::diagnostic::Diagnostic] {
        &self.built.rustc_errors
    }

    /// rustc's warnings about the student's files.
    pub fn warnings(&self) -> &[String] {
        &self.built.warnings
    }

    pub(crate) fn run(
        &self,
        stage: Stage,
        input_file: &str,
        source: &Source,
        limits: &Limits,
        sandbox: &Sandbox,
    ) -> Result<StageRun> {
        let unstarted = |kind, reason| {
            Ok(StageRun { outcome: Err(Failure::new(kind, reason)), printed: String::new() })
        };
        let command = self.built.stages.get(&stage);
        let Ok(command) = command.with_context(|| format!("the {stage} stage was not built"))?
        else {
            return unstarted(
                FailureKind::BuildFailed,
                format!("the {stage} stage does not build"),
            );
        };
        let scratch = sandbox.scratch_folder().context("cannot make a temporary folder")?;
        let (input, output) = (scratch.path().join("input"), scratch.path().join("output"));
        fs::write(&input, input_file).context("cannot write a temporary file")?;
        let job = Job::new(&command[0])
            .arguments(&command[1..])
            .argument(stage.name())
            .arguments([&input, &output])
            .folder(&self.folder)
            .variable("TMPDIR", scratch.path())
            .write(scratch.path())
            .limits(limits.for_compiler(stage));
        let job = self.environment.iter().fold(job, |job, (name, value)| job.variable(name, value));
        let is_cargo_built = self.assignment.settings.commands.is_none();
        let job = job.execute(if is_cargo_built { Path::new(&command[0]) } else { &self.folder });
        let finished = match sandbox.run(&job) {
            Err(error) if !is_cargo_built && is_students(&command[0], &self.folder, &error) => {
                let name = Path::new(&command[0]).strip_prefix(&self.folder)?.display();
                return unstarted(FailureKind::Crashed, format!("cannot run {name}: {error}"));
            }
            finished => finished.with_context(|| format!("cannot run {}", command[0].display()))?,
        };
        let printed = text::first_lines(&printed_by(&finished, &self.folder), PRINTED_LINES);
        let outcome = match written(&finished, &output, &self.folder)? {
            Ok(text) => {
                self.assignment.language.read_artifact(stage, &text, source).map_err(unreadable)
            }
            Err(failure) => Err(failure),
        };
        Ok(StageRun { outcome, printed })
    }
}

/// The text of the output file of a process that ended well.
fn written(finished: &Finished, output: &Path, folder: &Path) -> Result<Result<String, Failure>> {
    const LARGEST_ARTIFACT: u64 = 256 << 20;
    if !finished.succeeded() {
        return Ok(Err(bad_ending(finished, folder)));
    }
    let malformed = |reason: &str| Ok(Err(Failure::new(FailureKind::Malformed, reason)));
    // A link could lead to a file that only we may read, and a pipe would never end.
    match fs::symlink_metadata(output) {
        Ok(file) if file.is_file() && file.len() > LARGEST_ARTIFACT => {
            return malformed("the output file is too large");
        }
        Ok(file) if file.is_file() => {}
        Ok(_) => return malformed("the output is not a plain file"),
        Err(_) => return malformed("your compiler wrote no output file"),
    }
    match fs::read(output).map(String::from_utf8) {
        Ok(Ok(text)) => Ok(Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))),
        Ok(Err(_)) => malformed("the output file is not UTF-8"),
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            malformed("the output file may not be read")
        }
        Err(error) => Err(error).context("cannot read a temporary file"),
    }
}

fn bad_ending(finished: &Finished, folder: &Path) -> Failure {
    const LAST_WORDS: usize = 8;
    let stderr = with_short_paths(&finished.stderr, folder);
    let ending = format!("your compiler {}", finished.ending);
    let (kind, advice) = match finished.ending {
        Termination::OutOfCpuTime | Termination::OutOfWallTime => {
            (FailureKind::OutOfTime, "; look for a loop that is never left".to_owned())
        }
        Termination::OutOfMemory | Termination::TooManyProcesses => {
            (FailureKind::OutOfMemory, String::new())
        }
        Termination::TooMuchOutput => (FailureKind::TooMuchOutput, String::new()),
        _ if stderr.contains("has overflowed its stack") => {
            let reason = "your compiler overflowed its stack; look for a recursion without end";
            return Failure::new(FailureKind::Crashed, reason);
        }
        _ => {
            let lines: Vec<&str> = stderr.lines().collect();
            let last = lines[lines.len().saturating_sub(LAST_WORDS)..].join("\n");
            (FailureKind::Crashed, format!("\n{last}"))
        }
    };
    Failure::new(kind, format!("{ending}{advice}")).identified_by(ending)
}

fn unreadable(error: ReadError) -> Failure {
    let (kind, cause) = match &error {
        ReadError::Unfinished { message, .. } => (FailureKind::Unfinished, message),
        ReadError::Panicked { message, .. } => (FailureKind::Panicked, message),
        ReadError::InvalidIr(reason) => (FailureKind::InvalidCode, reason),
        ReadError::Malformed(reason) => (FailureKind::Malformed, reason),
    };
    Failure::new(kind, error.to_string()).identified_by(cause)
}
