//! What a build is told, and what it gives, whichever tool does it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use cargo_metadata::diagnostic::Diagnostic;
use framework_pipeline::Stage;
use framework_sandbox::{Job, Sandbox};

pub(super) const BUILD_ERROR_LINES: usize = 200;

/// Where and how a compiler is built.
pub struct BuildOptions<'a> {
    /// The repository with the student's files.
    pub folder: &'a Path,
    /// cargo's target folder.
    pub target: PathBuf,
    /// What the build runs in.
    pub sandbox: &'a Sandbox,
    /// Changes the build's job before it runs. A confined cargo needs to be given its
    /// toolchain and its registry here, and to be kept offline.
    pub adjust: &'a (dyn Fn(Job) -> Job + Sync),
}

impl<'a> BuildOptions<'a> {
    /// Builds in `target/framework`, so that an editor's builds need not wait for ours.
    pub fn new(folder: &'a Path, sandbox: &'a Sandbox) -> BuildOptions<'a> {
        let target = folder.join("target").join("framework");
        BuildOptions { folder, target, sandbox, adjust: &|job| job }
    }
}

#[derive(Clone, Default)]
pub(super) struct Built {
    /// For each stage, its command or the errors of its build.
    pub(super) stages: BTreeMap<Stage, Result<Vec<OsString>, String>>,
    pub(super) warnings: Vec<String>,
    pub(super) rustc_errors: Vec<Diagnostic>,
}
