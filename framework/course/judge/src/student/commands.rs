//! Builds a compiler that is not in Rust, with the assignment's own command.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result};
use framework_pipeline::Stage;
use framework_sandbox::{Finished, Job};

use super::build::{BUILD_ERROR_LINES, BuildOptions, Built};
use crate::{Commands, text};

pub(super) fn build(
    commands: &Commands,
    stages: &[Stage],
    options: &BuildOptions<'_>,
    limits: framework_sandbox::ProcessLimits,
) -> Result<Built> {
    let folder = options.folder;
    let mut result = Ok(located(&commands.run, folder));
    if let [program, arguments @ ..] = located(&commands.build, folder).as_slice() {
        let job =
            Job::new(program).arguments(arguments).folder(folder).write(folder).limits(limits);
        let shown = commands.build.join(" ");
        match options.sandbox.run(&(options.adjust)(job)) {
            Ok(finished) if finished.succeeded() => {}
            Ok(finished) => {
                let errors =
                    format!("`{shown}` {}\n{}", finished.ending, printed_by(&finished, folder));
                result = Err(text::first_lines(&errors, BUILD_ERROR_LINES));
            }
            Err(error) if is_students(program, folder, &error) => {
                result = Err(format!("cannot run `{shown}`: {error}"));
            }
            Err(error) => return Err(error).context(format!("cannot run `{shown}`")),
        }
    }
    let stages = stages.iter().map(|&stage| (stage, result.clone())).collect();
    Ok(Built { stages, ..Built::default() })
}

/// `command`, with a program that is named by a path looked for in `folder`.
fn located(command: &[String], folder: &Path) -> Vec<OsString> {
    let mut words: Vec<OsString> = command.iter().map(OsString::from).collect();
    if let Some(program) = command.first().filter(|program| program.contains('/')) {
        words[0] = folder.join(program).into();
    }
    words
}

/// Whether a program that did not start is one that the student should have supplied.
pub(super) fn is_students(program: &OsString, folder: &Path, error: &std::io::Error) -> bool {
    const NOT_AN_EXECUTABLE: i32 = 8;
    Path::new(program).starts_with(folder)
        && (matches!(error.kind(), ErrorKind::NotFound | ErrorKind::PermissionDenied)
            || error.raw_os_error() == Some(NOT_AN_EXECUTABLE))
}

pub(super) fn printed_by(finished: &Finished, folder: &Path) -> String {
    with_short_paths(&finished.stdout, folder) + &with_short_paths(&finished.stderr, folder)
}

/// `folder` may be a copy of the repository. A path from its root leads to the student's own file.
pub(super) fn with_short_paths(printed: &[u8], folder: &Path) -> String {
    text::from_bytes(printed).replace(&*folder.join("").to_string_lossy(), "")
}
