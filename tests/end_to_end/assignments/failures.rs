//! Whatever a student's compiler does is one failed test with a plain reason.

use framework_judge::FailureKind::{self, *};

use crate::repository::Repository;

const PRINTS_SEVEN: &str = "module m; begin WriteInt(7) end m.";

/// Checks how `script`, as the compiler, fails on `program`.
fn check(stage: &str, program: &str, cases: &[(&str, FailureKind, &str)]) {
    let mine = Repository::new(&format!("--dialect snupl --stages {stage} --language other"));
    mine.edit("assignment.toml", "compiler_seconds = 5", "compiler_seconds = 1")
        .edit("assignment.toml", "memory_megabytes = 2048", "memory_megabytes = 32")
        .edit("assignment.toml", "extra_steps = 50000000", "extra_steps = 1000")
        .write("tests/probe.mod", program);
    for &(script, kind, reason) in cases {
        let report = mine.write("src/run.sh", script).test("own/probe");
        let failure = report.tests[0].verdict.failure().expect(script);
        assert!(
            failure.kind == kind && failure.to_string().contains(reason),
            "{script}: {failure:?}"
        );
    }
}

#[test]
fn a_process_that_goes_wrong() {
    check(
        "lexer",
        "a",
        &[
            ("echo oops >&2; exit 9", Crashed, "exited with status 9\noops"),
            ("kill -SEGV $$", Crashed, "segmentation fault"),
            ("while :; do :; done", OutOfTime, "ran out of CPU time"),
            ("yes", TooMuchOutput, "too much output"),
            (
                "x=0123456789abcdef; for i in $(seq 22); do x=$x$x; done; sleep 5",
                OutOfMemory,
                "memory",
            ),
        ],
    );
}

#[test]
fn an_artifact_that_is_none() {
    let token =
        r#"echo '{"output": [{"kind": "IDENT", "text": "b", "line": 1, "column": 1}]}' > $3"#;
    check(
        "lexer",
        "a",
        &[
            ("", Malformed, "wrote no output file"),
            ("touch $3", Malformed, "is empty"),
            ("echo '{\"output\": [' > $3", Malformed, "EOF while parsing"),
            ("printf '\\377' > $3", Malformed, "not UTF-8"),
            ("mkfifo $3", Malformed, "not a plain file"),
            ("ln -s $2 $3", Malformed, "not a plain file"),
            (token, Malformed, "the source does not have it there"),
        ],
    );
}

#[test]
fn a_wrong_answer() {
    let (accepts, refuses) =
        (r#"echo '{"output": []}' > $3"#, r#"echo '{"diagnostics": [{"line": 1}]}' > $3"#);
    check(
        "lexer",
        "a",
        &[(accepts, WrongTokens, "no more tokens"), (refuses, WronglyRefused, "1:1")],
    );
    check("lexer", "a @", &[(accepts, WronglyAccepted, "1:3"), (refuses, WrongError, "1:3")]);
}

#[test]
fn code_that_goes_wrong() {
    check(
        "ssm",
        PRINTS_SEVEN,
        &[
            ("echo jumble > $3", InvalidCode, "jumble"),
            (
                "printf 'push 8\\nsysc OUT_DEC\\nhalt' > $3",
                WrongOutput,
                "expected  \"7\"\nyours     \"8\"",
            ),
            ("printf 'push 7\\nsysc OUT_DEC\\npop' > $3", WrongEnding, "crashes"),
            ("printf '$again: jumpi $again' > $3", Endless, "does not end"),
        ],
    );
}

#[test]
fn a_failed_build_is_shown_once() {
    let mine = Repository::new("--dialect snupl --stages lexer,parser --language other");
    mine.write("src/build.sh", "echo no luck; exit 1");
    let done = mine.run("test").exits(1).prints("next: make the lexer stage build");
    assert_eq!(done.stdout.matches("no luck").count(), 1);
}

#[test]
fn a_missing_tool_is_no_verdict() {
    let mine = Repository::new("--dialect snupl --stages lexer --language other");
    mine.edit("assignment.toml", r#"run = ["sh","#, r#"run = ["no-such-interpreter","#);
    mine.run("test").exits(2).says("cannot run no-such-interpreter");
}
