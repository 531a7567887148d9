//! The subcommands, one file each.

#[cfg(feature = "instructor")]
mod audit;
mod build;
mod check;
mod completions;
mod dialects;
mod diff;
mod doctor;
mod emit;
mod explore;
mod export;
mod fuzz;
mod grade;
mod grammar;
mod hint;
mod man;
#[cfg(feature = "instructor")]
mod new;
mod reduce;
mod run;
mod ssm;
mod test;
#[cfg(feature = "instructor")]
mod update;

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
    #[cfg(feature = "instructor")]
    New(new::New),
    #[cfg(feature = "instructor")]
    Update(update::Update),
    #[cfg(feature = "instructor")]
    Audit(audit::AuditTests),
    Test(test::Test),
    Diff(diff::Diff),
    Hint(hint::Hint),
    Grammar(grammar::Grammar),
    Fuzz(fuzz::Fuzz),
    Grade(grade::Grade),
    Export(export::Export),
    Reduce(reduce::Reduce),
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
            Command::Ssm(command) => command.run(dialects),
            #[cfg(feature = "instructor")]
            Command::New(command) => command.run(dialects),
            #[cfg(feature = "instructor")]
            Command::Update(command) => command.run(dialects),
            #[cfg(feature = "instructor")]
            Command::Audit(command) => command.run(dialects),
            Command::Test(command) => command.run(dialects),
            Command::Diff(command) => command.run(dialects),
            Command::Hint(command) => command.run(dialects),
            Command::Grammar(command) => command.run(dialects),
            Command::Fuzz(command) => command.run(dialects),
            Command::Grade(command) => command.run(dialects),
            Command::Export(command) => command.run(dialects),
            Command::Reduce(command) => command.run(dialects),
            Command::Explore(command) => command.run(dialects),
            Command::Doctor(command) => command.run(dialects),
            Command::Completions(command) => command.run(dialects),
            Command::Man(command) => command.run(dialects),
        }
    }
}
