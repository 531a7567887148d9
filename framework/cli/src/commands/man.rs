//! `framework man`

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory};

use crate::{Arguments, Dialects, Status};

/// Write the manual pages
#[derive(Args)]
#[command(after_help = "Example:\n  framework man ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// The folder for framework.1 and a page for each command
    folder: PathBuf,
}

impl Man {
    pub(super) fn run(self, _: Dialects) -> Result<Status> {
        fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Arguments::command(), &self.folder))
            .with_context(|| format!("cannot write into {}", self.folder.display()))?;
        Ok(Status::Success)
    }
}
