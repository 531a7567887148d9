//! A stack on which the deepest tree that a parser lets through can be walked recursively.

use std::{io, panic, thread};

/// The stack that a thread needs to run stages. Only what is used takes memory.
pub const DEEP_STACK_BYTES: usize = if cfg!(debug_assertions) { 768 << 20 } else { 256 << 20 };

/// Runs `work` on a thread with [`DEEP_STACK_BYTES`] of stack, and passes on its panic if it has one.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread =
            thread::Builder::new().name("compiler".to_owned()).stack_size(DEEP_STACK_BYTES);
        Ok(thread
            .spawn_scoped(scope, work)?
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
