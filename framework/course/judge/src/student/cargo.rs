//! Builds a student's stages with cargo, one binary each, and works out whose fault a failure is.
//!
//! A stage fails only if rustc blames the student's package. Anything else, such as a
//! missing crate or a full disk, is an error of the machine.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use framework_pipeline::Stage;
use framework_sandbox::{Finished, Job, ProcessLimits, Termination};
use serde::Deserialize;

use super::rustc::Message;
use super::{BUILD_ERROR_LINES, BuildOptions, Built};
use crate::text;

/// What rustc, the linker or cargo says when the machine is at fault.
const MACHINE_FAULTS: [&str; 4] =
    ["No space left on device", "Disk quota exceeded", "linker `", "(signal: 9, SIGKILL"];

/// One line of cargo's `--message-format json`.
#[derive(Deserialize)]
struct Event {
    target: Option<Target>,
    message: Option<Message>,
    executable: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

pub(super) fn build(
    stages: &[Stage],
    options: &BuildOptions<'_>,
    limits: ProcessLimits,
) -> Result<Built> {
    let finished = run_cargo(stages, options, limits)?;
    let mut built = Built::default();
    let mut errors: BTreeMap<Option<Stage>, Vec<String>> = BTreeMap::new();
    let events = finished.stdout.split(|&byte| byte == b'\n').map(serde_json::from_slice::<Event>);
    for Event { target, message, executable } in events.flatten() {
        let binary = target.filter(|target| target.kind == ["bin"]);
        let stage = binary.and_then(|target| target.name.parse::<Stage>().ok());
        if let (Some(stage), Some(executable)) = (stage, executable) {
            built.stages.insert(stage, Ok(vec![executable.into()]));
        }
        match message {
            Some(message) if message.is_error() => {
                errors.entry(stage).or_default().push(message.show(options.folder));
            }
            Some(message) if message.is_warning() && stage.is_some() => {
                let warning = message.show(options.folder);
                built.warnings.push(text::first_lines(&warning, BUILD_ERROR_LINES));
            }
            _ => {}
        }
    }
    let stderr = text::from_bytes(&finished.stderr);
    let is_exit = matches!(finished.ending, Termination::Exited(_));
    for &stage in stages {
        if built.stages.contains_key(&stage) {
            continue;
        }
        let blamed = [format!("(bin \"{stage}\")"), "custom build command for `compiler ".into()];
        let found = match errors.remove(&Some(stage)) {
            Some(errors) => errors.join("\n\n"),
            // One stage may have used up what was meant for all.
            None if !is_exit && stages.len() > 1 => {
                built.stages.extend(build(&[stage], options, limits)?.stages);
                continue;
            }
            None if !is_exit && finished.ending != Termination::OutOfWallTime => {
                format!("the build {}", finished.ending)
            }
            None if blamed.iter().any(|blamed| stderr.contains(blamed)) => stderr.clone(),
            None => {
                let given = errors.remove(&None).unwrap_or_default().join("\n\n");
                let said =
                    text::first_lines(format!("{given}\n{stderr}").trim(), BUILD_ERROR_LINES);
                bail!("cargo {}, and not because of the {stage} stage:\n{said}", finished.ending);
            }
        };
        // The quoted lines of the student's source could say anything.
        let mut said = found.lines().filter(|line| !line.contains(" | "));
        if said.any(|line| MACHINE_FAULTS.iter().any(|fault| line.contains(fault))) {
            bail!("cargo cannot build here:\n{}", text::first_lines(&found, BUILD_ERROR_LINES));
        }
        built.stages.insert(stage, Err(text::first_lines(&found, BUILD_ERROR_LINES)));
    }
    Ok(built)
}

fn run_cargo(
    stages: &[Stage],
    options: &BuildOptions<'_>,
    limits: ProcessLimits,
) -> Result<Finished> {
    let BuildOptions { folder, target, sandbox, adjust } = options;
    fs::create_dir_all(target).with_context(|| format!("cannot make {}", target.display()))?;
    let job = Job::new("cargo")
        .arguments(["build", "--quiet", "--keep-going", "--color=never", "--message-format=json"])
        .arguments(stages.iter().flat_map(|stage| ["--bin", stage.name()]))
        .argument("--target-dir")
        .argument(target)
        .folder(folder)
        .read(folder)
        .write(target)
        .limits(limits);
    match sandbox.run(&adjust(job)) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("cargo is not installed; get it from https://rustup.rs")
        }
        finished => finished.context("cannot run cargo"),
    }
}
