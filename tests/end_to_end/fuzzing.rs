//! `framework fuzz` and `reduce` on solutions with a planted bug, and generated hidden tests.

use framework_judge::{Course, Test, Visibility};

use crate::repository::Repository;
use crate::scratch::Scratch;

/// A SnuPL/1 solution of `stage` that passes the fuzzer, and then gets the benchmark's
/// first bug for that stage.
fn with_planted_bug(stage: &str) -> Repository {
    let planted: toml::Table = include_str!("../../bench/planted.toml").parse().unwrap();
    let mut bugs = planted["bug"].as_array().unwrap().iter();
    let bug = bugs.find(|bug| bug["stage"].as_str() == Some(stage)).unwrap();
    let [file, right, wrong] = ["file", "right", "wrong"].map(|key| bug[key].as_str().unwrap());
    let repository = Repository::warm(&format!("--dialect snupl --stages {stage} --solution"));
    repository.run("fuzz --count 20").exits(0).prints("no failure in 20 programs");
    repository.edit(file, right, wrong);
    repository
}

#[test]
fn a_parser_bug_is_found_and_saved_without_overwriting() {
    let repository = with_planted_bug("parser");
    repository.write("tests/own/parser_1.mod", "module mine; begin end mine.");
    let found = repository.run("fuzz --save").exits(1).says("saved as tests/own/parser_2.mod");
    assert!(found.stdout.split_whitespace().count() <= 30, "{}", found.stdout);
    assert_eq!(repository.read("tests/own/parser_2.mod"), found.stdout);
    assert_eq!(repository.read("tests/own/parser_1.mod"), "module mine; begin end mine.");
    assert_eq!(repository.test("own/parser_").failed, 1);
}

#[test]
fn wrong_code_is_reduced_to_a_few_lines() {
    let repository = with_planted_bug("ir");
    let found = repository.run("fuzz --no-reduce").exits(1);
    repository.write("large.mod", &found.stdout);
    let small = repository.run("reduce large.mod").exits(0).stdout;
    assert!(small.lines().count() * 3 < found.stdout.lines().count(), "{small}");
    assert_eq!(repository.read("large.mod"), found.stdout);
    repository.write("small.mod", small).run("diff --stage ir small.mod").exits(1);

    repository.write("right.mod", "module m; begin WriteInt(1) end m.");
    repository.run("reduce right.mod").exits(2).says("nothing to reduce");
    repository.write("refused.mod", "module m; begin x := 1 end m.");
    repository.run("reduce refused.mod").exits(1).says("an earlier stage refuses it");
}

#[test]
fn the_references_are_fuzzed_outside_an_assignment() {
    let scratch = Scratch::new();
    scratch.run("fuzz --references --dialect lpl --count 2").exits(0).prints("agree on 2 programs");
    scratch.run("fuzz --stage parser").exits(2).says("not inside an assignment");
}

#[test]
fn a_secret_seed_decides_the_generated_hidden_tests() {
    let course = |seed: &str| format!("[generated]\nseed = \"{seed}\"\ncount = 4\n");
    let scratch = Scratch::new();
    scratch.write("spring.toml", course("secret of spring"));
    scratch.write("autumn.toml", course("secret of autumn"));
    scratch.write("short.toml", course("abc"));
    scratch.run("new hw --dialect lpl --course short.toml").exits(2).says("at least 8 characters");
    let options = "--dialect lpl --level basic --stages lexer,parser,ssm --course spring.toml";
    let repository = Repository::inside(scratch, options);
    assert!(!repository.read("assignment.toml").contains("secret"));
    assert!(!repository.path("tests/generated_parser").exists());

    let generated = |file: &str| -> Vec<String> {
        let course = Course::load(&repository.scratch.path(file)).unwrap();
        let graded = framework_materials::for_grading(&repository.assignment(), Some(&course));
        let tests: Vec<Test> = graded.unwrap().1;
        let tests = tests.iter().filter(|test| test.group.starts_with("generated_"));
        let hidden = tests.filter(|test| test.visibility == Visibility::Hidden);
        hidden.map(|test| test.source.text().to_owned()).collect()
    };
    let (spring, autumn) = (generated("spring.toml"), generated("autumn.toml"));
    assert_eq!(spring.len(), 12);
    assert_eq!(spring, generated("spring.toml"));
    assert!(autumn.iter().all(|text| !spring.contains(text)));
    assert!(spring.iter().all(|text| !text.contains("fun ") && !text.contains("new int")));
}
