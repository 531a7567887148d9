//! Runs one process within limits, and says what it printed and how it ended.
//!
//! A [`Job`] describes the process, and a [`Sandbox`] runs it. The process leads a
//! group of its own, which is killed when the job ends and also if we die first.
//!
//! ```
//! use framework_sandbox::{Ending, Job, Sandbox};
//!
//! let finished = Sandbox::unconfined().run(&Job::new("cat").input("hello"))?;
//! assert_eq!(finished.ending, Ending::Exited(0));
//! assert_eq!(finished.stdout, b"hello");
//! # Ok::<(), std::io::Error>(())
//! ```

#[cfg(unix)]
mod census;
mod finished;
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

pub use finished::{Ending, Finished};
pub use job::{Job, Limits};

/// How far jobs are trusted. Threads may share one.
#[derive(Clone, Debug)]
pub struct Sandbox {}

impl Sandbox {
    /// For the user's own code. Limits hold, but a job inherits the environment and
    /// may touch whatever the user may.
    pub fn unconfined() -> Sandbox {
        Sandbox {}
    }

    /// Runs `job` to its end.
    ///
    /// An error means that it could not be started or watched. Whatever the process
    /// itself does is an [`Ending`].
    pub fn run(&self, job: &Job) -> io::Result<Finished> {
        supervise::run(job.command(), job)
    }
}
