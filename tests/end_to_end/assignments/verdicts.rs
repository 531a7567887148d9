//! A verdict depends on the student's work, and on nothing else.

use std::fs::File;
use std::time::{Duration, SystemTime};

use framework_judge::FailureKind;

use crate::repository::Repository;

#[test]
fn nodes_of_different_kinds_are_never_equal() {
    let mine = Repository::new("--dialect snupl --stages parser --language other");
    mine.write("tests/probe.mod", "module m; begin\nx := 5 end m.");
    let tree = mine.run("emit tests/probe.mod --stage parser --json").exits(0).stdout;
    mine.write("src/run.sh", "cp src/tree.json $3").write("src/tree.json", &tree);
    assert_eq!(mine.test("own/probe").passed, 1);

    let variable = r#"{"Place":{"name":{"text":"5"},"indices":[]}}"#;
    mine.edit("src/tree.json", r#"{"Number":5}"#, variable);
    let report = mine.test("own/probe");
    let failure = report.tests[0].verdict.failure().unwrap();
    assert_eq!((failure.kind, failure.line), (FailureKind::WrongTree, Some(2)));
    assert!(failure.to_string().ends_with("expected  Number\nyours     Place"), "{failure}");
}

#[test]
fn a_build_goes_by_contents_and_by_the_stages_own_files() {
    let mine = Repository::warm("--dialect snupl --stages lexer,parser,checker --solution");
    mine.write("tests/probe.mod", "module m; begin end m.");
    assert_eq!(mine.test("own/probe").passed, 3);
    let move_into_place = |file: &str, text: &str| {
        let long_ago = SystemTime::now() - Duration::from_secs(3600);
        let written = File::options().append(true).open(mine.write(file, text).path(file));
        written.unwrap().set_modified(long_ago).unwrap();
    };
    move_into_place("src/check.rs", r#"compile_error!("write: No space left on device");"#);
    move_into_place("src/parser.y", "%%\n");
    let report = mine.test("own/probe");
    let errors: Vec<_> = report.stages.iter().map(|stage| stage.build_error.is_some()).collect();
    assert_eq!(errors, [false, true, true]);

    // The grammar is not even read for another stage, so its tables cannot hold that up.
    mine.write("src/parser.y", "%%\n\n");
    assert_eq!(mine.test("own/probe --stage lexer").passed, 1);
    let made = framework_judge::files_under(&mine.path("target/framework/debug/build")).unwrap();
    let says_so = |file| mine.read(&format!("target/framework/debug/build/{file}"));
    let parsers = made.iter().filter(|file| file.ends_with("out/parser.rs"));
    let mut parsers = parsers.map(|file| says_so(file.display()));
    assert!(parsers.any(|text| text.contains("does not name parser")));
    mine.run("test --stage parser own/probe").exits(1).prints("src/parser.y cannot be built");
}

#[test]
fn the_status_of_a_test_survives_a_closed_pipe() {
    let mine = Repository::new("--dialect snupl --stages lexer --language other");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(mine.command("test").stdout(writer).status().unwrap().code(), Some(1));
}

#[test]
fn commands_use_the_assignments_stack_machine() {
    let mine = Repository::new("--dialect lpl --stages ssm --language other");
    mine.write("p.lpl", "begin print 7; end");
    let classic = mine.run("emit p.lpl --stage ssm --profile classic").exits(0).stdout;
    assert_ne!(mine.run("emit p.lpl --stage ssm --profile wide").stdout, classic);
    assert_eq!(mine.run("emit p.lpl --stage ssm").stdout, classic);
    mine.write("src/p.ssma", &classic).write("src/run.sh", "cp src/p.ssma $3");
    assert_eq!(mine.run("ssm src/p.ssma").exits(0).stdout, "7");
    assert_eq!(mine.run("run p.lpl --mine ssm").exits(0).stdout, "7");
}

#[test]
fn a_missed_bound_says_where_the_cost_is() {
    let mine = Repository::new("--dialect snupl --stages opt --language other");
    let program =
        "module m; var i: integer; begin\nwhile (i < 2 * 50) do\ni := i + 3 - 2 end end m.";
    mine.write("probe.mod", program).write("src/run.sh", "cp src/same.ir $3");
    mine.write("src/same.ir", mine.run("emit probe.mod --stage ir").exits(0).stdout);
    let done = mine.run("diff --stage opt probe.mod").exits(1).prints("costs too much\n@");
    done.prints("from line 3, has").prints("runs 100 times");
}
