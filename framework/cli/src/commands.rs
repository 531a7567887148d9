//! The subcommands, one file each.

mod build;
mod check;
mod completions;
mod dialects;
mod doctor;
mod emit;
mod explore;
mod fuzz;
mod grammar;
mod man;
mod run;
mod ssm;

use anyhow::Result;
use clap::Subcommand;

use crate::{Dialects, Status};

#[derive(Subcommand)]
pub(crate) enum Command {
    Dialects(dialects::List),
    Check(check::Check),
    Run(run::Run),
    Emit(emit::Emit),
    Build(build::Build),
    Ssm(ssm::Ssm),
    Grammar(grammar::Grammar),
    Fuzz(fuzz::Fuzz),
    Explore(explore::Explore),
    Doctor(doctor::Doctor),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub(crate) fn run(self, dialects: Dialects) -> Result<Status> {
        match self {
            Command::Dialects(command) => command.run(dialects),
            Command::Check(command) => command.run(dialects),
            Command::Run(command) => command.run(dialects),
            Command::Emit(command) => command.run(dialects),
            Command::Build(command) => command.run(dialects),
            Command::Ssm(command) => command.run(),
            Command::Grammar(command) => command.run(dialects),
            Command::Fuzz(command) => command.run(dialects),
            Command::Explore(command) => command.run(dialects),
            Command::Doctor(command) => command.run(dialects),
            Command::Completions(command) => command.run(dialects),
            Command::Man(command) => command.run(dialects),
        }
    }
}
