//! The Rust toolchain, called without rustup, which would need our home folder.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use framework_sandbox::Job;
use walkdir::WalkDir;

#[derive(Clone)]
pub(crate) struct RustToolchain {
    pub sysroot: PathBuf,
    pub version: String,
}

impl RustToolchain {
    /// The toolchain that `rustc` means in `folder`.
    pub fn find(folder: &Path) -> Result<RustToolchain> {
        let ask = |question: &str| {
            let output = Command::new("rustc").arg(question).current_dir(folder).output();
            let output = output.context("cannot run rustc; get Rust from https://rustup.rs")?;
            ensure!(
                output.status.success(),
                "rustc fails: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        Ok(RustToolchain { sysroot: ask("--print=sysroot")?.into(), version: ask("-vV")? })
    }

    /// The same toolchain in `folder`, for jobs that cannot enter the home that it is in.
    pub fn copied_to(&self, folder: &Path) -> Result<RustToolchain> {
        let parts =
            ["bin", "lib"].map(|part| WalkDir::new(self.sysroot.join(part)).follow_links(true));
        for entry in parts.into_iter().flatten() {
            let entry = entry?;
            let copy = folder.join(entry.path().strip_prefix(&self.sysroot)?);
            if entry.file_type().is_dir() {
                fs::create_dir_all(&copy)?;
            } else if fs::hard_link(entry.path().canonicalize()?, &copy).is_err() {
                fs::copy(entry.path(), &copy)?;
            }
        }
        Ok(RustToolchain { sysroot: folder.to_owned(), version: self.version.clone() })
    }

    /// Makes `job` use this toolchain, whatever our environment says about builds.
    pub fn select(&self, job: Job) -> Job {
        let changes_builds = |name: &OsString| {
            let starts =
                ["RUST", "CARGO_BUILD_", "CARGO_ENCODED_", "CARGO_PROFILE_", "CARGO_TARGET_"];
            starts.iter().any(|start| name.as_encoded_bytes().starts_with(start.as_bytes()))
        };
        let names = env::vars_os().map(|(name, _)| name).filter(changes_builds);
        let job = names.fold(job, Job::without_variable);
        let ours = env::var_os("PATH").unwrap_or_default();
        let folders = [self.sysroot.join("bin")].into_iter().chain(env::split_paths(&ours));
        job.variable("PATH", env::join_paths(folders).unwrap_or_default())
    }
}
