//! Native executables: links x86-64 assembly with the run-time library through
//! the system's C compiler, and reads back how a run ended.
//!
//! The library is the C in `library/`. `framework_x86` states its contract with
//! generated code.

mod compile;
mod complaints;
mod ending;
mod toolchain;
mod watch;

pub use ending::ending_of;
pub use toolchain::{LinkError, Toolchain, Unavailable};
pub use watch::with_watched_calls;

/// Set this environment variable to `1` to catch code that relies on luck. The
/// top of the stack then starts out as junk instead of zeros, and each routine
/// of the library leaves junk in every register that it is allowed to change.
pub const JUNK_VARIABLE: &str = "FRAMEWORK_JUNK";
