//! Assignments with no Rust in them, which also makes them quick to test with.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use framework_judge::files_under;

use crate::repository::Repository;

const LEXER: &str = "--dialect snupl --stages lexer --language other";
const ONE_NAME: &str =
    r#"echo '{"output": [{"kind": "IDENT", "text": "a", "line": 1, "column": 1}]}' > "$3""#;

#[test]
fn a_lexer_in_python_earns_full_marks() {
    let mine = Repository::new(LEXER);
    let files = files_under(&mine.path("")).unwrap();
    assert!(!files.iter().any(|file| file.ends_with("Cargo.toml") || file.starts_with("support")));
    assert!(mine.path("docs/stages.md").exists());
    mine.run("test").exits(1).prints("not written yet: src/run.sh:4").prints("0 of 100 points");

    // What PATH has may be a slow wrapper around it.
    let Ok(python) =
        Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output()
    else {
        return framework_skip::skip("there is no python3");
    };
    let python = String::from_utf8(python.stdout).unwrap();
    mine.write("src/lexer.py", include_str!("../students/lexer.py"));
    mine.write("src/run.sh", format!("exec '{}' -S src/lexer.py \"$@\"", python.trim()));
    mine.run("test").exits(0).prints("100 of 100 points");
}

#[test]
fn a_compiler_is_told_neither_a_test_s_name_nor_its_answer() {
    let mine = Repository::new("--dialect snupl --stages checker --language other");
    mine.write("src/run.sh", "echo \"$@\"; head -c 250 \"$2\"");
    mine.write("tests/telling.mod", "module m; begin\nx := 1 //~ error undeclared\nend m.");
    let printed = &mine.test("telling").tests[0].printed;
    assert!(
        printed.contains(r"begin\nx := 1\nend m.") && !printed.contains("telling"),
        "{printed}"
    );
}

#[test]
fn two_repositories_can_be_compared() {
    let (left, right) = (Repository::new(LEXER), Repository::new(LEXER));
    left.write("src/run.sh", ONE_NAME).write("a.mod", "a");
    let compare = || {
        let mut command = left.command("diff --stage lexer a.mod --left . --right");
        crate::scratch::Done::from(command.arg(right.path("")).output().unwrap())
    };
    compare().exits(1).prints("not written yet");
    right.write("src/run.sh", ONE_NAME.replace("IDENT", "NAME"));
    compare().exits(1).prints("-1:1·····IDENT").prints("+1:1·····NAME");
    right.write("src/run.sh", ONE_NAME);
    compare().exits(0).prints("no difference");
}

/// Stops a watcher also when its test fails.
struct Watcher(Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn watching_runs_again_after_a_save() {
    let mine = Repository::new(LEXER);
    mine.write("tests/a.mod", "a");
    let command =
        mine.command("test own/a --watch").stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut watcher = Watcher(command.unwrap());
    let (sender, summaries) = mpsc::channel();
    let lines = BufReader::new(watcher.0.stdout.take().unwrap()).lines().map_while(Result::ok);
    thread::spawn(move || {
        lines.filter(|line| line.contains(" passed, ")).try_for_each(|line| sender.send(line))
    });
    let next = || summaries.recv_timeout(Duration::from_secs(300)).unwrap();
    assert_eq!(next(), "0 passed, 1 failed, 0 skipped");
    mine.write("src/run.sh", ONE_NAME);
    assert_eq!(next(), "1 passed, 0 failed, 0 skipped");
}
