//! What it means to run a program, whichever engine runs it: the ways it can
//! end, the limits it runs under, and how it reads and writes.
//!
//! The IR interpreter and the stack machine call this crate. The native
//! run-time library does the same things in C.
//!
//! [`Random`] is the one source of seeded choices, for noise in memory and for random programs.

mod console;
mod ending;
mod fault;
pub mod limits;
mod random;

pub use console::{Console, format_double};
pub use ending::{Ending, Run};
pub use fault::{Fault, FaultKind};
pub use random::Random;
