//! Confines a job on Linux, with whichever guards the machine has.
//!
//! Everything is prepared in the parent. Between `fork` and `exec` the child only makes
//! system calls: it gives up its user, then its files, then its system calls.

#![allow(unsafe_code, reason = "system calls between fork and exec")]

mod calls;
mod files;
mod modes;
mod user;

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::{env, fs, io};

use crate::{Finished, Guards, Job, supervise};
use files::Files;
use user::{Id, Identity};

pub(crate) fn available_guards() -> Guards {
    let works = |guards| {
        let job = Job::new("/bin/sh").arguments(["-c", ":"]);
        let finished = Confinement::unchecked(guards, &[], Vec::new()).run(&job);
        finished.is_ok_and(|finished| finished.succeeded())
    };
    let none = Guards::default();
    let landlock = works(Guards { landlock: true, ..none });
    let seccomp = works(Guards { seccomp: true, ..none });
    let other_user = works(Guards { landlock, seccomp, other_user: true });
    Guards { landlock, seccomp, other_user }
}

#[derive(Debug)]
pub(crate) struct Confinement {
    guards: Guards,
    files: Arc<Files>,
    /// The group that may enter the author's folder.
    author: Option<Id>,
}

impl Confinement {
    pub fn new(guards: Guards, tools: &[PathBuf], secrets: &[PathBuf]) -> io::Result<Confinement> {
        if !guards.protect_files() {
            let reason = "this machine has no Landlock, and only root can run jobs as another user";
            return Err(io::Error::new(io::ErrorKind::Unsupported, reason));
        }
        let secrets = secrets.iter().cloned().chain(env::current_exe());
        let secrets: Vec<PathBuf> = secrets.flat_map(fs::canonicalize).collect();
        if !guards.landlock {
            secrets.iter().try_for_each(|secret| modes::close(secret))?;
        }
        let confinement = Confinement::unchecked(guards, tools, secrets);
        if confinement.obeys_modes() {
            // SAFETY: takes only an integer. Jobs must be able to read what we write for them.
            unsafe { libc::umask(0o022) };
        }
        Ok(confinement)
    }

    fn unchecked(guards: Guards, tools: &[PathBuf], secrets: Vec<PathBuf>) -> Confinement {
        Confinement { guards, files: Arc::new(Files::new(tools, secrets)), author: None }
    }

    /// With both other guards, the job's user is excused from file modes, so that it
    /// reaches a toolchain in root's home. Landlock alone then decides what it opens.
    fn obeys_modes(&self) -> bool {
        self.guards.other_user && !(self.guards.landlock && self.guards.seccomp)
    }

    pub fn for_author(&self, folder: &Path) -> io::Result<Confinement> {
        let author = self.obeys_modes().then(Id::lease).transpose()?;
        author.iter().try_for_each(|group| modes::reserve(folder, group))?;
        Ok(Confinement { guards: self.guards, files: Arc::clone(&self.files), author })
    }

    pub fn can_reach(&self, path: &Path) -> bool {
        !self.obeys_modes() || modes::is_open(path)
    }

    pub fn run(&self, job: &Job) -> io::Result<Finished> {
        let user = self.guards.other_user.then(Id::lease).transpose()?;
        let command = self.command(job, user.as_ref())?;
        let Some(user) = user else { return supervise::run(command, job) };
        job.writable.iter().try_for_each(|path| modes::lend(path, &user))?;
        let finished = supervise::run(command, job);
        if !self.guards.seccomp {
            user.kill_processes();
        }
        job.writable.iter().try_for_each(|path| modes::take_back(path))?;
        finished
    }

    fn command(&self, job: &Job, user: Option<&Id>) -> io::Result<Command> {
        let mut command = Command::new(&job.program);
        command.env_clear().env("PATH", self.files.search_path()).env("LC_ALL", "C.UTF-8");
        if let Some(scratch) = job.writable.iter().find(|path| path.is_dir()) {
            command.env("HOME", scratch).env("TMPDIR", scratch);
        }
        let identity = Identity::new(user, self.author.as_ref(), self.obeys_modes(), job.limits);
        let mut ruleset = self.guards.landlock.then(|| self.files.ruleset(job)).transpose()?;
        let may_signal = user.is_some() || (self.guards.landlock && files::scopes_signals());
        let filter = self.guards.seccomp.then(|| calls::filter(job, may_signal)).transpose()?;
        let enter = move || {
            identity.assume()?;
            if let Some(ruleset) = ruleset.take() {
                ruleset.restrict_self().map_err(|_| io::Error::last_os_error())?;
            }
            if let Some(filter) = &filter {
                seccompiler::apply_filter(filter).map_err(|_| io::Error::last_os_error())?;
            }
            Ok(())
        };
        // SAFETY: `enter` only makes system calls, so it neither allocates nor takes a lock.
        unsafe { command.pre_exec(enter) };
        Ok(job.command(command))
    }
}
