//! `framework doctor`

use std::process::{Command, Stdio};

use anyhow::Result;
use clap::Args;
use framework_native::Toolchain;

use crate::{Dialects, Status, terminal};

/// The oldest Rust that builds a student's compiler.
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

/// Say which tools are missing and how to get them
#[derive(Args)]
#[command(after_help = "Example:\n  framework doctor")]
pub(crate) struct Doctor {}

/// A tool, what needs it, and either what was found or what to do.
struct Finding {
    tool: &'static str,
    needed_for: &'static str,
    state: Result<String, String>,
    /// Whether this kind of machine can have it at all.
    is_obtainable: bool,
}

impl Doctor {
    pub(super) fn run(self, _: Dialects) -> Result<Status> {
        let findings = [rust(), git(), native()];
        for Finding { tool, needed_for, state, .. } in &findings {
            terminal::print(match state {
                Ok(found) => format!("ok       {tool:<8} {found}\n"),
                Err(advice) => {
                    format!("missing  {tool:<8} needed for {needed_for}\n{:18}{advice}\n", "")
                }
            })?;
        }
        terminal::print("\n`check`, `run`, `emit`, `ssm` and `explore` need no other tool.\n")?;
        let is_complete =
            findings.iter().all(|finding| finding.state.is_ok() || !finding.is_obtainable);
        Ok(if is_complete { Status::Success } else { Status::Usage })
    }
}

fn version_of(program: &str) -> Option<String> {
    let output = Command::new(program).arg("--version").stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    text.lines().next().filter(|_| output.status.success()).map(str::to_owned)
}

/// The major and minor number of `1.88` or `cargo 1.95.0 (...)`.
fn release(version: &str) -> Vec<u32> {
    version.split([' ', '.']).filter_map(|part| part.parse().ok()).take(2).collect()
}

fn rust() -> Finding {
    let state = match version_of("cargo") {
        None => Err("install Rust from https://rustup.rs, and open a new terminal".to_owned()),
        Some(found) if release(&found) < release(OLDEST_RUST) => {
            Err(format!("{found} is older than {OLDEST_RUST}; run `rustup update`"))
        }
        Some(found) => Ok(found),
    };
    Finding {
        tool: "cargo",
        needed_for: "building assignments in Rust",
        state,
        is_obtainable: true,
    }
}

fn git() -> Finding {
    let state = version_of("git")
        .ok_or("install it from https://git-scm.com, or with `apt install git`".to_owned());
    Finding { tool: "git", needed_for: "`new`", state, is_obtainable: true }
}

/// Links a program, since a C compiler without its libraries also answers to `--version`.
fn native() -> Finding {
    let link = || -> Result<String> {
        let (toolchain, folder) = (Toolchain::find()?, tempfile::tempdir()?);
        let assembly = framework_solutions::x86::generate(&framework_ir::Module::new("empty"));
        toolchain.link(assembly.text(), &folder.path().join("empty"))?;
        Ok("links x86-64 executables".to_owned())
    };
    let is_obtainable = cfg!(all(target_os = "linux", target_arch = "x86_64"));
    let advice = if is_obtainable {
        "try `apt install gcc libc6-dev`"
    } else {
        "use an x86-64 Linux container or WSL"
    };
    let state = link().map_err(|reason| format!("{reason}; {advice}"));
    Finding {
        tool: "cc",
        needed_for: "`build`, `run --on x86`, and the x86 and regalloc stages",
        state,
        is_obtainable,
    }
}
