//! `framework completions`

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{Arguments, Dialects, Status, terminal};

/// Print a shell's completion script
#[derive(Args)]
#[command(
    after_help = "Example:\n  framework completions bash > ~/.local/share/bash-completion/completions/framework"
)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self, _: Dialects) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "framework", &mut script);
        terminal::print(script)?;
        Ok(Status::Success)
    }
}
