//! Runs one process within limits, and says what it printed and how it ended.
//!
//! A [`Job`] describes the process, and a [`Sandbox`] runs it. The process leads a
//! group of its own, which is killed when the job ends and also if we die first.
//!
//! ```
//! use framework_sandbox::{Termination, Job, Sandbox};
//!
//! let finished = Sandbox::unconfined().run(&Job::new("cat").input("hello"))?;
//! assert_eq!(finished.ending, Termination::Exited(0));
//! assert_eq!(finished.stdout, b"hello");
//! # Ok::<(), std::io::Error>(())
//! ```

#[cfg(unix)]
mod census;
#[cfg(target_os = "linux")]
mod confine;
#[cfg(not(target_os = "linux"))]
#[path = "confine_nowhere.rs"]
mod confine;
mod finished;
mod guards;
mod job;
#[cfg(unix)]
mod keeper;
#[cfg(unix)]
mod supervise;
#[cfg(not(unix))]
#[path = "supervise_portably.rs"]
mod supervise;
#[cfg(unix)]
mod system;

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use tempfile::TempDir;

use confine::Confinement;
pub use finished::{Finished, Termination};
pub use guards::Guards;
pub use job::{Job, ProcessLimits};

/// How far jobs are trusted. Threads may share one.
#[derive(Clone, Debug)]
pub struct Sandbox {
    confinement: Option<Arc<Confinement>>,
    /// The author's folder.
    folder: Option<PathBuf>,
}

impl Sandbox {
    /// For the user's own code. ProcessLimits hold, but a job inherits the environment and
    /// may touch whatever the user may.
    pub fn unconfined() -> Sandbox {
        Sandbox { confinement: None, folder: None }
    }

    /// For other people's code. A job gets a bare environment, no network, and only the
    /// files that it names, the system's programs and libraries, and `tools`.
    ///
    /// `secrets` and our own executable stay out of reach even if they lie among those.
    /// Without Landlock that takes file modes: they are closed to other users for good.
    /// Fails if `guards` do not [protect files](Guards::protect_files).
    pub fn confined(guards: Guards, tools: &[PathBuf], secrets: &[PathBuf]) -> io::Result<Sandbox> {
        let confinement = Confinement::new(guards, tools, secrets)?;
        Ok(Sandbox { confinement: Some(Arc::new(confinement)), folder: None })
    }

    /// The sandbox for the jobs of one author, whose files are all in `folder`. Where only
    /// file modes protect them, this is what keeps other authors' jobs out.
    pub fn for_author(&self, folder: &Path) -> io::Result<Sandbox> {
        let confinement = self.confinement.as_ref().map(|all| all.for_author(folder));
        Ok(Sandbox {
            confinement: confinement.transpose()?.map(Arc::new),
            folder: Some(folder.to_owned()),
        })
    }

    /// A temporary folder for a job to write in, out of other authors' reach.
    pub fn scratch_folder(&self) -> io::Result<TempDir> {
        self.folder.as_ref().map_or_else(TempDir::new, TempDir::new_in)
    }

    /// Whether naming `path` in a job is enough for the job to read it. Where only file
    /// modes protect files it is not, for example in a private home folder.
    pub fn can_reach(&self, path: &Path) -> bool {
        self.confinement.as_ref().is_none_or(|confinement| confinement.can_reach(path))
    }

    /// Runs `job` to its end.
    ///
    /// An error means that it could not be started or watched. Whatever the process
    /// itself does is an [`Termination`]. A confined job leaves only plain files and folders
    /// behind, so no link or pipe can mislead whoever reads them.
    pub fn run(&self, job: &Job) -> io::Result<Finished> {
        match &self.confinement {
            Some(confinement) => confinement.run(job),
            None => supervise::run(job.command(Command::new(&job.program)), job),
        }
    }
}
