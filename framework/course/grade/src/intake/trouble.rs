//! Whose fault it is when a submission cannot be taken in.

use std::io;

/// Why a submission's files could not be had.
#[derive(Debug)]
pub(crate) enum Trouble {
    /// What was handed in is at fault.
    Refused(String),
    /// This machine is at fault.
    Fault(anyhow::Error),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Trouble {
        Trouble::Fault(error.into())
    }
}
