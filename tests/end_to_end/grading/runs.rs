//! Runs that are repeated, killed, split or short of something.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use framework_sandbox::Guards;

use super::{assert_scores, course_in_shell, grade, rows, sandbox_option};
use crate::scratch::Scratch;

const REPORTS: [&str; 5] = ["grades.csv", "canvas.csv", "moodle.csv", "results.json", "class.html"];

/// Students `a` and `c` are right, and `b` is wrong.
fn class_of_three() -> (Scratch, String) {
    let (scratch, script) = course_in_shell();
    for (student, script) in [("a", &*script), ("b", "exit 1"), ("c", &*script)] {
        scratch.write(&format!("class/{student}/src/run.sh"), script);
    }
    (scratch, script)
}

fn reports(scratch: &Scratch, out: &str) -> [String; 5] {
    REPORTS.map(|file| scratch.read(&format!("{out}/{file}")))
}

#[test]
fn only_what_changed_is_graded_again() {
    let (scratch, script) = class_of_three();
    grade(&scratch, "class --out marks").exits(0);
    let first = reports(&scratch, "marks");
    grade(&scratch, "class --out marks").exits(0).says("Unchanged since the last run: 3");
    assert_eq!(reports(&scratch, "marks"), first);

    scratch.write("class/b/src/run.sh", script).write("class/c/notes.txt", "");
    grade(&scratch, "class --out marks").exits(0).says("Unchanged since the last run: 2");
    assert_scores(&scratch, "marks", &[("a", "10"), ("b", "10"), ("c", "10")]);

    scratch.write("kept/tokens/new.mod", "module n;");
    grade(&scratch, "class --out marks").exits(0);
    assert_scores(&scratch, "marks", &[("a", "5"), ("b", "5"), ("c", "5")]);
}

#[test]
fn a_killed_run_resumes() {
    let (scratch, script) = class_of_three();
    scratch.write("class/b/src/run.sh", "sleep 20");
    let line = format!(
        "grade class --assignment hw --course course.toml --out marks -j1 {}",
        sandbox_option()
    );
    let mut command = scratch.command(&line.split_whitespace().collect::<Vec<_>>());
    // What a killed run leaves behind goes with the test's folder.
    let mut grader =
        command.env("TMPDIR", scratch.path("")).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(grader.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap() == "[1/3] a"));
    grader.kill().unwrap();
    grader.wait().unwrap();
    assert!(!scratch.path("marks/grades.csv").exists());

    scratch.write("class/b/src/run.sh", script);
    grade(&scratch, "class --out marks").exits(0).says("Unchanged since the last run: 1");
    assert_scores(&scratch, "marks", &[("a", "10"), ("b", "10"), ("c", "10")]);
}

#[test]
fn merged_shards_equal_one_run() {
    let (scratch, _) = class_of_three();
    grade(&scratch, "class --out whole").exits(0);
    grade(&scratch, "class --out one --shard 1/2 --jobs 1").exits(0);
    grade(&scratch, "class --out two --shard 2/2").exits(0);
    assert_scores(&scratch, "one", &[("a", "10"), ("c", "10")]);
    scratch.run("grade --merge one --out merged").exits(2).says("a shard is missing");
    scratch.run("grade --merge two one --out merged").exits(0);
    assert_eq!(reports(&scratch, "merged"), reports(&scratch, "whole"));
    assert_eq!(scratch.read("merged/feedback/b.html"), scratch.read("whole/feedback/b.html"));

    scratch.write("kept/tokens/new.mod", "module n;");
    grade(&scratch, "class --out two --shard 2/2").exits(0);
    scratch.run("grade --merge one two --out merged").exits(2).says("different assignments");
    grade(&scratch, "class --out two --shard 0/2").exits(2).says("from 1 to N");
}

#[test]
fn a_fault_of_the_grader_is_no_zero() {
    let (scratch, _) = class_of_three();
    std::os::unix::fs::symlink("unmounted", scratch.path("class/d.zip")).unwrap();
    grade(&scratch, "class --out marks").exits(2).says("d has no mark");
    assert_scores(&scratch, "marks", &[("a", "10"), ("b", "0"), ("c", "10"), ("d", "")]);
    assert_eq!(rows(&scratch, "marks")["d"]["status"], "fault");
    assert!(!scratch.read("marks/canvas.csv").contains("\nd,"));

    let settings = scratch.read("hw/assignment.toml").replace("\"sh\"", "\"no-such-shell\"");
    scratch.write("hw/assignment.toml", settings);
    grade(&scratch, "class --out none").exits(2).says("cannot run `no-such-shell`");
    assert!(!scratch.path("none/grades.csv").exists());
}

#[test]
fn a_graders_own_file_is_not_overwritten() {
    let (scratch, _) = class_of_three();
    scratch.write("term/grades.csv", "mine");
    grade(&scratch, "class --out term").exits(2).says("did not write");
    assert_eq!(scratch.read("term/grades.csv"), "mine");
}

#[test]
fn without_landlock_root_uses_file_modes_and_anyone_else_is_refused() {
    let (scratch, script) = class_of_three();
    let run = |options: &str| {
        scratch
            .run(&format!("grade class --assignment hw --course course.toml --out marks {options}"))
    };
    run("--without landlock,other-user").exits(2).says("--no-sandbox");
    if Guards::available().other_user {
        let secrets = ["kept/sums/zebra_multiply.mod", "class/a/src/run.sh", "hw/assignment.toml"];
        let attempts = secrets.map(|file| format!("cat {:?} && exit 1\n", scratch.path(file)));
        scratch.write("class/c/src/run.sh", attempts.concat() + &script);
        run("--no-sandbox").exits(0);
        assert_scores(&scratch, "marks", &[("a", "10"), ("b", "0"), ("c", "0")]);
        run("--without landlock,seccomp").exits(0).says("no Landlock").says("can use the network");
        assert_scores(&scratch, "marks", &[("a", "10"), ("b", "0"), ("c", "10")]);
    } else {
        framework_skip::skip("only root can run a submission as another user");
    }
}
