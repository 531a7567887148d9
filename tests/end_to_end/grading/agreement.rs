//! `test` and `grade` give one repository the same marks, or `test` says why they may not.

use super::{COURSE, assert_scores, course, course_in_shell, grade};
use crate::built::warm;
use crate::scratch::{Done, Scratch};

const STUDENT: &str = "class/ada";

fn test(scratch: &Scratch) -> Done {
    scratch.command(&["test"]).current_dir(scratch.path(STUDENT)).output().unwrap().into()
}

fn append(scratch: &Scratch, file: &str, text: &str) {
    let path = format!("{STUDENT}/{file}");
    scratch.write(&path, scratch.read(&path) + text);
}

#[test]
fn modules_and_allowed_crates_count_and_other_changes_are_named() {
    let scratch = course("--stages lexer");
    // The project's own lock file has this crate, so nothing is downloaded.
    scratch.write("course.toml", format!("{COURSE}crates = {{ strsim = \"0.11\" }}\n"));
    scratch.run("update hw --course course.toml").exits(0).prints("replaced  Cargo.toml");
    scratch.run(&format!("new {STUDENT} --course course.toml --stages lexer --solution")).exits(0);
    warm(&scratch.path(STUDENT));
    scratch.write(&format!("{STUDENT}/src/helpers.rs"), "pub use strsim::levenshtein;\n");
    append(&scratch, "src/lexer_main.rs", "mod helpers;\n");
    assert_eq!(test(&scratch).exits(0).prints("10 of 10 points").stderr, "");

    append(&scratch, "support/language/src/ast.rs", "pub struct Mine;\n");
    scratch.write(&format!("{STUDENT}/outside.rs"), "");
    let named = "`outside.rs`, `support/language/src/ast.rs`";
    test(&scratch).exits(0).says(&format!("grading ignores your changes to {named}"));
    std::fs::remove_dir_all(scratch.path(STUDENT).join("target")).unwrap();
    grade(&scratch, "class --out marks").exits(0);
    assert_scores(&scratch, "marks", &[("ada", "10")]);
    let results = scratch.read("marks/results.json");
    assert!(results.contains(&format!("changes were ignored in {named}")), "{results}");
    assert!(results.contains("src/helpers.rs"));
}

#[test]
fn a_script_sees_the_same_files_in_both() {
    let (scratch, script) = course_in_shell();
    scratch.run(&format!("new {STUDENT} --course course.toml --stages lexer --language other"));
    let run = format!("{STUDENT}/src/run.sh");
    scratch.write(&run, format!("if true; then\n{script}fi\n").replace('\n', "\r\n"));
    test(&scratch).exits(0);
    grade(&scratch, "class --out marks").exits(0);
    assert_scores(&scratch, "marks", &[("ada", "10")]);

    scratch.write(&format!("{STUDENT}/outside.sh"), &script).write(&run, ". ./outside.sh");
    test(&scratch).exits(1);
    grade(&scratch, "class --out marks").exits(0);
    assert_scores(&scratch, "marks", &[("ada", "0")]);
}

#[test]
fn what_was_built_from_a_removed_file_is_gone() {
    let (scratch, script) = course_in_shell();
    scratch.run(&format!("new {STUDENT} --course course.toml --stages lexer --language other"));
    scratch.write(&format!("{STUDENT}/src/lexer.sh"), script);
    scratch.write(&format!("{STUDENT}/src/build.sh"), "mkdir -p target; cp src/*.sh target");
    scratch.write(&format!("{STUDENT}/src/run.sh"), ". target/lexer.sh");
    test(&scratch).exits(0);
    std::fs::remove_file(scratch.path(STUDENT).join("src/lexer.sh")).unwrap();
    test(&scratch).exits(1);
}

#[test]
fn an_instructor_hears_of_a_test_that_is_refused_unannounced() {
    let scratch = course("--stages parser --language other");
    scratch.write("kept/sums/slip.mod", "module m;\nbegin x := end m.\n");
    scratch.write("kept/sums/meant.mod", "module m;\nbegin x := end m. //~ error syntax\n");
    let said = scratch.run("update hw --course course.toml").exits(0);
    let said = said.says("sums/hidden/slip is one that a parser must refuse (line 2: ").stderr;
    assert_eq!(said.matches("note:").count(), 1, "{said}");
}
