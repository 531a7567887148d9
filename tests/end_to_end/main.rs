//! Runs the `framework` binary as its users do.

mod commands;
mod grammar;
mod scratch;
