//! What the lowerings of several languages have in common.

mod control_flow;
mod memory;

pub use control_flow::{ControlFlow, Logic};
