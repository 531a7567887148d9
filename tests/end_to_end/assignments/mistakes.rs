//! Changes to the solution, from `students/changes/`: the visible tests catch each typical
//! mistake, and no test minds a right solution that is unlike the reference. The solutions are
//! SnuPL/1's, and Bern SPL's for the interpreter.

use std::collections::BTreeMap;

use framework_judge::{Exam, FailureKind, Judge, Verdict, Visibility};
use framework_pipeline::{Stage, with_deep_stack};
use framework_sandbox::Sandbox;
use serde::Deserialize;

use super::build;
use crate::repository::Repository;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Change {
    name: String,
    /// The file under `src/`.
    file: String,
    /// Each text to replace, and what replaces it wherever it stands.
    #[serde(default)]
    edits: Vec<(String, String)>,
    /// How some visible test must fail, or nothing for a right solution.
    fails: Option<FailureKind>,
}

impl Change {
    /// Makes the change in `repository`, and gives the file's path and former text.
    fn apply(&self, repository: &Repository) -> (String, String) {
        let file = format!("src/{}", self.file);
        let original = repository.read(&file);
        let mut text = original.clone();
        for (from, to) in &self.edits {
            assert!(text.contains(from), "{}: {file} no longer has {from:?}", self.name);
            text = text.replace(from, to);
        }
        repository.write(&file, text);
        (file, original)
    }
}

fn changes_to(stage: Stage) -> Vec<Change> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/end_to_end/students/changes");
    let text = std::fs::read_to_string(format!("{folder}/{stage}.toml")).unwrap();
    toml::from_str::<BTreeMap<Stage, Vec<Change>>>(&text).unwrap().remove(&stage).unwrap()
}

/// Turns the solution of `stage` into a right one that is unlike it.
pub fn vary(repository: &Repository, stage: Stage) {
    for change in changes_to(stage).iter().filter(|change| change.fails.is_none()) {
        change.apply(repository);
    }
}

fn check(dialect: &str, stage: Stage) {
    let mut changes = changes_to(stage);
    assert!(changes.iter().filter(|change| change.fails.is_some()).count() >= 5);
    assert!(changes.iter().any(|change| change.fails.is_none()));
    // Right back ends are tried on every dialect's tests, along with the solution.
    changes.retain(|change| change.fails.is_some() || stage <= Stage::Ir);
    let judge = Judge::new(Sandbox::unconfined());
    if let Some(reason) = judge.obstacle(stage) {
        return framework_skip::skip(format!("{stage} cannot be judged: {reason}"));
    }
    let mine = Repository::warm(&format!("--dialect {dialect} --stages {stage} --solution"));
    // Some mistakes loop, and a debug build takes its time over the usual budget.
    mine.edit("assignment.toml", "extra_steps = 50000000", "extra_steps = 1000000");
    let problems = with_deep_stack(|| {
        let (assignment, tests) =
            framework_materials::for_grading(&mine.assignment(), None).unwrap();
        let exam = Exam::prepare(&assignment, &[stage], &tests, 0).unwrap();
        changes
            .iter()
            .filter_map(|change| try_out(change, &mine, &exam, &judge))
            .collect::<Vec<_>>()
    });
    let problems = problems.unwrap();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

/// What is wrong with the verdicts on `change`, if anything.
fn try_out(change: &Change, mine: &Repository, exam: &Exam, judge: &Judge) -> Option<String> {
    let (name, stage) = (&change.name, exam.questions()[0].stage);
    let (file, original) = change.apply(mine);
    let compiler = build(&mine.assignment(), &[stage], mine);
    mine.write(&file, original);
    if let Some(errors) = compiler.build_error(stage) {
        return Some(format!("{name}: {errors}"));
    }
    let Some(kind) = change.fails else {
        return exam
            .run(judge, &compiler)
            .unwrap()
            .next_test()
            .map(|test| format!("{name}: {test:?}"));
    };
    let mut others = Vec::new();
    for question in exam.questions().iter().filter(|it| it.test.visibility == Visibility::Visible) {
        match judge.judge(question.case.as_ref().unwrap(), &compiler).unwrap() {
            Verdict::Failed(failure) if failure.kind == kind => return None,
            verdict => others.extend(verdict.failure().map(|failure| failure.kind)),
        }
    }
    Some(format!("{name}: no test fails with {kind:?}; the failures are {others:?}"))
}

macro_rules! stages {
    ($($test:ident: $dialect:literal, $stage:ident;)*) => {
        $(#[test] fn $test() { check($dialect, Stage::$stage) })*
    };
}

stages! {
    in_the_lexer: "snupl", Lexer;
    in_the_parser: "snupl", Parser;
    in_the_checker: "snupl", Checker;
    in_the_interpreter: "bern", Interpreter;
    in_lowering: "snupl", Ir;
    in_the_optimiser: "snupl", Opt;
    in_stack_code: "snupl", Ssm;
    in_native_code: "snupl", X86;
    in_register_allocation: "snupl", Regalloc;
}
