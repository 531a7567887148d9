//! Searches what students get for solutions and hidden tests.
//!
//! The secrets are read from the project's files, not from what the generator makes of
//! them, and the instructor's binary shows that the search would find them.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use framework_judge::files_under;

use crate::repository::Repository;
use crate::scratch::{Done, students_binary};

/// Shorter texts turn up by chance.
const SHORTEST_SECRET: usize = 40;

struct Secrets {
    /// Each three lines in a row between markers.
    solutions: HashSet<String>,
    /// Each line of a hidden test.
    tests: HashSet<String>,
}

static SECRETS: LazyLock<Secrets> = LazyLock::new(|| {
    let (mut secret, mut open) = ([String::new(), String::new()], String::new());
    for folder in ["dialects", "framework", "tests/programs", "book", "assignments"] {
        for file in files_under(&project().join(folder)).unwrap() {
            let text = fs::read(project().join(folder).join(&file)).unwrap();
            let mut is_solution = false;
            for line in String::from_utf8_lossy(&text).lines() {
                let marker = line.trim();
                is_solution |= marker.starts_with("// hole:") || marker == "// solution";
                is_solution &= marker != "// end hole" && marker != "// end solution";
                let heap = match () {
                    () if file.iter().any(|part| part == "hidden") => &mut secret[1],
                    () if is_solution && !marker.starts_with("// ") => &mut secret[0],
                    () => &mut open,
                };
                heap.extend([line, "\n"]);
            }
        }
    }
    let only_in = |text: &str, lines| &pieces(text, lines) - &pieces(&open, lines);
    let mut solutions = only_in(&secret[0], 3);
    // The reference's strings, such as the assembly that it emits, are in every binary.
    solutions.retain(|piece| piece.contains(['(', '"', '{']));
    Secrets { solutions, tests: only_in(&secret[1], 1) }
});

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pieces(text: &str, lines: usize) -> HashSet<String> {
    let all: Vec<&str> = text.lines().map(str::trim).collect();
    let short = all.windows(lines).filter(|window| window.iter().all(|line| line.len() < 200));
    short.map(|window| window.join("\n")).filter(|piece| piece.len() >= SHORTEST_SECRET).collect()
}

/// The pieces of solutions, and of hidden tests, that `text` holds.
fn secrets_in(text: &str) -> [Vec<String>; 2] {
    [(&SECRETS.solutions, 3), (&SECRETS.tests, 1)]
        .map(|(secrets, lines)| pieces(text, lines).intersection(secrets).cloned().collect())
}

fn secrets_in_binary(path: &Path) -> [Vec<String>; 2] {
    secrets_in(&String::from_utf8_lossy(&fs::read(path).unwrap()))
}

#[test]
fn no_repository_holds_a_secret() {
    for language in framework::DIALECTS {
        let mine = Repository::new(&format!("--dialect {}", language.info().name));
        // Everything on disk is committed, so git's objects are all that there is.
        assert_eq!(mine.git(&["status", "--porcelain", "--ignored"]).stdout, "");
        let objects = mine.git(&["cat-file", "--batch-all-objects", "--batch"]).stdout;
        assert_eq!(secrets_in(&objects), [[""; 0]; 2], "{}", language.info().name);
        assert!(!mine.git(&["ls-files"]).stdout.contains("hidden/"));
        let lock = mine.read("Cargo.lock");
        assert!(
            lock.lines()
                .all(|line| !line.starts_with("source") || line.contains("crates.io-index"))
        );
    }
}

#[test]
fn a_solution_holds_only_its_own_stages_and_no_markers() {
    let mine = Repository::new("--dialect snupl --stages parser --solution");
    assert_eq!(mine.git(&["ls-files", "src"]).stdout, "src/parser.y\nsrc/parser_main.rs\n");
    let grammar = mine.read("src/parser.y");
    assert!(!grammar.contains("// hole") && !grammar.contains("skeleton:"));
    assert!(!secrets_in(&grammar)[0].is_empty());
    let others = mine.git(&["grep", "-h", "", "--", ":!src/parser.y"]).stdout;
    assert_eq!(secrets_in(&others), [[""; 0]; 2]);
}

#[test]
fn the_binary_for_students_holds_no_secret() {
    let instructors = Path::new(env!("CARGO_BIN_EXE_framework"));
    assert!(secrets_in_binary(instructors).iter().all(|found| found.len() > 100));

    let students = students_binary();
    assert_eq!(secrets_in_binary(&students), [[""; 0]; 2]);

    let mine = Repository::new("--dialect snupl --stages lexer --language other");
    let run = |word| {
        Done::from(Command::new(&students).arg(word).current_dir(mine.path("")).output().unwrap())
    };
    run("test").exits(1).prints("0 of 100 points");
    run("new").exits(2).says("unrecognized subcommand");
}
