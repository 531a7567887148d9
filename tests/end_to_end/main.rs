//! Runs the `framework` binary as its users do.

mod assignments;
mod awkward_input;
mod built;
mod book;
mod choosing_a_dialect;
mod commands;
mod dynamic_operators;
mod explore;
mod fuzzing;
mod grading;
mod grammar;
mod repository;
mod scratch;
mod ssm;
