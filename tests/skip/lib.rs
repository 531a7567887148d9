//! How a test says that this machine lacks something that it needs: a tool, a feature of the
//! kernel, or root. CI must run everything, so there the test fails instead.

use std::fmt::Display;
use std::io::{self, Write};
use std::{env, thread};

/// Shows that the running test leaves something out, and why.
///
/// # Panics
///
/// If the variable `CI` is set and not empty.
#[track_caller]
pub fn skip(reason: impl Display) {
    let is_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    assert!(!is_ci, "CI is set, so nothing may be skipped, but {reason}");
    let line = format!("skipped: {reason} (in {})\n", thread::current().name().unwrap_or("a test"));
    // The harness hides what a passing test prints with `eprintln!`, but not this.
    io::stderr().write_all(line.as_bytes()).expect("standard error is open");
}

/// What was found, or else `None` after a [`skip`] with the error as its reason.
#[track_caller]
pub fn or_skip<T>(found: Result<T, impl Display>) -> Option<T> {
    if let Err(reason) = &found {
        skip(reason);
    }
    found.ok()
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The test starts itself again, to see what the harness lets through.
    #[test]
    fn a_skip_is_shown_and_fails_in_ci() {
        if env::var_os("LACKS_A_TOOL").is_some() {
            return assert_eq!(or_skip(Err::<(), _>("there is no tool")), None);
        }
        let run = |ci| {
            let mut test = Command::new(env::current_exe().unwrap());
            test.env("LACKS_A_TOOL", "1").env("CI", ci).output().unwrap()
        };
        let (outside, inside) = (run(""), run("true"));
        assert!(outside.status.success() && !inside.status.success());
        assert!(outside.stderr.starts_with(b"skipped: there is no tool"), "{outside:?}");
    }
}
