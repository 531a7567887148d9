//! The results of an exam, and the marks that they earn.
//!
//! A group earns its points times the share of its tests that pass. If it has programs to
//! accept and programs to refuse, the lower of the two shares counts, so that a compiler
//! that always says the same earns nothing. Likewise the lower share counts of the programs
//! with a cost bound and of those without, so that doing nothing earns nothing.

use framework_pipeline::Stage;
use serde::{Deserialize, Serialize};

use crate::{Settings, StudentCompiler, Test, Verdict, Visibility};

/// What `framework test --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// The version of the format.
    pub version: u32,
    /// How many tests passed.
    pub passed: usize,
    /// How many failed.
    pub failed: usize,
    /// How many were skipped. They earn nothing, so marks with any are not final.
    pub skipped: usize,
    /// The marks earned, to two decimals.
    pub score: f64,
    /// The marks to be had.
    pub max_score: u64,
    /// The marks of each stage.
    pub stages: Vec<StageMarks>,
    /// Every test, in the order in which to work on them.
    pub tests: Vec<TestResult>,
}

/// The marks of one stage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StageMarks {
    /// The stage.
    pub stage: Stage,
    /// The marks earned.
    pub score: f64,
    /// The marks to be had.
    pub max_score: u64,
    /// Why it does not build.
    pub build_error: Option<String>,
    /// Its groups that have tests.
    pub groups: Vec<GroupMarks>,
}

/// The marks of one group in one stage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GroupMarks {
    /// The group.
    pub name: String,
    /// How many of its tests passed.
    pub passed: usize,
    /// How many were skipped.
    pub skipped: usize,
    /// How many it has.
    pub total: usize,
    /// The marks earned.
    pub score: f64,
    /// The marks to be had.
    pub max_score: u64,
}

/// The result of one test at one stage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TestResult {
    /// The stage.
    pub stage: Stage,
    /// The test's group.
    pub group: String,
    /// Its [full name](Test::full_name).
    pub name: String,
    /// Who knows it. Of a hidden test, students may be shown only the group and the status.
    pub visibility: Visibility,
    /// Its file.
    pub file: String,
    /// Whether the right answer is to refuse it.
    pub must_be_refused: bool,
    /// Whether the code must also stay within a bound on its cost.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_cost_bound: bool,
    /// The verdict.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The text of the line that a failure is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source_line: Option<String>,
    /// What to try, if it failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// What the student's compiler printed, cut short.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub printed: String,
}

impl TestResult {
    pub(crate) fn has_passed(&self) -> bool {
        self.verdict == Verdict::Passed
    }

    pub(crate) fn is_skipped(&self) -> bool {
        matches!(self.verdict, Verdict::Skipped { .. })
    }
}

impl Report {
    /// The version of the format that this release writes.
    pub const VERSION: u32 = 1;

    pub(crate) fn new(
        settings: &Settings,
        stages: &[Stage],
        tests: Vec<TestResult>,
        compiler: &StudentCompiler,
    ) -> Report {
        let marks = |&stage: &Stage| StageMarks::new(settings, stage, &tests, compiler);
        let stages: Vec<StageMarks> = stages.iter().map(marks).collect();
        let passed = tests.iter().filter(|test| test.has_passed()).count();
        let skipped = tests.iter().filter(|test| test.is_skipped()).count();
        Report {
            version: Report::VERSION,
            passed,
            failed: tests.len() - passed - skipped,
            skipped,
            score: total(stages.iter().map(|stage| stage.score)),
            max_score: stages.iter().map(|stage| stage.max_score).sum(),
            stages,
            tests,
        }
    }

    /// The failed test to work on next.
    pub fn next_test(&self) -> Option<&TestResult> {
        self.tests.iter().find(|test| test.verdict.failure().is_some())
    }
}

impl StageMarks {
    fn new(
        settings: &Settings,
        stage: Stage,
        tests: &[TestResult],
        compiler: &StudentCompiler,
    ) -> StageMarks {
        let marked = settings.groups.iter();
        let marked = marked.filter_map(|group| Some((&*group.name, *group.points.get(&stage)?)));
        let groups = marked.chain([(Test::OWN_GROUP, 0)]).filter_map(|(name, points)| {
            let members: Vec<&TestResult> =
                tests.iter().filter(|test| test.stage == stage && test.group == name).collect();
            (!members.is_empty()).then(|| GroupMarks::new(name, points, &members))
        });
        let groups: Vec<GroupMarks> = groups.collect();
        StageMarks {
            stage,
            score: total(groups.iter().map(|group| group.score)),
            max_score: groups.iter().map(|group| group.max_score).sum(),
            build_error: compiler.build_error(stage).map(str::to_owned),
            groups,
        }
    }
}

impl GroupMarks {
    fn new(name: &str, points: u32, tests: &[&TestResult]) -> GroupMarks {
        let share_among = |is_special: bool| {
            let is_on_side =
                |test: &&&TestResult| (test.must_be_refused || test.has_cost_bound) == is_special;
            let side = || tests.iter().filter(is_on_side);
            match side().count() {
                0 => 1.0,
                all => side().filter(|test| test.has_passed()).count() as f64 / all as f64,
            }
        };
        GroupMarks {
            name: name.to_owned(),
            passed: tests.iter().filter(|test| test.has_passed()).count(),
            skipped: tests.iter().filter(|test| test.is_skipped()).count(),
            total: tests.len(),
            score: total([f64::from(points) * share_among(false).min(share_among(true))]),
            max_score: points.into(),
        }
    }
}

/// The sum, to two decimals, so that the marks that are shown add up.
fn total(marks: impl IntoIterator<Item = f64>) -> f64 {
    (marks.into_iter().fold(0.0, |sum, mark| sum + mark) * 100.0).round() / 100.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Failure, FailureKind};

    /// The marks of 30 for tests written `a` (to accept), `r` (to refuse) and `b` (with a cost
    /// bound), in capitals if passed.
    fn score(tests: &str) -> f64 {
        let result = |letter: char| TestResult {
            stage: Stage::Parser,
            group: String::new(),
            name: String::new(),
            visibility: Visibility::Visible,
            file: String::new(),
            must_be_refused: letter.eq_ignore_ascii_case(&'r'),
            has_cost_bound: letter.eq_ignore_ascii_case(&'b'),
            verdict: match letter.is_uppercase() {
                true => Verdict::Passed,
                false => Verdict::Failed(Failure::new(FailureKind::WrongTree, "")),
            },
            source_line: None,
            hint: None,
            printed: String::new(),
        };
        let results: Vec<TestResult> = tests.chars().map(result).collect();
        GroupMarks::new("", 30, &results.iter().collect::<Vec<_>>()).score
    }

    #[test]
    fn the_weaker_side_of_a_group_counts() {
        assert_eq!(
            ["AAa", "AAAr", "aaRR", "AAAaRr", "AR", "AAAb", "AaBB"].map(score),
            [20.0, 0.0, 0.0, 15.0, 30.0, 0.0, 15.0]
        );
    }
}
