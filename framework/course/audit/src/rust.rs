//! Mutants of Rust code, as *mutant schemata*: one executable holds them all, each behind a switch.
//!
//! `sites` finds the mistakes to plant, `schema` writes them into the source, and `build`
//! drops those that rustc refuses. `template/mutants.rs` is the other side of [`RustMutants::run`].

mod actions;
mod build;
mod patterns;
mod schema;
mod sites;
mod vocabulary;

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use framework_judge::{Assignment, Case, Judge, StudentCompiler};
use framework_pipeline::{Language, Stage};

use crate::ModelAnswer;
use crate::mutant::{Effect, Mutant, Mutants};

pub(crate) struct RustMutants {
    language: &'static dyn Language,
    list: Vec<Mutant>,
    /// The number of each mutant's switch.
    switches: Vec<usize>,
    compiler: StudentCompiler,
}

impl RustMutants {
    /// Builds the mutants of `stage` in `folder`.
    pub(crate) fn plant(
        assignment: &Assignment,
        model: &ModelAnswer,
        stage: Stage,
        folder: &Path,
    ) -> Result<RustMutants> {
        let files = model.files_of(stage)?;
        let mut schemata = match stage {
            Stage::Parser => actions::schemata(&files)?,
            _ => sites::schemata(&files)?,
        };
        let compiler = build::build(assignment, model, stage, folder, &mut schemata)?;
        let sites = schemata.into_iter().flat_map(|schema| schema.sites);
        let (list, switches) = sites.map(|site| (site.mutant, site.switch)).unzip();
        let compiler = compiler.with_variable("RUST_BACKTRACE", "0");
        Ok(RustMutants { language: assignment.language, list, switches, compiler })
    }

    /// Runs one process, and gives its log and the judge's account of how it ended.
    fn run_once(&self, judge: &Judge, case: &Case, switches: &[usize]) -> Result<(String, String)> {
        let log = tempfile::NamedTempFile::new().context("cannot make a temporary file")?;
        let numbers: Vec<String> = switches.iter().map(usize::to_string).collect();
        let compiler = (self.compiler.clone())
            .with_variable("FRAMEWORK_AUDIT_LOG", log.path())
            .with_variable("FRAMEWORK_AUDIT_MUTANTS", numbers.join(","));
        let ending = judge.outcome(case, &compiler)?.err().map(|failure| failure.reason);
        let log = fs::read(log.path()).context("cannot read a temporary file")?;
        Ok((String::from_utf8_lossy(&log).into_owned(), ending.unwrap_or_default()))
    }

    fn effect(&self, case: &Case, entry: &str) -> Effect {
        match entry.split_once(' ') {
            Some(("gave", file)) => {
                (self.language.read_artifact(case.stage(), file, case.source()))
                    .map_or_else(|error| Effect::Failed(error.to_string()), Effect::Gave)
            }
            Some((_, reason)) => Effect::Failed(reason.to_owned()),
            None => Effect::Same,
        }
    }
}

impl Mutants for RustMutants {
    fn list(&self) -> &[Mutant] {
        &self.list
    }

    fn run(&self, judge: &Judge, case: &Case, chosen: &[usize]) -> Result<Vec<Effect>> {
        let switches: Vec<usize> = chosen.iter().map(|&mutant| self.switches[mutant]).collect();
        let runs_no_action = case.stage() == Stage::Parser && case.is_refusal();
        let (mut effects, mut rest) =
            (HashMap::new(), if runs_no_action { &[] } else { &switches[..] });
        while !rest.is_empty() {
            let (log, ending) = self.run_once(judge, case, rest)?;
            let (finished, unfinished) = log.rsplit_once('\n').unwrap_or(("", &log));
            for (switch, entry) in finished.lines().filter_map(|line| line.split_once(' ')) {
                effects.insert(switch.parse::<usize>()?, self.effect(case, entry));
            }
            if finished.lines().last() == Some("end") {
                break;
            }
            let last = unfinished.split_once(' ').and_then(|(switch, _)| switch.parse().ok());
            let Some(position) = rest.iter().position(|&switch| Some(switch) == last) else {
                bail!(
                    "the model answer fails: {ending}\nThe program is:\n{}",
                    case.source().text()
                );
            };
            rest = &rest[position..];
            // Otherwise it shared the process's limits with others, and is tried again.
            if finished.is_empty() {
                effects.insert(rest[0], Effect::Failed(ending));
                rest = &rest[1..];
            }
        }
        Ok(switches.iter().map(|it| effects.remove(it).unwrap_or(Effect::NotReached)).collect())
    }
}
