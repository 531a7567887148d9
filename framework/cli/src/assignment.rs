//! The assignment that a command is run in: finding it, and building its stages.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result};
use framework_judge::{Assignment, BuildOptions, StudentCompiler};
use framework_pipeline::Stage;
use framework_repository::{Originals, Record, listed, working_copy};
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
    let folder = match assignment.settings.commands {
        Some(_) => working_copy(assignment)?,
        None => assignment.folder.clone(),
    };
    let options = BuildOptions::new(&folder, &sandbox);
    let is_cold = assignment.settings.commands.is_none() && !options.target.exists();
    if is_cold && io::stderr().is_terminal() {
        terminal::say("Building. The first time, this takes a minute or two.");
    }
    StudentCompiler::build(assignment, stages, &options)
}

/// Warns of changes that count here and would not count for the grader.
pub(crate) fn warn_of_ignored_changes(assignment: &Assignment) {
    let record = Record::parse(fs::read(assignment.folder.join(Record::PATH)).ok().as_deref());
    let changed = record.and_then(|record| {
        Originals::new(assignment, &[&record.files]).changes_in(&assignment.folder)
    });
    if let Some(changed) = changed.ok().filter(|changed| !changed.is_empty()) {
        terminal::say(format_args!(
            "warning: your mark may differ from this result, because grading ignores your changes \
             to {}. It takes only the plain files in src/ from you.",
            listed(&changed)
        ));
    }
}

/// Tells an instructor which of the course's tests are refused without saying that they should be.
#[cfg(feature = "instructor")]
pub(crate) fn note_refusals(
    assignment: &Assignment,
    course: Option<&framework_judge::Course>,
) -> Result<()> {
    let Some(course) = course else { return Ok(()) };
    for notice in framework_materials::unannounced_refusals(assignment, course)? {
        terminal::say(format_args!("note: {notice}"));
    }
    Ok(())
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
