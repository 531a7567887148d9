//! What became of a stage's mutants, and how that is shown.

use std::fmt;

use framework_pipeline::Stage;
use framework_syntax::count;

use crate::mutant::Mutant;

/// Visible tests should catch this share of what all tests catch, so that a mark is no surprise.
const WANTED_PERCENT: usize = 95;

/// The result of auditing one stage.
pub struct StageAudit {
    pub(crate) stage: Stage,
    /// The group that new tests belong in.
    pub(crate) group: String,
    tests: usize,
    pub(crate) mutants: Vec<(Mutant, Fate)>,
    /// The tests that would catch the survivors that are proved wrong.
    pub(crate) programs: Vec<String>,
}

pub(crate) enum Fate {
    /// A visible test catches it.
    Visible,
    /// Only hidden tests catch it, such as this one.
    Hidden { test: String },
    /// It survives the tests, and fails one of [`StageAudit::programs`].
    Wrong { program: usize, reason: String },
    /// It survives the tests and the search.
    Undecided,
    /// The same, and no test even runs its changed code.
    NotReached,
}

impl StageAudit {
    pub(crate) fn new(stage: Stage, group: &str, tests: usize) -> StageAudit {
        StageAudit { stage, group: group.to_owned(), tests, mutants: vec![], programs: vec![] }
    }

    /// Whether every mutant that is proved wrong is caught by a test.
    pub fn is_clean(&self) -> bool {
        self.programs.is_empty()
    }

    fn with(&self, is_wanted: impl Fn(&Fate) -> bool) -> Vec<&(Mutant, Fate)> {
        self.mutants.iter().filter(|(_, fate)| is_wanted(fate)).collect()
    }
}

/// The mutants that no visible test catches, and then the counts.
impl fmt::Display for StageAudit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let visible = self.with(|fate| matches!(fate, Fate::Visible)).len();
        let hidden = self.with(|fate| matches!(fate, Fate::Hidden { .. }));
        let wrong = self.with(|fate| matches!(fate, Fate::Wrong { .. })).len();
        let undecided = self.with(|fate| matches!(fate, Fate::Undecided));
        let not_reached = self.with(|fate| matches!(fate, Fate::NotReached));
        for (heading, mutants) in [
            ("Caught only by hidden tests:", &hidden),
            ("Undecided:", &undecided),
            ("Undecided, and reached by no test:", &not_reached),
        ] {
            if !mutants.is_empty() {
                writeln!(out, "{heading}")?;
                write_list(out, mutants)?;
                writeln!(out)?;
            }
        }
        if !self.is_clean() {
            writeln!(out, "Caught by no test, and proved wrong by the program that follows:")?;
        }
        for (index, text) in self.programs.iter().enumerate() {
            let is_proved =
                |it: &Fate| matches!(it, Fate::Wrong { program, .. } if *program == index);
            write_list(out, &self.with(is_proved))?;
            text.lines().try_for_each(|line| writeln!(out, "    | {line}"))?;
            writeln!(out)?;
        }

        let (planted, tests) = (count(self.mutants.len(), "mutant"), count(self.tests, "test"));
        writeln!(out, "{}: {planted} planted, {tests}", self.stage)?;
        writeln!(out, "{visible:>6} caught by visible tests")?;
        writeln!(out, "{:>6} caught only by hidden tests", hidden.len())?;
        writeln!(out, "{wrong:>6} survived and proved wrong")?;
        let (open, unreached) = (undecided.len() + not_reached.len(), not_reached.len());
        writeln!(out, "{open:>6} survived and undecided, {unreached} of them reached by no test")?;
        if let Some(share) = (1000 * visible).checked_div(visible + hidden.len()) {
            let (percent, tenths) = (share / 10, share % 10);
            write!(out, "Visible tests catch {percent}.{tenths}% of what all tests catch.")?;
            if percent < WANTED_PERCENT {
                write!(out, " Below {WANTED_PERCENT}%, a mark can surprise a student.")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

fn write_list(out: &mut fmt::Formatter<'_>, mutants: &[&(Mutant, Fate)]) -> fmt::Result {
    mutants.iter().try_for_each(|(mutant, fate)| match fate {
        Fate::Hidden { test: detail } | Fate::Wrong { reason: detail, .. } => {
            writeln!(out, "  {mutant} ({})", detail.lines().next().unwrap_or_default())
        }
        _ => writeln!(out, "  {mutant}"),
    })
}
