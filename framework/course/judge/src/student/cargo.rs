//! Builds a student's stages with cargo, one binary each, and works out whose fault a failure is.
//!
//! A stage fails only if rustc blames the student's package. Anything else, such as a
//! missing crate or a full disk, is an error of the machine.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cargo_metadata::diagnostic::Diagnostic;
use cargo_metadata::{Message, Target};
use framework_pipeline::Stage;
use framework_sandbox::{Finished, Job, ProcessLimits, Termination};

use super::build::{BUILD_ERROR_LINES, BuildOptions, Built};
use super::freshness::Sources;
use super::rustc;
use crate::text;

/// Tells the build script which stages are wanted, so that it leaves the others' files alone.
const STAGES_VARIABLE: &str = "FRAMEWORK_STAGES";

/// How a line from rustc, the linker or cargo ends when the disk is full.
const FULL_DISK: [&str; 4] = [
    ": No space left on device",
    ": Disk quota exceeded",
    "No space left on device (os error 28)",
    "Disk quota exceeded (os error 122)",
];

pub(super) fn build(
    stages: &[Stage],
    options: &BuildOptions<'_>,
    limits: ProcessLimits,
) -> Result<Built> {
    let target = &options.target;
    fs::create_dir_all(target).with_context(|| format!("cannot make {}", target.display()))?;
    let sources = Sources::read(options.folder, target)?;
    let executable = |stage| target.join(format!("debug/{stage}{}", env::consts::EXE_SUFFIX));
    let stale = sources.stale_packages(Stage::ALL.map(executable).iter().any(|it| it.exists()));
    if !stale.is_empty() {
        let packages = stale.iter().flat_map(|package| ["--package", package]);
        let cleaned =
            run(Job::new("cargo").argument("clean").arguments(packages), options, limits)?;
        if !cleaned.succeeded() {
            let said = text::first_lines(&text::from_bytes(&cleaned.stderr), BUILD_ERROR_LINES);
            bail!("cargo cannot remove the last build:\n{said}");
        }
    }
    // Noting them first as well covers a build that is interrupted.
    sources.note()?;
    let built = build_together(stages, options, limits)?;
    sources.note()?;
    Ok(built)
}

fn build_together(
    stages: &[Stage],
    options: &BuildOptions<'_>,
    limits: ProcessLimits,
) -> Result<Built> {
    let names: Vec<&str> = stages.iter().map(|stage| stage.name()).collect();
    let job = Job::new("cargo")
        .arguments(["build", "--quiet", "--keep-going", "--color=never", "--message-format=json"])
        .arguments(names.iter().flat_map(|name| ["--bin", name]))
        .variable(STAGES_VARIABLE, names.join(","));
    let finished = run(job, options, limits)?;
    let (mut built, mut errors) = read_messages(&finished, options);
    let stderr = text::from_bytes(&finished.stderr);
    if let Some(fault) = fault_of_machine(errors.values().flatten(), &stderr) {
        bail!("cargo cannot build here:\n{}", text::first_lines(fault, BUILD_ERROR_LINES));
    }
    built.rustc_errors = errors.values().flatten().cloned().collect();
    let show = |errors: Vec<Diagnostic>| {
        let shown: Vec<_> = errors.iter().map(|error| rustc::show(error, options.folder)).collect();
        shown.join("\n\n")
    };
    let is_exit = matches!(finished.ending, Termination::Exited(_));
    let script_failed = stderr.contains("custom build command for `compiler ");
    for &stage in stages {
        if built.stages.contains_key(&stage) {
            continue;
        }
        let found = match errors.remove(&Some(stage)) {
            Some(errors) => show(errors),
            // One stage may have used up what was meant for all, or brought the script down.
            None if (!is_exit || script_failed) && stages.len() > 1 => {
                built.stages.extend(build_together(&[stage], options, limits)?.stages);
                continue;
            }
            None if !is_exit && finished.ending != Termination::OutOfWallTime => {
                format!("the build {}", finished.ending)
            }
            None if script_failed || stderr.contains(&format!("(bin \"{stage}\")")) => {
                stderr.clone()
            }
            None => {
                let given = show(errors.remove(&None).unwrap_or_default());
                let said =
                    text::first_lines(format!("{given}\n{stderr}").trim(), BUILD_ERROR_LINES);
                bail!("cargo {}, and not because of the {stage} stage:\n{said}", finished.ending);
            }
        };
        built.stages.insert(stage, Err(text::first_lines(&found, BUILD_ERROR_LINES)));
    }
    Ok(built)
}

