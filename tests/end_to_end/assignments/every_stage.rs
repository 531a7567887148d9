//! For every dialect and stage, with the hidden tests: the solution earns all the marks, and
//! the skeleton and a compiler that always says the same earn at most a tenth.

use std::fs;

use framework_compiler::is_ir_file;
use framework_judge::{
    Assignment, Exam, Judge, Report, StudentCompiler, Verdict, Visibility, files_under,
};
use framework_pipeline::{Stage, with_deep_stack};
use framework_sandbox::Sandbox;
use framework_ssm::Profile;

use super::build;
use super::mistakes::vary;
use crate::repository::Repository;

const EDITIONS: [&str; 2] = ["", "--solution"];
const BACK_ENDS: &str = "--stages opt,ssm,x86,regalloc";

#[test]
fn of_front_ends() {
    let mut problems = Vec::new();
    for language in framework::DIALECTS {
        let name = language.info().name;
        let [skeleton, solution] =
            EDITIONS.map(|edition| Repository::warm(&format!("--dialect {name} {edition}")));
        let stages = language.stages().into_iter().filter(|&stage| stage <= Stage::Ir);
        problems.extend(examine_each(&skeleton, stages, &skeleton, &[&solution]));
    }
    assert!(problems.is_empty(), "{problems:?}");
}

/// Back ends are the same in every dialect's repository, so they are built once.
#[test]
fn of_back_ends() {
    let [skeleton, solution, varied] = [EDITIONS[0], EDITIONS[1], EDITIONS[1]]
        .map(|edition| Repository::warm(&format!("--dialect snupl {BACK_ENDS} {edition}")));
    let stages = varied.assignment().settings.stages;
    stages.iter().for_each(|&stage| vary(&varied, stage));
    let mut problems = Vec::new();
    for language in framework::DIALECTS {
        let own = Repository::new(&format!("--dialect {} {BACK_ENDS}", language.info().name));
        assert_same_source(&skeleton, &own);
        problems.extend(examine_each(&own, stages.clone(), &skeleton, &[&solution, &varied]));
    }
    assert!(problems.is_empty(), "{problems:?}");
}

/// Prints each problem that the assignment in `own` has, and gives the stages that have one.
fn examine_each(
    own: &Repository,
    stages: impl IntoIterator<Item = Stage>,
    skeleton: &Repository,
    solutions: &[&Repository],
) -> Vec<String> {
    let (assignment, mut troubled) = (own.assignment(), Vec::new());
    let lazy = Repository::new("--dialect snupl --stages lexer --language other");
    for stage in stages {
        let found = with_deep_stack(|| examine(&assignment, stage, skeleton, solutions, &lazy));
        for problem in found.unwrap() {
            println!("{} {stage}: {problem}", assignment.settings.dialect);
            troubled.push(format!("{} {stage}", assignment.settings.dialect));
        }
    }
    troubled
}

fn assert_same_source(part: &Repository, whole: &Repository) {
    for file in files_under(&part.path("src")).unwrap() {
        let [part, whole] = [part, whole].map(|side| fs::read(side.path("src").join(&file)).ok());
        assert!(part == whole, "{file:?} depends on the dialect");
    }
}

fn examine(
    assignment: &Assignment,
    stage: Stage,
    skeleton: &Repository,
    solutions: &[&Repository],
    lazy: &Repository,
) -> Vec<String> {
    let judge = Judge::new(Sandbox::unconfined());
    if let Some(reason) = judge.obstacle(stage) {
        framework_skip::skip(format!("{stage} cannot be judged: {reason}"));
        return Vec::new();
    }
    let (assignment, mut tests) = framework_materials::for_grading(assignment, None).unwrap();
    // The programs in IR are the same in every dialect, so they run once for each machine.
    let is_classic = (stage, assignment.settings.profile) == (Stage::Ssm, Profile::Classic);
    if assignment.settings.dialect != "snupl" && !is_classic {
        tests.retain(|test| !is_ir_file(test.source.name()));
    }
    let exam = Exam::prepare(&assignment, &[stage], &tests, 0).unwrap();
    let mut problems = Vec::new();
    let mut sit = |who: &str, compiler: StudentCompiler, is_as_due: fn(&Report) -> bool| {
        let report = exam.run(&judge, &compiler).unwrap();
        let complaints =
            compiler.warnings().iter().map(String::as_str).chain(compiler.build_error(stage));
        problems.extend(complaints.map(|complaint| format!("{who}: {complaint}")));
        if !is_as_due(&report) {
            let first = report.tests.iter().find(|test| test.verdict != Verdict::Passed);
            problems
                .push(format!("{who} earns {} of {}: {first:?}", report.score, report.max_score));
        }
        report
    };
    let earns_little = |report: &Report| report.score * 10.0 <= report.max_score as f64;
    sit("the skeleton", build(&assignment, &[stage], skeleton), earns_little);
    let passes = |report: &Report| report.passed > 0 && report.passed == report.tests.len();
    let report = sit("the solution", build(&assignment, &[stage], solutions[0]), passes);
    for varied in &solutions[1..] {
        sit("another right solution", build(&assignment, &[stage], varied), passes);
    }
    let visible = report.tests.iter().filter(|test| test.visibility == Visibility::Visible).count();
    println!("{} {stage}: {visible} visible tests", assignment.settings.dialect);

    let mut by_script = assignment.clone();
    by_script.settings.commands = lazy.assignment().settings.commands;
    lazy.write(
        "src/run.sh",
        r#"echo '{"diagnostics": [{"line": 1, "code": "undeclared"}]}' > "$3""#,
    );
    sit("refusing everything", build(&by_script, &[stage], lazy), earns_little);

    if visible < 30 {
        problems.push(format!("there are only {visible} visible tests"));
    }
    // The best that always accepting, or always refusing, can do is the groups that never ask for the other.
    for refuses in [false, true].into_iter().filter(|_| stage <= Stage::Checker) {
        let is_one_sided = |group: &str| {
            report.tests.iter().all(|test| test.group != group || test.must_be_refused == refuses)
        };
        let groups = report.stages[0].groups.iter().filter(|group| is_one_sided(&group.name));
        if groups.map(|group| group.max_score).sum::<u64>() * 10 > report.max_score {
            problems
                .push(format!("too many groups have only tests with must_be_refused = {refuses}"));
        }
    }
    problems
}
