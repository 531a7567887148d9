//! What the released commit made still works, and what was written for it still compiles.
//!
//! `scripts/record-release` makes the archive, and says what is in it.

use std::fs;
use std::path::Path;

use flate2::read::GzDecoder;
use framework_judge::{BuildOptions, Report, StudentCompiler, files_under};
use framework_pipeline::{Stage, with_deep_stack};
use framework_repository::{Files, Record, StageFiles, write_all};
use framework_sandbox::Sandbox;
use framework_syntax::Source;
use serde_json::Value;

use crate::built::warm;
use crate::repository::{FOLDER, Repository};
use crate::scratch::Scratch;

const ARCHIVE: &[u8] = include_bytes!("released/69d1772.tar.gz");
const COURSE: &str = "--course course.toml";

fn unpacked() -> Scratch {
    let scratch = Scratch::new();
    tar::Archive::new(GzDecoder::new(ARCHIVE)).unpack(scratch.path("")).unwrap();
    scratch
}

fn files_in(folder: &Path) -> Files {
    let read = |file: &Path| (file.display().to_string(), fs::read(folder.join(file)).unwrap());
    let files: Files = files_under(folder).unwrap().iter().map(|file| read(file)).collect();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files
}

fn copy(scratch: &Scratch, from: &str, to: &str) {
    write_all(&scratch.path(to), &files_in(&scratch.path(from))).unwrap();
}

/// The files that students edit.
fn work_in(repository: &Repository) -> Files {
    let (all, stages) = (files_in(&repository.path("")), StageFiles::all(&repository.assignment()));
    stages.iter().flat_map(|stage| stage.select(&all)).collect()
}

fn released_repository() -> Repository {
    let scratch = unpacked();
    fs::rename(scratch.path("hw"), scratch.path(FOLDER)).unwrap();
    Repository { scratch }
}

#[test]
fn a_students_repository_tests_updates_and_tests_again() {
    let mine = released_repository();
    copy(&mine.scratch, "class/right", FOLDER);
    let work = work_in(&mine);
    let assert_full_marks = || {
        warm(&mine.path(""));
        let Report { score, max_score, tests, .. } = mine.test("");
        assert_eq!((score, max_score), (65.0, 65), "{tests:#?}");
        fs::remove_dir_all(mine.path("target")).unwrap();
    };
    assert_full_marks();
    mine.beside("update", COURSE).exits(0).prints("replaced  support/");
    mine.beside("update", COURSE).exits(0).prints("up to date");
    assert!(work_in(&mine) == work);
    assert_full_marks();
}

#[test]
fn an_untouched_repository_updates_to_a_new_one() {
    let updated = released_repository();
    updated.beside("update", COURSE).exits(0);
    updated.scratch.run(&format!("new fresh {COURSE}")).exits(0);
    assert!(files_in(&updated.path("")) == files_in(&updated.scratch.path("fresh")));
    assert_eq!(
        updated.read(Record::PATH),
        updated.scratch.read(&format!("fresh/{}", Record::PATH))
    );
}

/// The back ends are built by the test of a student's repository.
#[test]
fn the_front_ends_compile_against_todays_support_crates() {
    let released = unpacked();
    for dialect in ["bern", "fegaras", "lpl", "prev", "snupl"] {
        let sources = files_in(&released.path(format!("front-ends/{dialect}")));
        let stage_of =
            |path: &String| path.strip_prefix("src/")?.strip_suffix("_main.rs")?.parse().ok();
        let stages: Vec<Stage> = sources.keys().filter_map(stage_of).collect();
        let names: Vec<&str> = stages.iter().map(|stage| stage.name()).collect();
        let today = Repository::warm(&format!("--dialect {dialect} --stages {}", names.join(",")));
        fs::remove_dir_all(today.path("src")).unwrap();
        write_all(&today.path(""), &sources).unwrap();
        let (folder, sandbox) = (today.path(""), Sandbox::unconfined());
        let options = BuildOptions::new(&folder, &sandbox);
        let compiler = StudentCompiler::build(&today.assignment(), &stages, &options).unwrap();
        for stage in stages {
            assert_eq!(compiler.build_error(stage), None, "{dialect}");
        }
    }
}