/// The executables and warnings, and the errors of each stage and of what is no stage.
fn read_messages(
    finished: &Finished,
    options: &BuildOptions<'_>,
) -> (Built, BTreeMap<Option<Stage>, Vec<Diagnostic>>) {
    let stage_of = |target: &Target| target.name.parse::<Stage>().ok().filter(|_| target.is_bin());
    let (mut built, mut errors) = (Built::default(), BTreeMap::<_, Vec<_>>::new());
    for message in Message::parse_stream(finished.stdout.as_slice()).map_while(Result::ok) {
        match message {
            Message::CompilerArtifact(made) => {
                if let (Some(stage), Some(executable)) = (stage_of(&made.target), made.executable) {
                    built.stages.insert(stage, Ok(vec![executable.into()]));
                }
            }
            Message::CompilerMessage(said) if rustc::is_error(&said.message) => {
                errors.entry(stage_of(&said.target)).or_default().push(said.message);
            }
            Message::CompilerMessage(said)
                if rustc::is_warning(&said.message) && stage_of(&said.target).is_some() =>
            {
                let warning = rustc::show(&said.message, options.folder);
                built.warnings.push(text::first_lines(&warning, BUILD_ERROR_LINES));
            }
            _ => {}
        }
    }
    (built, errors)
}

/// The line that blames the machine, if one does. A student's source can make rustc say
/// anything, so an error that points into a source file never counts, and neither does a
/// name that the linker quotes, or what the build script printed.
fn fault_of_machine<'a>(
    errors: impl Iterator<Item = &'a Diagnostic>,
    stderr: &'a str,
) -> Option<&'a str> {
    let errors: Vec<&Diagnostic> = errors.filter(|error| error.spans.is_empty()).collect();
    let mut headings = errors.iter().map(|error| error.message.as_str());
    let parts = errors.iter().flat_map(|&error| error.children.iter().chain([error]));
    let quotes_a_name =
        |line: &str| ["undefined ", " find ", ">>> "].iter().any(|words| line.contains(words));
    let mut lines = parts.flat_map(|part| part.message.lines()).chain(stderr.lines());
    let mut cargos_own = stderr.lines().take_while(|line| !line.trim().starts_with("--- std"));
    headings
        .find(|heading| heading.starts_with("linker `"))
        .or_else(|| cargos_own.find(|line| line.ends_with("(signal: 9, SIGKILL: kill)")))
        .or_else(|| {
            lines.find(|line| FULL_DISK.iter().any(|it| line.ends_with(it)) && !quotes_a_name(line))
        })
}

fn run(cargo: Job, options: &BuildOptions<'_>, limits: ProcessLimits) -> Result<Finished> {
    let BuildOptions { folder, target, sandbox, adjust } = options;
    let job = cargo.argument("--target-dir").argument(target);
    match sandbox.run(&adjust(job.folder(folder).read(folder).write(target).limits(limits))) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("cargo is not installed; get it from https://rustup.rs")
        }
        finished => finished.context("cannot run cargo"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blames_machine(message: &str, note: &str) -> bool {
        let part = |text: &str, children: Vec<serde_json::Value>| serde_json::json!({"message": text, "level": "error", "spans": [], "children": children});
        let error = serde_json::from_value(part(message, vec![part(note, Vec::new())])).unwrap();
        fault_of_machine([&error].into_iter(), "").is_some()
    }

    #[test]
    fn only_the_tools_own_words_blame_the_machine() {
        let linking = "linking with `cc` failed: exit status: 1";
        assert!(blames_machine(linking, "ld: final link failed: No space left on device"));
        assert!(blames_machine("failed to write x.o: No space left on device (os error 28)", ""));
        assert!(blames_machine("linker `cc` not found", ""));
        assert!(!blames_machine(linking, "error: undefined symbol: No space left on device"));
    }
}
