//! `framework audit` on small stages. `scripts/audit` runs it on every built-in assignment.

use std::fs;

use crate::built::warm;
use crate::scratch::Scratch;

/// The number that stands before `words` in the counts of an audit.
fn count_of(words: &str, report: &str) -> usize {
    let line = report.lines().find(|line| line.contains(words)).expect(report);
    line.split_whitespace().next().unwrap().parse().expect(line)
}

#[test]
fn saved_tests_catch_what_an_instructors_own_tests_missed() {
    let scratch = Scratch::new();
    let course = "dialect = \"bern\"\nstages = [\"lexer\"]\nlanguage = \"other\"\n\
                  [tests]\nbuilt_in = false\nvisible = [\"shown\"]\nhidden = [\"kept\"]\n\
                  [[group]]\nname = \"all\"\nsuite = \"lexer\"\npoints = 10\n";
    scratch.write("course.toml", course).write("kept/all/audit_lexer_1.spl", "while");
    scratch.write("shown/all/accepted.spl", "if (x < 1.5) print \"a\";\n");
    scratch.write("shown/all/refused.spl", "x ? //~ error invalid-token\n");
    scratch.run("new hw --course course.toml").exits(0);

    let audit = "audit --assignment hw --course course.toml --save kept";
    let first = scratch.run(audit).exits(1).says("audit_lexer_2.spl");
    let first = first.prints("`while \"while\"` is dropped (all/hidden/audit_lexer_1)");
    let first = first.prints("`[0-9]+` becomes `[0-9]` (").prints("    | 00.0\n");
    let first = first.prints("    | //~ error @2 invalid-token\n");
    assert_eq!(scratch.read("kept/all/audit_lexer_1.spl"), "while");

    let second = scratch.run(audit).exits(0).prints("Below 95%").stdout;
    let [hidden, wrong] = ["caught only by hidden", "survived and proved wrong"];
    assert_eq!(count_of(wrong, &second), 0);
    assert_eq!(
        count_of(hidden, &second),
        count_of(hidden, &first.stdout) + count_of(wrong, &first.stdout)
    );
}

#[test]
fn mutants_of_rust_are_named_by_their_line_in_the_solution() {
    let scratch = Scratch::new();
    let solution = "cache/framework-audit";
    scratch.run(&format!("new {solution} --dialect bern --stages checker --solution")).exits(0);
    let statements = scratch.read(&format!("{solution}/src/check/statements.rs"));
    warm(&scratch.path(solution));
    scratch.run("new hw --dialect bern --stages checker").exits(0);
    fs::remove_dir_all(scratch.path("hw/tests/loops")).unwrap();

    let report = scratch.run("audit --assignment hw --cache cache").exits(0).stdout;
    assert!(count_of("caught by visible tests", &report) >= 10, "{report}");
    let missed = report.lines().find(|line| line.contains("is dropped (loops/hidden/"));
    let place = missed.expect(&report).trim().strip_prefix("src/check/statements.rs:").unwrap();
    let line: usize = place.split(':').next().unwrap().parse().unwrap();
    let code = place.split('`').nth(1).unwrap().trim_end_matches(" ...");
    assert!(statements.lines().nth(line - 1).unwrap().contains(code), "{place}");
}

#[test]
fn bad_input_is_refused_before_any_work() {
    let scratch = Scratch::new();
    scratch.run("audit --assignment hw").exits(2).says("hw is no assignment");
    scratch.run("new hw --dialect lpl --stages lexer").exits(0);
    scratch.run("audit --assignment hw --stage ir").exits(2).says("it has lexer");
    scratch.run("audit --assignment hw --cache hw/target").exits(2).says("holds the solution");
    scratch.write("notes", "mine");
    scratch.run("audit --assignment hw --save notes").exits(2).says("cannot make notes");
}
