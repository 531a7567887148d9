//! A checker may report any mistake that a program has, on any line of its construct.

use framework_judge::{Case, Judge, Verdict};
use framework_pipeline::{Stage, with_deep_stack};
use framework_sandbox::Sandbox;
use framework_syntax::Source;

use crate::repository::Repository;

/// Each report is a checker's errors, as in `undeclared@3 type-mismatch@4`.
#[track_caller]
fn check(dialect: &str, program: &str, fair: &[&str], unfair: &[&str]) {
    let options = format!("--dialect {dialect} --stages checker --language other");
    let assignment = Repository::new(&options).assignment();
    let passes = |report: &str| {
        let source = Source::new("program", program);
        let case = Case::prepare(&assignment, Stage::Checker, &source, &[]).unwrap();
        assert!(case.is_refusal());
        let errors = report.split(' ').map(|error| error.split_once('@').unwrap());
        let errors = errors.map(|(code, line)| format!(r#"{{"code": "{code}", "line": {line}}}"#));
        let file = format!(r#"{{"diagnostics": [{}]}}"#, errors.collect::<Vec<_>>().join(","));
        let outcome = assignment.language.read_artifact(Stage::Checker, &file, &source).unwrap();
        let judge = Judge::new(Sandbox::unconfined());
        judge.judge_outcome(&case, Ok(outcome)).unwrap() == Verdict::Passed
    };
    let passed = || [fair, unfair].concat().into_iter().filter(|it| passes(it)).collect::<Vec<_>>();
    assert_eq!(with_deep_stack(passed).unwrap(), fair, "{program}");
}

#[test]
fn any_line_of_a_call_is_fair_and_no_other() {
    let programs = [
        ("snupl", "module m;\nbegin WriteLn();\nWriteInt(1,\n2);\nWriteLn() end m."),
        ("lpl", "begin\nnewline;\np(1,\n2);\nnewline; end proc p(int a) { }"),
        ("fegaras", "def p(a: int) { print(a); };\nprint(1);\np(1,\n2);\nprint(2);"),
        ("prev", "(\nnone,\nf(1,\n2),\nnone) where fun f(a: integer): void = none end"),
    ];
    for (dialect, program) in programs {
        let unfair = ["argument-count@2", "argument-count@5", "type-mismatch@3"];
        check(dialect, program, &["argument-count@3", "argument-count@4"], &unfair);
    }
}

#[test]
fn recovery_does_not_decide() {
    let program = "module m;\nbegin WriteLn();\nif (1 +\nzz) then end end m.";
    let fair = ["undeclared@4", "type-mismatch@3 undeclared@4", "undeclared@4 type-mismatch@4"];
    let guessing = "no-value@3 bad-return@3 redeclared@3 undeclared@4";
    check("snupl", program, &fair, &["no-value@2 undeclared@4", guessing]);
}

#[test]
fn any_of_several_mistakes_is_fair() {
    let program = "module m; begin\na := 1;\nWriteLn();\nWriteInt(true) end m.";
    check("snupl", program, &["undeclared@2", "type-mismatch@4"], &["undeclared@4"]);
}

#[test]
fn a_mistake_that_breaks_two_rules_has_two_codes() {
    let fair = ["not-constant@2", "undeclared@2"];
    check("prev", "none where\nvar a: arr[N] integer end", &fair, &["array-size@2"]);
    check("prev", "none where\nvar a: arr[1 / 0] integer end", &fair[..1], &fair[1..]);
    let program = "module m;\nfunction f(): integer[]; begin end f; begin end m.";
    check("snupl", program, &["array-result@2", "open-array@2"], &["array-size@2"]);
}

#[test]
fn a_mistake_with_several_places_may_be_reported_at_any() {
    let twice = "module m;\nvar a: char;\nb: char;\na: char;\nbegin end m.";
    check("snupl", twice, &["redeclared@2", "redeclared@4"], &["redeclared@3"]);
    let cycle = "none where\ntyp a: b\ntyp b: c\ntyp c: a\ntyp d: integer end";
    check("prev", cycle, &["cyclic-type@2", "cyclic-type@3", "cyclic-type@4"], &["cyclic-type@5"]);
}

#[test]
fn a_wrong_result_may_be_reported_at_its_function() {
    let program = "f() where\nfun f(): integer =\n(none,\ntrue)\nvar v: char end";
    let unfair = ["type-mismatch@1", "type-mismatch@5"];
    check("prev", program, &["type-mismatch@2", "type-mismatch@4"], &unfair);
}
