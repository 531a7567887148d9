//! Each limit and guard, tried with small and bounded programs.

#![cfg(unix)]

#[cfg(target_os = "linux")]
mod guards;
mod limits;

use framework_sandbox::Job;

fn shell(script: &str) -> Job {
    Job::new("/bin/sh").arguments(["-c", script])
}
