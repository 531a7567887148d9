//! A student's way through an assignment in Rust.

use std::fs;

use framework_judge::FailureKind;

use super::failed_names;
use crate::repository::Repository;
use crate::scratch::{Done, Scratch};

const MINUS: &str = "tests/precedence/minus_is_left_associative.mod";

#[test]
fn a_skeleton_builds_fails_and_says_what_to_do() {
    let skeleton = Repository::warm("--dialect snupl --stages parser,checker");
    skeleton
        .run("test")
        .exits(1)
        .prints("precedence")
        .prints("next: framework test --stage parser");
    skeleton.run("test --stage checker").exits(1).prints("not written yet: src/check/");
    skeleton.run("hint").exits(0).prints("checker hint 1 of");
    skeleton.run("hint").exits(0).prints("checker hint 2 of");
    skeleton.run("test precedense").exits(2).says("did you mean `precedence`?");
    skeleton.run("test --stage ir").exits(2).says("it has parser, checker");
    assert_eq!(skeleton.git(&["status", "--porcelain"]).stdout, "");
}

#[test]
fn the_wrong_associativity_fails_the_tests_about_it_and_no_others() {
    let mine = Repository::warm("--dialect snupl --stages parser --solution");
    let report = mine.test("--stage parser");
    assert_eq!((report.failed, report.score), (0, 100.0));
    mine.run(&format!("diff --stage parser {MINUS}")).exits(0).prints("no difference");

    mine.edit("src/parser.y", "| Term TermOperator Factor", "| Factor TermOperator Term");
    let report = mine.test("--stage parser");
    let failed = failed_names(&report);
    assert!(
        !failed.is_empty() && failed.iter().all(|name| name.contains("associative")),
        "{failed:?}"
    );

    mine.write("tests/quotient.txt", "module m; begin WriteInt(8 / 4 / 2) end m.");
    fs::copy(mine.path("tests/quotient.txt"), mine.path("tests/quotient.MOD")).unwrap();
    mine.run("test own/quotient")
        .exits(1)
        .prints("expected  (Div (Div 8 4) 2)\n  yours     (Div 8 (Div 4 2))");
    mine.run("diff --stage parser tests/quotient.MOD").exits(1).prints("(Div·8·(Div·4·2))");
    assert_eq!(mine.run("run tests/quotient.txt").exits(0).stdout, "1");
    assert_eq!(mine.run("run tests/quotient.txt --mine parser").exits(0).stdout, "4");
    assert_eq!(mine.test("").max_score, 100);

    mine.run("explore tests/quotient.txt --mine parser -o ../page.html").exits(0);
    let marked = crate::explore::in_browser(&mine.scratch, "page.html", "mine");
    assert_eq!(marked.as_deref().unwrap_or("ok"), "ok");

    mine.edit("src/parser.y", "\"while\"", "\"whiel\"");
    mine.run("test while_loop").exits(1).says("did you mean \"while\"?");
}

#[test]
fn a_stage_that_does_not_build_is_shown_once_at_its_line_and_costs_no_other() {
    let mine = Repository::warm("--dialect snupl --stages lexer,parser --solution");
    mine.edit("src/parser.y", "{ $1.name() }", "{ $1.nome() }");
    let line =
        mine.read("src/parser.y").lines().position(|line| line.contains("nome")).unwrap() + 1;
    let done = mine.run("test").exits(1).prints(&format!("src/parser.y:{line}:"));
    let done = done.prints("\"IDENT\" { $1.nome() }").prints("100 of 200 points");
    assert_eq!(done.stdout.matches("error[E0599]").count(), 1);
    assert!(!done.stdout.contains("pieces"), "{}", done.stdout);

    mine.edit("src/parser.y", "{ $1.nome() }", "{ panic!(\"no {}\", $1.text) }");
    mine.run("test minus_is_left").exits(1).prints(&format!("panicked at src/parser.y:{line}:"));

    mine.edit("src/parser.y", "| Sum SumOperator Term", "| Sum SumOperator Sum");
    let report = mine.test("--stage parser");
    assert!(report.stages[0].build_error.as_ref().unwrap().contains("conflict"));
    assert_eq!(report.tests[0].verdict.failure().unwrap().kind, FailureKind::BuildFailed);
}

#[test]
fn a_tree_that_leads_nowhere_is_a_plain_failure() {
    let mine = Repository::warm("--dialect snupl --stages checker --solution");
    mine.edit("src/check/declarations.rs", "        id\n", "        VariableId::new(77)\n");
    mine.write("a.mod", "module m; var x: integer; begin end m.");
    let done = mine.run("run a.mod --mine checker").exits(1).says("your checker stage");
    assert!(!done.stderr.contains("panicked"), "{}", done.stderr);
    mine.run("diff --stage checker a.mod").exits(1);
}

#[test]
fn new_needs_an_empty_folder_and_git_but_no_git_user() {
    let scratch = Scratch::new();
    scratch.write("full/notes.txt", "mine");
    scratch.run("new full --dialect snupl").exits(2).says("not empty");
    scratch
        .run("new hw --dialect snupl --stages interpreter")
        .exits(2)
        .says("no interpreter stage");
    scratch.run("test").exits(2).says("not inside an assignment");

    let new = || scratch.command(&["new", "hw", "--dialect", "snupl", "--stages", "lexer"]);
    Done::from(new().env("PATH", "").output().unwrap()).exits(2).says("git is not installed");
    assert!(!scratch.path("hw").exists());
    scratch.write("gitconfig", "[user]\nuseConfigOnly = true\n");
    let settings =
        [("GIT_CONFIG_GLOBAL", scratch.path("gitconfig")), ("GIT_CONFIG_NOSYSTEM", "1".into())];
    Done::from(new().envs(settings).output().unwrap()).exits(0);
    assert!(scratch.path("hw/.git/refs/heads/main").exists());
}

#[test]
fn without_a_c_compiler_native_tests_are_skipped() {
    let mine = Repository::new("--dialect snupl --stages x86");
    let output = mine.command("test arithmetic/").env("CC", "no-such-compiler").output().unwrap();
    Done::from(output).exits(0).prints("install gcc or clang").prints("0 passed, 0 failed");
}
