//! Runs the `framework` binary as its users do.

mod awkward_input;
mod commands;
mod explore;
mod grammar;
mod scratch;
