//! The `framework` command, as a library, so that it can be built with other dialects.

mod assignment;
mod commands;
mod dialects;
mod kit;
mod program;
mod status;
mod terminal;
mod watch;

use std::process::ExitCode;

use clap::Parser;
use framework_pipeline::{Language, with_deep_stack};

pub use dialects::DIALECTS;
use status::Status;

/// The languages that this build knows.
type Dialects = &'static [&'static dyn Language];

/// Five course languages, staged compiler assignments and their grading.
#[derive(Parser)]
#[command(
    name = "framework",
    version,
    after_help = "Example:\n  framework new hw2 --dialect snupl --stages parser"
)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs the command line of this process with the given languages.
pub fn main(dialects: &'static [&'static dyn Language]) -> ExitCode {
    let command = Arguments::parse().command;
    let result =
        with_deep_stack(|| command.run(dialects)).unwrap_or_else(|error| Err(error.into()));
    let status = result.unwrap_or_else(|error| {
        if let Some(&status) = error.downcast_ref::<Status>() {
            return status;
        }
        terminal::error(format_args!("{error:#}"));
        Status::Usage
    });
    ExitCode::from(status as u8)
}
