//! `framework fuzz`

use anyhow::{Result, anyhow, bail};
use clap::Args;
use framework_cases::Cases;
use framework_fuzz::References;
use framework_native::Toolchain;
use framework_pipeline::Language;
use framework_syntax::{Source, count};

use super::reduce::{Subject, native_toolchain, reduce_disagreement};
use crate::program::dialect_named;
use crate::terminal::Progress;
use crate::{Dialects, Status, assignment, terminal};

/// Look for a small program on which your stage is wrong
#[derive(Args)]
#[command(after_help = "Example:\n  framework fuzz --stage parser --save")]
pub(crate) struct Fuzz {
    #[command(flatten)]
    subject: Subject,
    /// The first program's seed. Each next program has the next seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: usize,
    /// Show the failing program as it was generated
    #[arg(long, conflicts_with = "references")]
    no_reduce: bool,
}

impl Fuzz {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        if !self.subject.references {
            return self.try_own_stage(dialects);
        }
        let languages = match &self.subject.dialect {
            Some(name) => vec![dialect_named(dialects, name)?],
            None => dialects.to_vec(),
        };
        let (toolchain, mut status) = (native_toolchain(), Status::Success);
        for language in languages {
            if !self.engines_agree(language, toolchain.as_ref())? {
                status = Status::Failure;
            }
        }
        Ok(status)
    }

    fn seed_of(&self, number: usize) -> u64 {
        self.seed.wrapping_add(number as u64)
    }

    fn try_own_stage(&self, dialects: Dialects) -> Result<Status> {
        let assignment = assignment::current(dialects)?;
        let stage = self.subject.stage_in(&assignment)?;
        let level = assignment.settings.level.as_deref();
        let cases = Cases::new(assignment.reference(), stage, level).map_err(|why| anyhow!(why))?;
        let trial = Subject::trial(&assignment, stage)?;
        let (progress, mut passed) = (Progress, 0);
        for number in 0..self.count {
            progress.show(format_args!("{number} of {} programs", self.count));
            let seed = self.seed_of(number);
            let Some(text) = cases.case(seed, Cases::size_of(seed)) else { continue };
            match trial.try_program(&Source::new(format!("seed-{seed}"), text))? {
                Ok(None) => passed += 1,
                Err(_) => {}
                Ok(Some(finding)) => {
                    drop(progress);
                    terminal::say(format_args!("Your {stage} stage is wrong at seed {seed}."));
                    let finding =
                        if self.no_reduce { finding } else { Subject::reduced(&trial, finding)? };
                    return self.subject.report(&assignment, stage, &finding);
                }
            }
        }
        drop(progress);
        let (passed, next) = (count(passed, "program"), self.seed_of(self.count));
        terminal::print(format!("{stage}: no failure in {passed}; for more, add --seed {next}\n"))?;
        Ok(Status::Success)
    }

    fn engines_agree(
        &self,
        language: &'static dyn Language,
        toolchain: Option<&Toolchain>,
    ) -> Result<bool> {
        let (name, references) = (language.info().name, References::new(language, toolchain));
        if language.generator().is_none() && self.subject.dialect.is_some() {
            bail!("{} has no generator of programs", language.info().title);
        }
        let mut programs = (0..self.count).map_while(|it| references.program(self.seed_of(it)));
        let (progress, mut done) = (Progress, 0);
        let found = loop {
            progress.show(format_args!("{name}: {done} of {} programs", self.count));
            let mut batch: Vec<Source> = programs.by_ref().take(References::BATCH).collect();
            match references.compare(&batch)? {
                Some((index, found)) => {
                    break Some((done + index, batch.swap_remove(index), found));
                }
                None if batch.is_empty() => break None,
                None => done += batch.len(),
            }
        };
        drop(progress);
        let Some((number, source, disagreement)) = found else {
            terminal::print(format!("{name}: the engines agree on {}\n", count(done, "program")))?;
            return Ok(true);
        };
        terminal::say(format_args!(
            "{name}: the reference is wrong at seed {}.",
            self.seed_of(number)
        ));
        reduce_disagreement(&references, &source, disagreement)?;
        Ok(false)
    }
}
