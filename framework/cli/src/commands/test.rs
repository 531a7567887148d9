//! `framework test`

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, bail};
use clap::Args;
use framework_judge::{Assignment, Detail, Exam, Judge, Report};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;
use framework_syntax::closest;

use super::hint;
use crate::watch::Snapshot;
use crate::{Dialects, Status, assignment, terminal};

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Test your compiler, inside an assignment
#[derive(Args)]
#[command(after_help = "Example:\n  framework test --stage parser precedence")]
pub(crate) struct Test {
    /// Run only the tests with this in their GROUP/NAME
    filter: Option<String>,
    /// Test only this stage, and show every failure
    #[arg(long)]
    stage: Option<Stage>,
    /// Print the results as one JSON object
    #[arg(long)]
    json: bool,
    /// Run again whenever a file is saved
    #[arg(long)]
    watch: bool,
}

impl Test {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let assignment = assignment::current(dialects)?;
        if !self.watch {
            return self.run_once(&assignment);
        }
        self.stage.map(|stage| assignment.require(stage)).transpose()?;
        let folder = &assignment.folder;
        loop {
            let before = Snapshot::of(folder);
            if io::stdout().is_terminal() {
                terminal::print(CLEAR_SCREEN)?;
            }
            match Assignment::load(folder, dialects).and_then(|now| self.run_once(&now)) {
                Ok(status) if terminal::is_output_closed() => return Ok(status),
                Ok(_) => {}
                // Our own output is gone; anything else the next save may mend.
                Err(error) if error.chain().count() == 1 && error.is::<io::Error>() => {
                    return Err(error);
                }
                Err(error) => terminal::error(format_args!("{error:#}")),
            }
            terminal::say("Watching for changes. Ctrl-C stops.");
            before.wait_for_change(folder);
        }
    }

    fn run_once(&self, assignment: &Assignment) -> Result<Status> {
        self.stage.map(|stage| assignment.require(stage)).transpose()?;
        let asked = self.stage.map_or_else(|| assignment.settings.stages.clone(), |one| vec![one]);
        let exam = Exam::prepare(assignment, &asked, &self.chosen_tests(assignment)?, 0)?;
        if exam.questions().is_empty() {
            bail!("none of these tests is for {}", self.stage.map_or("any stage", Stage::name));
        }
        let judge = Judge::new(Sandbox::unconfined());
        let is_needed = |&stage: &Stage| {
            exam.questions().iter().any(|question| question.stage == stage)
                && judge.obstacle(stage).is_none()
        };
        let needed: Vec<Stage> = asked.into_iter().filter(is_needed).collect();
        let compiler = assignment::build(assignment, &needed)?;
        compiler.warnings().iter().for_each(|warning| terminal::say(format_args!("{warning}\n")));

        if needed.contains(&Stage::Parser) {
            super::grammar::warn_of_unknown_tokens(assignment);
        }

        let (done, all) = (AtomicUsize::new(0), exam.questions().len());
        let report = exam.run_observed(&judge, &compiler, |_| {
            terminal::progress(format_args!("{}/{all}", done.fetch_add(1, Ordering::Relaxed) + 1));
        });
        terminal::progress("");
        let report = report?;
        if let Some(next) = report.next_test() {
            hint::remember_stage(assignment, next.stage);
        }
        terminal::print(self.show(&report)?)?;
        assignment::warn_of_ignored_changes(assignment);
        Ok(if report.failed == 0 { Status::Success } else { Status::Failure })
    }

    /// The test or group that the filter names, or else all that it is a part of.
    fn chosen_tests(&self, assignment: &Assignment) -> Result<Vec<framework_judge::Test>> {
        let tests = assignment.tests_in_repository()?;
        let Some(filter) = &self.filter else { return Ok(tests) };
        let filter = filter.trim_start_matches("./");
        let path = filter.strip_prefix("tests/").map(|_| filter);
        let named = tests.iter().filter(|test| test.full_name() == filter || test.group == filter);
        let mut chosen: Vec<_> = named.cloned().collect();
        if chosen.is_empty() {
            let matching = tests.iter().filter(|test| match path {
                Some(path) => test.source.name().starts_with(path),
                None => {
                    let path = test.source.name();
                    test.full_name().contains(filter)
                        || path.ends_with(filter)
                        || path.contains(&format!("/{filter}"))
                }
            });
            chosen.extend(matching.cloned());
        }
        if !chosen.is_empty() {
            return Ok(chosen);
        }
        match closest(filter, tests.iter().flat_map(|test| [&*test.group, &*test.name])) {
            Some(similar) => bail!("no test has `{filter}` in its name; did you mean `{similar}`?"),
            None => bail!("no test has `{filter}` in its name"),
        }
    }

    fn show(&self, report: &Report) -> Result<String> {
        let detail = match (&self.filter, self.stage) {
            _ if self.json => return Ok(serde_json::to_string_pretty(report)? + "\n"),
            (Some(_), _) => Detail::Selection,
            (None, Some(_)) if !self.watch => Detail::Stage,
            (None, _) => Detail::Overview,
        };
        Ok(report.show(detail, terminal::colour_of(&io::stdout())))
    }
}
