//! `framework fuzz`

use std::io::{self, IsTerminal, Write};

use anyhow::Result;
use clap::Args;
use framework_fuzz::References;
use framework_native::Toolchain;
use framework_pipeline::Language;
use framework_syntax::count;

use crate::program::dialect_named;
use crate::{Dialects, Status, terminal};

/// Look for a small program on which your stage is wrong
#[derive(Args)]
#[command(after_help = "Example:\n  framework fuzz --stage parser --save")]
pub(crate) struct Fuzz {
    /// The first program's seed. Each next program has the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to try
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// Test the reference instead: its engines must agree at both levels. Needs no assignment
    #[arg(long)]
    references: bool,
    /// With --references, only this language
    #[arg(long, value_name = "NAME", requires = "references")]
    dialect: Option<String>,
}

impl Fuzz {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        self.try_references(dialects)
    }

    fn seeds(&self) -> impl Iterator<Item = u64> {
        (0..self.count).map(|number| self.seed.wrapping_add(number))
    }

    fn try_references(&self, dialects: Dialects) -> Result<Status> {
        let languages = match &self.dialect {
            Some(name) => vec![dialect_named(dialects, name)?],
            None => dialects.to_vec(),
        };
        let toolchain = toolchain();
        let mut status = Status::Success;
        for language in languages {
            if !self.engines_agree(language, toolchain.as_ref())? {
                status = Status::Failure;
            }
        }
        Ok(status)
    }

    fn engines_agree(
        &self,
        language: &'static dyn Language,
        toolchain: Option<&Toolchain>,
    ) -> Result<bool> {
        let (name, references) = (language.info().name, References::new(language, toolchain));
        let mut programs = self.seeds().map_while(|seed| references.program(seed));
        let mut done = 0;
        loop {
            show_progress(&format!("{name}: {done} of {}", self.count));
            let batch: Vec<_> = programs.by_ref().take(References::BATCH).collect();
            let found = references.compare(&batch)?;
            show_progress("");
            if let Some((index, disagreement)) = found {
                let seed = self.seed.wrapping_add((done + index) as u64);
                terminal::say(format_args!(
                    "{name}: the program of seed {seed} fails. Reducing it."
                ));
                let (text, disagreement) = references.reduce(&batch[index], disagreement)?;
                terminal::print(text)?;
                terminal::say(disagreement);
                return Ok(false);
            }
            if batch.is_empty() {
                terminal::print(format!(
                    "{name}: the engines agree on {}\n",
                    count(done, "program")
                ))?;
                return Ok(true);
            }
            done += batch.len();
        }
    }
}

/// The C compiler, or a word on what is left out without one.
pub(super) fn toolchain() -> Option<Toolchain> {
    Toolchain::find().inspect_err(|why| terminal::say(format_args!("x86 is left out: {why}"))).ok()
}

/// Overwrites the terminal's last line.
pub(super) fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "{text:<50}\r");
    }
}
