//! The assignment that a command is run in: finding it, and building its stages.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result};
use framework_judge::{Assignment, BuildOptions, StudentCompiler};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;
use framework_ssm::Profile;

use crate::{Dialects, Status, terminal};

/// The assignment around the working folder, or else around `file`.
pub(crate) fn near(file: &Path, dialects: Dialects) -> Result<Option<Assignment>> {
    match Assignment::around(Path::new("."), dialects)? {
        None => Assignment::around(file, dialects),
        found => Ok(found),
    }
}

/// The assignment around the working folder, which there must be.
pub(crate) fn current(dialects: Dialects) -> Result<Assignment> {
    Assignment::around(Path::new("."), dialects)?
        .context("this is not inside an assignment; go to the folder that has assignment.toml")
}

/// The stack machine that commands use inside `assignment`: the one that its tests use.
pub(crate) fn profile(assignment: &Assignment) -> Profile {
    let settings = &assignment.settings;
    if settings.stages.contains(&Stage::Ssm) { settings.profile } else { Profile::default() }
}

/// Builds the user's own `stages`.
pub(crate) fn build(assignment: &Assignment, stages: &[Stage]) -> Result<StudentCompiler> {
    let sandbox = Sandbox::unconfined();
    let options = BuildOptions::new(&assignment.folder, &sandbox);
    let is_cold = assignment.settings.commands.is_none() && !options.target.exists();
    if is_cold && io::stderr().is_terminal() {
        terminal::say("Building. The first time, this takes a minute or two.");
    }
    StudentCompiler::build(assignment, stages, &options)
}

/// Like [`build`], but a stage that does not build ends the command with status 1.
pub(crate) fn build_or_stop(assignment: &Assignment, stages: &[Stage]) -> Result<StudentCompiler> {
    let compiler = build(assignment, stages)?;
    match stages.iter().find_map(|&stage| compiler.build_error(stage)) {
        Some(errors) => {
            terminal::say(errors);
            Err(Status::Failure.into())
        }
        None => Ok(compiler),
    }
}
