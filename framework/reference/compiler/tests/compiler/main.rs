//! Tests the fast compiler against the IR interpreter.

mod native;
mod optimiser;
mod ssm;
