//! What became of a job.

use std::fmt;
use std::process::ExitStatus;
use std::time::Duration;

/// A job that has ended. None of its processes is left.
#[derive(Clone, Debug)]
pub struct Finished {
    /// How it ended.
    pub ending: Termination,
    /// The system's own account, which for a job that we stopped is only that it was killed.
    pub status: ExitStatus,
    /// Standard output, cut at the limit.
    pub stdout: Vec<u8>,
    /// Standard error, cut at the limit.
    pub stderr: Vec<u8>,
    /// Time on a processor, with that of the children that it waited for.
    pub cpu_time: Duration,
}

impl Finished {
    /// Whether it exited with status 0, within its limits.
    pub fn succeeded(&self) -> bool {
        self.ending == Termination::Exited(0)
    }
}

/// How a job ended. It displays as the rest of a sentence, such as "ran out of memory".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    /// By itself, with this status.
    Exited(i32),
    /// By this signal, for no reason below.
    Signalled(i32),
    /// It computed for too long.
    OutOfCpuTime,
    /// It slept or blocked for too long.
    OutOfWallTime,
    /// It touched too much memory, or Rust's allocator gave up.
    OutOfMemory,
    /// It printed too much, or wrote too large a file.
    TooMuchOutput,
    /// It started too many processes or threads.
    TooManyProcesses,
}

impl fmt::Display for Termination {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Termination::Exited(status) => return write!(formatter, "exited with status {status}"),
            // These numbers are the same on every Unix.
            Termination::Signalled(4) => "crashed on an illegal instruction",
            Termination::Signalled(6) => "aborted",
            Termination::Signalled(8) => "crashed on an arithmetic fault",
            Termination::Signalled(9) => "was killed",
            Termination::Signalled(11) => "crashed with a segmentation fault",
            Termination::Signalled(signal) => {
                return write!(formatter, "was ended by signal {signal}");
            }
            Termination::OutOfCpuTime => "ran out of CPU time",
            Termination::OutOfWallTime => "slept or waited for too long",
            Termination::OutOfMemory => "ran out of memory",
            Termination::TooMuchOutput => "wrote too much output",
            Termination::TooManyProcesses => "started too many processes or threads",
        };
        formatter.write_str(text)
    }
}
