//! Each export, unpacked into its platform's layout and started as the platform would.

use std::fs::{self, File};
use std::process::Command;

use serde_json::{Value, json};

use super::class::{grammar_with, solved_course};
use super::{SECRET, cache, files_with, sandbox_option, zip_of};
use crate::scratch::{Done, Scratch};

/// Is in the reference's grammar, and not in the skeleton's.
const SOLUTION: &str = "Sum SumOperator Term";

fn export(scratch: &Scratch, arguments: &str) -> Done {
    let options = sandbox_option();
    scratch.run(&format!("export {arguments} --assignment hw --course course.toml {options}"))
}

/// Fails one of the two visible tests of the parser, and one of the two hidden ones.
fn half_right(scratch: &Scratch) -> String {
    grammar_with(scratch, "Sub", "BinaryOp::Add")
}

/// Runs a platform's command, once all that it would not have is gone.
fn start(scratch: &Scratch, folder: &str, command: &str) -> Done {
    for ours in ["hw", "kept", "shown"] {
        let _ = fs::remove_dir_all(scratch.path(ours));
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(scratch.path(folder)).env("FRAMEWORK_CACHE", cache());
    shell.output().unwrap().into()
}

#[test]
fn gradescope() {
    let scratch = solved_course();
    export(&scratch, "gradescope -o grader.zip").exits(0);
    export(&scratch, "gradescope -o grader.zip").exits(2).says("exists");
    let mut archive =
        zip::ZipArchive::new(File::open(scratch.path("grader.zip")).unwrap()).unwrap();
    archive.extract(scratch.path("autograder/source")).unwrap();
    assert!(files_with(&scratch.path("autograder/source/assignment"), SOLUTION).is_empty());
    scratch.write("autograder/submission/parser.y", half_right(&scratch));

    start(&scratch, "autograder", "bash source/setup.sh && cp source/run_autograder .").exits(0);
    start(&scratch, "autograder", "./run_autograder").exits(0);
    let text = scratch.read("autograder/results/results.json");
    let results: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(results["score"], 10.0);
    let sums = &results["tests"][1];
    let found = ["name", "score", "max_score", "status"].map(|key| &sums[key]);
    assert_eq!(json!(found), json!(["parser/sums", 10.0, 20, "failed"]));
    assert!(text.contains("FAIL sums/subtract") && text.contains("1 of 2 hidden"), "{text}");
    assert!(!text.contains(SECRET));

    // A grader that is broken leaves no result, which Gradescope does not take for a zero.
    start(&scratch, "autograder", "rm -r results source/hidden; ./run_autograder").exits(2);
    assert!(!scratch.path("autograder/results/results.json").exists());
}

#[test]
fn autolab() {
    let scratch = solved_course();
    export(&scratch, "autolab -o job").exits(0);
    scratch
        .write("job/handin.zip", zip_of(&[("hw/src/parser.y", half_right(&scratch).as_bytes())]));
    let done = start(&scratch, "job", "mv autograde-Makefile Makefile && make").exits(0);
    let last: Value = serde_json::from_str(done.stdout.lines().last().unwrap()).unwrap();
    assert_eq!(last, json!({ "scores": { "lexer": 0.0, "parser": 10.0, "x86": 0.0 } }));
    assert!(!done.prints("FAIL sums/subtract").stdout.contains(SECRET));
}

#[test]
fn classroom50() {
    let scratch = solved_course();
    export(&scratch, "classroom50 -o grader").exits(2).says("holds solutions and hidden tests");
    export(&scratch, "classroom50 -o grader --binary /bin/sh").exits(2).says("is not `framework`");
    assert!(!scratch.path("grader").exists());
    let binary = crate::scratch::students_binary();
    export(&scratch, &format!("classroom50 -o grader --binary {}", binary.display())).exits(0);
    for private in ["zebra :=", "zebra_", SOLUTION] {
        let leaks = files_with(&scratch.path("grader"), private);
        assert!(leaks.is_empty(), "{private} is in {leaks:?}");
    }

    // Only the hidden tests have a product, so this is right on all that counts here.
    scratch.write("checkout/src/parser.y", grammar_with(&scratch, "Mul", "BinaryOp::Add"));
    start(&scratch, "checkout", "CLASSROOM=cc ASSIGNMENT=hw python3 ../grader/autograder.py")
        .exits(0);
    let result: Value = serde_json::from_str(&scratch.read("checkout/result.json")).unwrap();
    let found = ["schema", "classroom", "assignment", "score", "max-score"].map(|key| &result[key]);
    assert_eq!(json!(found), json!(["classroom50/result/v1", "cc", "hw", 20, 60]));
    let sums = json!({ "test-name": "parser/sums", "passed": true, "score": 20, "max-score": 20 });
    assert_eq!(result["tests"][1], sums);
}
