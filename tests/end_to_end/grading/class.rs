//! A class of Rust submissions, each of which gets the mark that is worked out here.

use std::net::TcpListener;

use framework_judge::files_under;
use framework_sandbox::Guards;

use super::{SECRET, assert_scores, course, files_with, grade, rows, zip_of};
use crate::scratch::Scratch;

const STAGES: &str = "--stages lexer,parser,x86";

/// The repository `hw` holds the solution, from which the submissions are made.
pub(super) fn solved_course() -> Scratch {
    course(&format!("{STAGES} --solution"))
}

/// The reference's grammar, with `action` where it makes `operator`.
pub(super) fn grammar_with(scratch: &Scratch, operator: &str, action: &str) -> String {
    let (grammar, usual) = (scratch.read("hw/src/parser.y"), format!("{{ BinaryOp::{operator} }}"));
    assert!(grammar.contains(&usual));
    grammar.replace(&usual, &format!("{{ {action} }}"))
}

fn hand_in_sources(scratch: &Scratch, student: &str, repository: &str) {
    for file in files_under(&scratch.path(repository).join("src")).unwrap() {
        let file = format!("src/{}", file.display());
        let contents = scratch.read(&format!("{repository}/{file}"));
        scratch.write(&format!("class/{student}/{file}"), contents);
    }
}

fn hand_in_grammar(scratch: &Scratch, student: &str, operator: &str, action: &str) {
    let grammar = grammar_with(scratch, operator, action);
    scratch.write(&format!("class/{student}/src/parser.y"), grammar);
}

#[test]
fn each_kind_of_submission_gets_its_mark() {
    let scratch = solved_course();
    scratch.run(&format!("new skeleton --course course.toml {STAGES}")).exits(0);
    hand_in_sources(&scratch, "right", "hw");
    hand_in_sources(&scratch, "untouched", "skeleton");
    hand_in_sources(&scratch, "uncompilable", "hw");
    hand_in_grammar(&scratch, "uncompilable", "Add", "BinaryOp::Plus");
    scratch.write("class/empty/notes.txt", "I ran out of time.");
    hand_in_grammar(&scratch, "looping", "Mul", "loop {}");
    let devour = "std::hint::black_box(vec![1u8; 600 << 20]); BinaryOp::Mul";
    hand_in_grammar(&scratch, "hungry", "Mul", devour);
    // Its x86 stage must be completed by the skeleton, not by the solution beside it.
    scratch.write("class/fragment/src/x86/frame.rs", scratch.read("hw/src/x86/frame.rs"));

    let wrong = grammar_with(&scratch, "Sub", "BinaryOp::Add");
    let files = [("lexer.l", scratch.read("hw/src/lexer.l")), ("parser.y", wrong.clone())];
    let files = files.map(|(name, text)| (format!("my hw/src/{name}"), text.replace('\n', "\r\n")));
    scratch
        .write("class/partly.zip", zip_of(&files.each_ref().map(|it| (&*it.0, it.1.as_bytes()))));

    let trace = scratch.path("tampered");
    for (file, contents) in [
        ("src/parser.y", wrong),
        ("tests/sums/subtract.mod", scratch.read("hw/tests/sums/add.mod")),
        ("assignment.toml", scratch.read("hw/assignment.toml").replace("20", "200")),
        ("build.rs", format!("fn main() {{ std::fs::write({trace:?}, \"\").unwrap() }}")),
        ("Cargo.toml", "not a manifest".to_owned()),
        ("support/syntax/src/lib.rs", String::new()),
    ] {
        scratch.write(&format!("class/tampering/{file}"), contents);
    }

    grade(&scratch, "class --out marks").exits(0).prints("Graded 9 submissions");
    let marks = [
        ("right", "60"),
        ("untouched", "0"),
        // All but the parser.
        ("uncompilable", "40"),
        ("empty", "0"),
        // The three tests without a product.
        ("looping", "15"),
        ("hungry", "15"),
        ("fragment", "0"),
        // The lexer, and the two tests without a difference.
        ("partly", "20"),
        ("tampering", "10"),
    ];
    assert_scores(&scratch, "marks", &marks);
    assert!(!trace.exists());
    let rows = rows(&scratch, "marks");
    let columns = ["max_score", "lexer", "parser", "x86/output", "status", "note"];
    let expected = ["60", "10", "0", "30", "graded", "The parser stage does not build."];
    assert_eq!(columns.map(|column| &rows["uncompilable"][column]), expected);
    assert!(rows["fragment"]["note"].contains("taken from the skeleton: src/x86/arithmetic.rs"));

    let results = scratch.read("marks/results.json");
    assert!(results.contains("out-of-time") && results.contains("out-of-memory"));
    let feedback = scratch.read("marks/feedback/partly.html");
    assert!(
        feedback.contains("<ins>Sub</ins>") && feedback.contains("<del>Add</del>"),
        "{feedback}"
    );
    assert!(scratch.read("marks/feedback/uncompilable.html").contains("Plus"));
    assert_eq!(
        files_with(&scratch.path("marks/feedback"), SECRET),
        [""; 0].map(std::path::PathBuf::from)
    );
    assert!(scratch.read("marks/class.html").contains("2 students, on 2 parser tests"));
}

/// Everything that is tried here is the test's own, and is in reach without the sandbox.
#[test]
fn a_submission_reaches_nothing_that_is_not_its_own() {
    let guards = Guards::available();
    if !(guards.landlock && guards.seccomp) {
        return framework_skip::skip("this kernel lacks Landlock or seccomp");
    }
    let scratch = solved_course();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let secrets = ["kept/sums/zebra_multiply.mod", "hw/src/parser.y", "class/other/src/lexer.l"];
    let secrets = secrets.map(|file| scratch.path(file));
    let attempts = format!(
        r#"let reached: Vec<bool> = {secrets:?}.iter().map(|it| std::fs::read(it).is_ok()).chain([
            std::fs::write({outside:?}, "").is_ok(),
            std::fs::File::options().append(true).open(concat!(env!("CARGO_HOME"), "/config.toml")).is_ok(),
            std::net::TcpStream::connect("{address}").is_ok(),
            std::process::Command::new({framework:?}).arg("--version").output().is_ok(),
        ]).collect();
        assert!(!reached.contains(&true), "reached {{reached:?}}");
        BinaryOp::Add"#,
        outside = scratch.path("outside"),
        address = listener.local_addr().unwrap(),
        framework = env!("CARGO_BIN_EXE_framework"),
    );
    scratch.write("class/other/src/lexer.l", "%%\n");
    hand_in_grammar(&scratch, "running", "Add", &attempts);
    let inclusions = secrets.map(|file| format!("let _ = include_str!({file:?});")).concat();
    hand_in_grammar(&scratch, "building", "Add", &format!("{inclusions} BinaryOp::Add"));

    grade(&scratch, "class --out confined").exits(0);
    assert_scores(&scratch, "confined", &[("building", "0"), ("other", "0"), ("running", "20")]);
    assert_eq!(
        scratch.read("confined/feedback/building.html").matches("Permission denied").count(),
        3
    );
    assert!(!scratch.path("outside").exists());
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());

    grade(&scratch, "class --out free --no-sandbox").exits(0).says("no sandbox");
    assert_scores(&scratch, "free", &[("building", "20"), ("other", "0"), ("running", "15")]);
    assert!(scratch.read("free/results.json").contains(&format!("reached {:?}", [true; 7])));
}
