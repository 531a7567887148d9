//! `framework grade`

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use framework_grade::{Class, Event, GradingOptions, Platform, Protection, Results, Shard};
use framework_sandbox::Guards;
use framework_syntax::count;
use indicatif::{ProgressBar, ProgressStyle};

use crate::kit::{SandboxOptions, TestOptions};
use crate::{Dialects, Status, terminal};

/// Grade a class's submissions, each in a sandbox
#[derive(Args)]
#[command(after_help = "Examples:
  framework grade submissions.zip --assignment hw2 --out marks
  framework grade submissions --assignment hw2 --out marks-3 --shard 3/8
  framework grade --merge marks-* --out marks")]
pub(crate) struct Grade {
    /// A folder or archive with a folder or archive for each student, or a download from Canvas or Moodle
    #[arg(required_unless_present = "merge")]
    submissions: Option<PathBuf>,
    /// The repository that was handed out, or its solution
    #[arg(long, value_name = "DIR", required_unless_present = "merge")]
    assignment: Option<PathBuf>,
    /// The folder for marks and feedback; submissions already graded there are skipped
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    tests: TestOptions,
    /// How many submissions to work on at once; by default one for each processor
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Grade only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Put together the output folders of all shards
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with_all = ["submissions", "shard"])]
    merge: Vec<PathBuf>,
    /// SUBMISSIONS is the work of this one student
    #[arg(long, value_name = "NAME", conflicts_with_all = ["shard", "merge"])]
    student: Option<String>,
    /// Print that student's result for gradescope, autolab or classroom50
    #[arg(long, requires = "student")]
    platform: Option<Platform>,
    /// Where built dependencies are kept; by default $FRAMEWORK_CACHE or ~/.cache/framework
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    #[command(flatten)]
    sandbox: SandboxOptions,
    /// Do without some guards, as a machine that lacks them would
    #[arg(long, value_name = "GUARD,...", value_delimiter = ',', hide_short_help = true)]
    without: Vec<Guard>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Guard {
    Landlock,
    Seccomp,
    OtherUser,
}

impl Grade {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let results = if self.merge.is_empty() {
            self.grade(dialects)?
        } else {
            Results::merge(&self.merge)?
        };
        results.write(&self.out, self.shard)?;
        for (student, reason) in results.refusals() {
            terminal::say(printable(&format!("{student} gets 0: {reason}")));
        }
        for (student, reason) in results.faults() {
            terminal::error(printable(&format!("{student} has no mark: {reason}")));
        }
        let faults = results.faults().count();
        if faults > 0 {
            let missing = count(faults, "mark");
            terminal::say(format_args!("Mend the cause and run this again to get {missing}."));
            return Ok(Status::Usage);
        }
        terminal::print(match self.platform {
            Some(platform) => results.for_platform(platform)?,
            None => format!(
                "Graded {}.\n  marks     {}\n  overview  {}\n  feedback  {}\n",
                count(results.count(), "submission"),
                self.out.join("grades.csv").display(),
                self.out.join("class.html").display(),
                self.out.join("feedback").display(),
            ),
        })?;
        Ok(Status::Success)
    }

    fn grade(&self, dialects: Dialects) -> Result<Results> {
        let places = self.submissions.as_ref().zip(self.assignment.as_ref());
        let (submissions, assignment) = places.context("name submissions and an assignment")?;
        let kit = self.tests.kit(assignment, dialects)?;
        let class = match &self.student {
            Some(name) => Class::of_one(name, submissions)?,
            None => Class::find(submissions, &[assignment, &self.out])?,
        };
        for name in class.ignored() {
            terminal::say(printable(&format!("warning: {name} is nobody's submission")));
        }
        let options = GradingOptions {
            out: self.out.clone(),
            jobs: self.jobs.map_or(0, NonZero::get),
            shard: self.shard.unwrap_or(Shard::WHOLE),
            cache: self.cache.clone(),
            protection: self.protection(),
        };
        let progress = Progress::new()?;
        let results = framework_grade::grade(&kit, &class, &options, &|event| progress.show(event));
        progress.finish();
        results
    }

    fn protection(&self) -> Protection {
        if self.sandbox.no_sandbox {
            return Protection::None;
        }
        let (available, keeps) = (Guards::available(), |guard| !self.without.contains(&guard));
        let guards = Guards {
            landlock: available.landlock && keeps(Guard::Landlock),
            seccomp: available.seccomp && keeps(Guard::Seccomp),
            other_user: available.other_user && keeps(Guard::OtherUser),
        };
        Protection::Sandbox { guards, tools: self.sandbox.allow.clone() }
    }
}

/// A bar on a terminal, and a line for each student in a log.
struct Progress {
    bar: ProgressBar,
    unchanged: AtomicUsize,
}

impl Progress {
    fn new() -> Result<Progress> {
        let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {elapsed} {wide_msg}")?;
        let bar = ProgressBar::no_length().with_style(style.progress_chars("##."));
        Ok(Progress { bar, unchanged: AtomicUsize::new(0) })
    }

    fn show(&self, event: Event<'_>) {
        let say = |text: &str| self.bar.suspend(|| terminal::say(text));
        match event {
            Event::Notice(text) => say(&format!("warning: {text}")),
            Event::BuildingDependencies => say("Building dependencies. Later runs skip this."),
            Event::Started(total) => {
                self.bar.set_length(total as u64);
                self.bar.enable_steady_tick(Duration::from_secs(1));
            }
            Event::Unchanged(_) => {
                self.unchanged.fetch_add(1, Ordering::Relaxed);
                self.bar.inc(1);
            }
            Event::Done(student) => {
                self.bar.inc(1);
                self.bar.set_message(printable(student));
                if !io::stderr().is_terminal() {
                    let total = self.bar.length().unwrap_or(0);
                    say(&format!("[{}/{total}] {}", self.bar.position(), printable(student)));
                }
            }
        }
    }

    fn finish(self) {
        self.bar.finish_and_clear();
        let unchanged = self.unchanged.into_inner();
        if unchanged > 0 {
            terminal::say(format_args!("Unchanged since the last run: {unchanged}."));
        }
    }
}

/// Students choose the names of their files, which must not steer the grader's terminal.
fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
}