#[test]
fn artifact_files_open() {
    let released = unpacked();
    for (path, contents) in files_in(&released.path("artifacts")) {
        let Some((dialect, stage)) = path.strip_suffix(".json").and_then(|it| it.split_once('/'))
        else {
            continue;
        };
        let language = framework::DIALECTS.iter().find(|it| it.info().name == dialect).unwrap();
        let source = Source::new("program", released.read(&format!("artifacts/{dialect}/program")));
        let text = String::from_utf8(contents).unwrap();
        let read = || {
            let outcome = language.read_artifact(stage.parse().unwrap(), &text, &source);
            assert!(outcome.expect(&path).artifact.is_some(), "{path}");
        };
        with_deep_stack(read).unwrap();
    }
}

/// `--help` comes last, so that the rest is read and nothing is done.
#[test]
fn every_command_and_option_is_accepted() {
    let released = unpacked();
    let is_known = |line: &str| {
        let said = released.run(&format!("{line} --help")).stderr;
        !["unexpected argument", "unrecognized subcommand"].iter().any(|it| said.contains(it))
    };
    assert!(!is_known("tset") && !is_known("test --stag lexer"));
    for (command, help) in files_in(&released.path("help")) {
        assert!(is_known(&command), "{command}");
        let help = String::from_utf8(help).unwrap();
        for line in help.lines().map(str::trim).filter(|line| line.starts_with('-')) {
            // As in `-o, --output <FILE>  The file to write`.
            let usage = line.split("  ").next().unwrap();
            let value = if usage.contains('<') { "1" } else { "" };
            for option in usage.split([',', ' ']).filter(|it| it.starts_with('-') && it.len() > 1) {
                assert!(is_known(&format!("{command} {option} {value}")), "{command} {option}");
            }
        }
    }
}

/// Whether `new` has all that `old` has. It may have more keys.
fn has_all_of(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| has_all_of(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| has_all_of(new, old))
        }
        _ => new == old,
    }
}

fn results_in(scratch: &Scratch, marks: &str) -> Value {
    serde_json::from_str(&scratch.read(&format!("{marks}/results.json"))).unwrap()
}

#[test]
fn a_marks_folder_opens_whole() {
    let scratch = unpacked();
    scratch.run("grade --merge marks --out merged").exits(0).prints("Graded 3 submissions");
    assert!(has_all_of(&results_in(&scratch, "merged"), &results_in(&scratch, "marks")));
}

/// The student `right` handed in only the files that differ from the released skeleton.
#[cfg(target_os = "linux")]
#[test]
fn a_class_is_graded_again_with_the_same_marks() {
    let scratch = unpacked();
    let marks = || {
        let results = results_in(&scratch, "marks");
        let students = results["students"].as_array().unwrap().iter();
        students.map(|it| (it["student"]["name"].clone(), it["score"].clone())).collect::<Vec<_>>()
    };
    let released = marks();
    assert!(released.contains(&("right".into(), 65.0.into())));
    let grade = || {
        let done = crate::grading::grade(&scratch, "class --out marks").exits(0);
        assert_eq!(marks(), released, "{}", scratch.read("marks/grades.csv"));
        done
    };
    grade();

    // The released solution is the same assignment, so nothing is left to do.
    copy(&scratch, "class/right", "hw");
    scratch.write(&format!("hw/{}", Record::PATH), scratch.read("solution-record.toml"));
    grade().says("Unchanged since the last run: 2");

    copy(&scratch, "hw/src", "whole/src");
    scratch.run(&format!("update hw {COURSE}")).exits(0);
    grade();

    // The part was completed to just what the whole is.
    copy(&scratch, "whole", "class/right");
    grade().says("Unchanged since the last run: 2");
}
