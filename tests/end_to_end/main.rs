//! Runs the `framework` binary as its users do.

mod assignments;
mod audit;
mod awkward_input;
mod book;
mod built;
mod choosing_a_dialect;
mod commands;
mod dynamic_operators;
mod explore;
mod fuzzing;
mod grading;
mod grammar;
mod released;
mod repository;
mod scratch;
mod ssm;
