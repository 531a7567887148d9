//! How much a program may use. The sizes are the same on every engine.

/// Bytes of heap. Each allocation is rounded up to a multiple of 8, at least 8, and never freed.
pub const HEAP_BYTES: u32 = 1 << 30;

/// Bytes of call stack. Frames differ between engines, so the depth at which it overflows does too.
pub const STACK_BYTES: u32 = 256 << 20;

/// Bytes of all globals together, and of the stack slots of one function.
pub const STATIC_BYTES: u32 = 512 << 20;

/// What stops a program that would otherwise go on. Neither depends on the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// How many instructions may be executed.
    pub steps: u64,
    /// How many bytes may be printed.
    pub output_bytes: u64,
}

impl Budget {
    /// Lets the program run to its end.
    pub const UNLIMITED: Budget = Budget { steps: u64::MAX, output_bytes: u64::MAX };
}
