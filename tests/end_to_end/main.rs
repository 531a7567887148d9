//! Runs the `framework` binary as its users do.

mod awkward_input;
mod choosing_a_dialect;
mod commands;
mod dynamic_operators;
mod explore;
mod grading;
mod grammar;
mod scratch;
mod ssm;
