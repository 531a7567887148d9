//! What the lowerings of several languages have in common.

mod control_flow;
mod frames;
mod memory;
mod nesting;

pub use control_flow::{ControlFlow, Logic};
pub use frames::{Frames, Home};
pub use nesting::{Contents, Nesting};
