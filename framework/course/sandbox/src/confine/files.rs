//! The Landlock rules of a job: the system's programs and libraries, and what the job names.
//!
//! Landlock can only allow. A folder with a secret in it is therefore replaced by its
//! other entries, all the way down to the secret.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use landlock::{
    ABI, Access, AccessFs, AccessNet, BitFlags, CompatLevel, Compatible, PathBeneath, PathFd,
    Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr, Scope,
};

use crate::Job;

/// The newest version whose rights we use. An older kernel enforces those that it knows.
const VERSION: ABI = ABI::V6;

const SYSTEM: [&str; 12] = [
    "/bin",
    "/lib",
    "/lib64",
    "/usr",
    "/etc/alternatives",
    "/etc/ld.so.cache",
    "/etc/ld.so.conf",
    "/etc/ld.so.conf.d",
    "/etc/localtime",
    "/dev/random",
    "/dev/urandom",
    "/dev/zero",
];

#[derive(Debug)]
pub(super) struct Files {
    /// What every job may read and execute, free of secrets.
    shared: Vec<PathBuf>,
    secrets: Vec<PathBuf>,
    search_path: OsString,
}

impl Files {
    pub fn new(tools: &[PathBuf], secrets: Vec<PathBuf>) -> Files {
        let roots = SYSTEM.iter().map(PathBuf::from).chain(tools.iter().cloned());
        let roots: Vec<PathBuf> = roots.flat_map(fs::canonicalize).collect();
        let is_shared = |folder: &PathBuf| {
            fs::canonicalize(folder).is_ok_and(|it| roots.iter().any(|root| it.starts_with(root)))
        };
        let ours = env::var_os("PATH").unwrap_or_default();
        let folders = env::split_paths(&ours).filter(is_shared);
        let search_path = env::join_paths(folders.chain(["/usr/bin".into(), "/bin".into()]));
        let shared = roots.iter().flat_map(|root| around(root, &secrets)).collect();
        Files { shared, secrets, search_path: search_path.unwrap_or_default() }
    }

    /// The folders of our own `PATH` that a job may use.
    pub fn search_path(&self) -> &OsString {
        &self.search_path
    }

    pub fn ruleset(&self, job: &Job) -> io::Result<RulesetCreated> {
        let read = AccessFs::ReadFile | AccessFs::ReadDir;
        let execute = read | AccessFs::Execute;
        let special = AccessFs::MakeSym | AccessFs::MakeFifo | AccessFs::MakeSock;
        let devices = AccessFs::MakeChar | AccessFs::MakeBlock | AccessFs::IoctlDev;
        let write = AccessFs::from_all(VERSION) & !special & !devices;

        let mut ruleset = empty_ruleset().map_err(io::Error::other)?;
        let mut allow = |path: &Path, rights: BitFlags<AccessFs>| {
            let rights = if path.is_dir() { rights } else { rights & AccessFs::from_file(VERSION) };
            let rule = PathBeneath::new(PathFd::new(path).map_err(io::Error::other)?, rights);
            (&mut ruleset).add_rule(rule).map(drop).map_err(io::Error::other)
        };
        allow(Path::new("/dev/null"), write)?;
        self.shared.iter().try_for_each(|path| allow(path, execute))?;
        job.writable.iter().try_for_each(|path| allow(path, write))?;

        let folder = job.folder.clone().unwrap_or_default();
        let program = (job.program.components().count() > 1).then(|| folder.join(&job.program));
        let readable = job.readable.iter().map(|path| (path, read));
        let executable = job.executable.iter().chain(&program).map(|path| (path, execute));
        for (path, rights) in readable.chain(executable) {
            // There is nothing to allow of a file that does not exist.
            let Ok(path) = fs::canonicalize(path) else { continue };
            around(&path, &self.secrets).iter().try_for_each(|path| allow(path, rights))?;
        }
        Ok(ruleset)
    }
}

fn empty_ruleset() -> Result<RulesetCreated, landlock::RulesetError> {
    Ruleset::default()
        .set_compatibility(CompatLevel::HardRequirement)
        .handle_access(AccessFs::from_all(ABI::V1))?
        .set_compatibility(CompatLevel::BestEffort)
        .handle_access(AccessFs::from_all(VERSION))?
        .handle_access(AccessNet::from_all(VERSION))?
        .scope(Scope::from_all(VERSION))?
        .create()
}

/// Whether Landlock here keeps a job from signalling other processes.
pub(super) fn scopes_signals() -> bool {
    Ruleset::default().set_compatibility(CompatLevel::HardRequirement).scope(Scope::Signal).is_ok()
}

/// The paths that cover `path` but for the secrets in it.
fn around(path: &Path, secrets: &[PathBuf]) -> Vec<PathBuf> {
    if secrets.iter().any(|secret| secret == path) {
        return Vec::new();
    }
    if !secrets.iter().any(|secret| secret.starts_with(path)) {
        return vec![path.to_owned()];
    }
    let entries = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
    // A rule for a link would apply to its target, which may be the secret.
    entries.filter(|entry| !entry.is_symlink()).flat_map(|entry| around(&entry, secrets)).collect()
}
