//! The exit statuses of the command.

use std::fmt;

/// How a command ended. As an error, it ends a command that has already said why.
/// Any other error is printed and ends it with [`Status::Usage`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Success = 0,
    /// The program was refused, a test failed, or outputs differ.
    Failure = 1,
    /// Wrong usage or a missing tool.
    Usage = 2,
    /// The program stopped with a run-time error.
    RunTimeError = 3,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "exit status {}", *self as u8)
    }
}

impl std::error::Error for Status {}
