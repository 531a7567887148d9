//! The figures of the class page: how marks are spread, what was hard, and who is wrong alike.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use framework_judge::{FailureKind, TestResult};
use framework_pipeline::Stage;
use serde::Serialize;

use super::feedback::Failed;
use super::tables;
use crate::files::file_stem;
use crate::marks::{Results, Scheme, StudentResult, Worth, to_hundredths};

const BANDS: usize = 10;
const MOST_TESTS: usize = 15;
const MOST_CLUSTERS: usize = 25;

#[derive(Serialize)]
pub(super) struct Overview<'a> {
    scheme: &'a Scheme,
    class_size: usize,
    warnings: &'a [String],
    mean: f64,
    median: f64,
    full_marks: usize,
    /// How many students are in each tenth of the marks.
    bands: [usize; BANDS],
    stages: Vec<Stage>,
    groups: Vec<GroupMean<'a>>,
    hardest: Vec<Hard<'a>>,
    clusters: Vec<Cluster<'a>>,
    clusters_left_out: usize,
    students: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct GroupMean<'a> {
    worth: &'a Worth,
    mean: f64,
}

/// A test, among the students whose stage builds.
#[derive(Serialize)]
struct Hard<'a> {
    stage: Stage,
    name: &'a str,
    failed: usize,
    tried: usize,
}

/// Students who give the same wrong answers as each other and nobody else.
#[derive(Serialize)]
struct Cluster<'a> {
    students: Vec<Link<'a>>,
    stage: Stage,
    tests: Vec<&'a str>,
    example: Option<Failed<'a>>,
}

#[derive(Serialize)]
struct Link<'a> {
    name: &'a str,
    stem: String,
}

#[derive(Serialize)]
struct Row<'a> {
    link: Link<'a>,
    score: Option<f64>,
    stages: Vec<Option<f64>>,
    status: &'a str,
    note: String,
}

impl<'a> Link<'a> {
    fn to(name: &'a str) -> Link<'a> {
        Link { name, stem: file_stem(name) }
    }
}

impl<'a> Overview<'a> {
    pub fn of(results: &'a Results) -> Overview<'a> {
        let Results { scheme, students, .. } = results;
        let mut scores: Vec<f64> = students.iter().filter_map(|record| record.score).collect();
        scores.sort_by(f64::total_cmp);
        let middle =
            &scores[scores.len().saturating_sub(1) / 2..scores.len().min(scores.len() / 2 + 1)];
        let max_score = scheme.max_score as f64;
        let mut bands = [0; BANDS];
        for score in &scores {
            bands[((score * BANDS as f64 / max_score) as usize).min(BANDS - 1)] += 1;
        }
        let group = |worth: &'a Worth| {
            let scores = students.iter().filter_map(|it| it.score_in(std::slice::from_ref(worth)));
            GroupMean { worth, mean: mean(&scores.collect::<Vec<_>>()) }
        };
        let row = |record: &'a StudentResult| Row {
            link: Link::to(&record.student.name),
            score: record.score,
            stages: scheme.stages().map(|groups| record.score_in(groups)).collect(),
            status: record.status(),
            note: tables::note(record),
        };
        let mut clusters = clusters(students);
        let clusters_left_out = clusters.split_off(clusters.len().min(MOST_CLUSTERS)).len();
        Overview {
            scheme,
            class_size: results.class.len(),
            warnings: &results.warnings,
            mean: mean(&scores),
            median: mean(middle),
            full_marks: scores.iter().filter(|&&score| score >= max_score).count(),
            bands,
            stages: scheme.stages().map(|groups| groups[0].stage).collect(),
            groups: scheme.groups.iter().map(group).collect(),
            hardest: hardest(students),
            clusters,
            clusters_left_out,
            students: students.iter().map(row).collect(),
        }
    }
}

fn mean(scores: &[f64]) -> f64 {
    to_hundredths(scores.iter().fold(0.0, |sum, score| sum + score) / scores.len().max(1) as f64)
}

/// Each test that each student's compiler really ran.
fn attempts(students: &[StudentResult]) -> impl Iterator<Item = (&str, &TestResult)> {
    let all = students.iter().flat_map(|record| {
        let tests = record.report().into_iter().flat_map(|report| &report.tests);
        tests.map(|test| (&record.student.name[..], test))
    });
    all.filter(|(_, test)| {
        test.verdict.failure().is_none_or(|it| it.kind != FailureKind::BuildFailed)
    })
}

fn hardest(students: &[StudentResult]) -> Vec<Hard<'_>> {
    let mut tests = BTreeMap::new();
    for (_, TestResult { stage, name, verdict, .. }) in attempts(students) {
        let fresh = Hard { stage: *stage, name, failed: 0, tried: 0 };
        let hard = tests.entry((stage, name)).or_insert(fresh);
        hard.tried += 1;
        hard.failed += usize::from(verdict.failure().is_some());
    }
    let mut tests: Vec<Hard<'_>> = tests.into_values().filter(|test| test.failed > 0).collect();
    tests.sort_by_key(|test| Reverse(test.failed));
    tests.truncate(MOST_TESTS);
    tests
}

fn clusters(students: &[StudentResult]) -> Vec<Cluster<'_>> {
    // A stage that gave no answer has none in common with another.
    let is_answer = |kind| {
        use FailureKind::{Crashed, OutOfMemory, OutOfTime, TooMuchOutput, Unfinished};
        !matches!(kind, Unfinished | Crashed | OutOfTime | OutOfMemory | TooMuchOutput)
    };
    let mut by_answer: BTreeMap<_, (Vec<&str>, &TestResult)> = BTreeMap::new();
    for (student, test) in attempts(students) {
        if let Some(failure) = test.verdict.failure().filter(|it| is_answer(it.kind)) {
            let answer = (test.stage, &test.name, &failure.fingerprint);
            by_answer.entry(answer).or_insert((Vec::new(), test)).0.push(student);
        }
    }
    let mut by_students: BTreeMap<_, Vec<&TestResult>> = BTreeMap::new();
    for (names, test) in by_answer.into_values().filter(|(names, _)| names.len() > 1) {
        by_students.entry((test.stage, names)).or_default().push(test);
    }
    let clusters = by_students.into_iter().map(|((stage, names), tests)| Cluster {
        students: names.into_iter().map(Link::to).collect(),
        stage,
        example: Failed::of(tests[0]),
        tests: tests.iter().map(|test| &test.name[..]).collect(),
    });
    let mut clusters: Vec<Cluster<'_>> = clusters.collect();
    clusters.sort_by_key(|cluster| Reverse(cluster.tests.len() * cluster.students.len()));
    clusters
}
