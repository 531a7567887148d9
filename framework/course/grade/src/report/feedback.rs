//! What a student may be told. Every page and platform gets it from here.
//!
//! Of hidden tests only counts come in, since even the message of a panic could be
//! made to carry a test's text.

use framework_judge::{Failure, FailureKind, Report, TestResult, Verdict, Visibility};
use framework_pipeline::Stage;
use serde::Serialize;

use crate::marks::{Scheme, StudentResult, Worth};

#[derive(Serialize)]
pub(super) struct Feedback<'a> {
    pub title: &'a str,
    pub student: &'a str,
    pub score: Option<f64>,
    pub max_score: u64,
    pub has_hidden_tests: bool,
    /// Why the submission earns nothing. A fault's reason is for the grader alone.
    pub refusal: Option<&'a str>,
    pub notes: &'a [String],
    pub files: &'a [String],
    pub stages: Vec<StageFeedback<'a>>,
}

#[derive(Serialize)]
pub(super) struct StageFeedback<'a> {
    pub name: Stage,
    pub score: f64,
    pub max_score: u64,
    pub build_error: Option<&'a str>,
    pub groups: Vec<GroupFeedback<'a>>,
}

#[derive(Serialize)]
pub(super) struct GroupFeedback<'a> {
    pub name: &'a str,
    pub score: f64,
    pub max_score: u64,
    pub visible: Count,
    pub hidden: Count,
    pub failures: Vec<Failed<'a>>,
}

#[derive(Serialize)]
pub(super) struct Count {
    pub passed: usize,
    pub total: usize,
}

/// A visible test that failed, and those after it that failed for the very same reason.
#[derive(Serialize)]
pub(super) struct Failed<'a> {
    pub name: &'a str,
    pub file: &'a str,
    pub failure: &'a Failure,
    pub difference: Option<[Marked<'a>; 2]>,
    pub source_line: Option<&'a str>,
    pub hint: Option<&'a str>,
    pub alike: Vec<&'a str>,
}

/// One side of a difference: what both begin with, what differs, and what both end with.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub(super) struct Marked<'a>(&'a str, &'a str, &'a str);

impl<'a> Feedback<'a> {
    pub fn of(scheme: &'a Scheme, record: &'a StudentResult) -> Feedback<'a> {
        let stage = |groups: &'a [Worth]| {
            let mut stages = record.report().into_iter().flat_map(|report| &report.stages);
            let marks = stages.find(|marks| marks.stage == groups[0].stage);
            StageFeedback {
                name: groups[0].stage,
                score: record.score_in(groups).unwrap_or(0.0),
                max_score: groups.iter().map(|worth| worth.max_score).sum(),
                build_error: marks.and_then(|marks| marks.build_error.as_deref()),
                groups: groups.iter().map(|worth| GroupFeedback::of(worth, record)).collect(),
            }
        };
        Feedback {
            title: &scheme.title,
            student: &record.student.name,
            score: record.score,
            max_score: scheme.max_score,
            has_hidden_tests: scheme.hidden_tests > 0,
            refusal: record.score.and(record.reason()),
            notes: &record.notes,
            files: &record.files,
            stages: scheme.stages().map(stage).collect(),
        }
    }
}

impl<'a> GroupFeedback<'a> {
    fn of(worth: &'a Worth, record: &'a StudentResult) -> GroupFeedback<'a> {
        let tests = |visibility| {
            let all = record.report().into_iter().flat_map(|report: &Report| &report.tests);
            let group = all.filter(|test| test.stage == worth.stage && test.group == worth.group);
            group.filter(move |test| test.visibility == visibility)
        };
        let count = |visibility| Count {
            passed: tests(visibility).filter(|test| test.verdict == Verdict::Passed).count(),
            total: tests(visibility).count(),
        };
        let mut failures: Vec<Failed<'a>> = Vec::new();
        for failed in tests(Visibility::Visible).filter_map(Failed::of) {
            let is_alike = |earlier: &&mut Failed<'_>| {
                earlier.failure == failed.failure && failed.failure.line.is_none()
            };
            match failures.iter_mut().find(is_alike) {
                Some(earlier) => earlier.alike.push(failed.name),
                None => failures.push(failed),
            }
        }
        GroupFeedback {
            name: &worth.group,
            score: record.marks_in(worth).map_or(0.0, |marks| marks.score),
            max_score: worth.max_score,
            visible: count(Visibility::Visible),
            hidden: count(Visibility::Hidden),
            failures,
        }
    }
}

impl<'a> Failed<'a> {
    /// `None` also if the stage does not build, which is said once for all its tests.
    pub fn of(test: &'a TestResult) -> Option<Failed<'a>> {
        let failure = test.verdict.failure().filter(|it| it.kind != FailureKind::BuildFailed)?;
        let sides = failure.expected.as_deref().zip(failure.actual.as_deref());
        Some(Failed {
            name: &test.name,
            file: &test.file,
            failure,
            difference: sides.map(|(expected, actual)| mark_difference(expected, actual)),
            source_line: test.source_line.as_deref(),
            hint: test.hint.as_deref().filter(|_| failure.kind != FailureKind::Unfinished),
            alike: Vec::new(),
        })
    }
}

/// Whole words are marked, which is easier to read than the letters that differ.
fn mark_difference<'a>(expected: &'a str, actual: &'a str) -> [Marked<'a>; 2] {
    fn shared(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
        let same: String = left.zip(right).map_while(|(a, b)| (a == b).then_some(a)).collect();
        same.trim_end_matches(char::is_alphanumeric).len()
    }
    let start = shared(expected.chars(), actual.chars());
    let end = shared(expected[start..].chars().rev(), actual[start..].chars().rev());
    [expected, actual].map(|text| {
        let stop = text.len() - end;
        Marked(&text[..start], &text[start..stop], &text[stop..])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_that_differ_are_marked() {
        let marked = [Marked("(é ", "Less", " 1)"), Marked("(é ", "Loss", " 1)")];
        assert_eq!(mark_difference("(é Less 1)", "(é Loss 1)"), marked);
        assert_eq!(mark_difference("a a", "a"), [Marked("", "a a", ""), Marked("", "a", "")]);
    }
}
