//! The plain back ends, made frugal with memory.
//!
//! The model answers for `ssm` and `x86` give every register a word of the frame, so a frame
//! grows with the length of its function. That is too much for a deep recursion, and for the
//! classic stack machine. These modules have the model answers select the instructions, but
//! let temporaries share words of the frame, or stay on the operand stack.

mod sharing;
pub mod ssm;
mod trees;
mod usage;
pub mod x86;
