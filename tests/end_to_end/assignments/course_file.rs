//! `course.toml`.

use framework_judge::{Course, Visibility};
use framework_pipeline::with_deep_stack;
use framework_ssm::Profile;

use crate::repository::Repository;
use crate::scratch::Scratch;

const COURSE: &str = r#"
title = "Homework 1"
dialect = "snupl"
stages = ["lexer"]
language = "other"

[limits]
compiler_seconds = 7

[points.lexer]
words = 1

[tests]
visible = ["shown"]
hidden = ["kept"]

[[group]]
name = "extra"
suite = "lexer"
points = 9
"#;

#[test]
fn a_course_chooses_points_limits_and_tests() {
    let scratch = Scratch::new();
    scratch.write("cs/course.toml", COURSE).write("cs/shown/extra/one.mod", "a");
    scratch.write("cs/kept/extra/two.mod", "a_secret_of_this_term");
    let mine = Repository::inside(scratch, "--course cs/course.toml");
    assert!(mine.read("README.md").starts_with("# Homework 1\n"));
    let handout = mine.read("handouts/lexer.md");
    assert!(
        handout.contains("| `extra` | 1 | 1 | 9 |") && handout.contains("7 s of CPU"),
        "{handout}"
    );
    assert_eq!(mine.test("").max_score, 85);
    let history = mine.git(&["log", "--patch", "--all"]).stdout;
    assert!(!history.contains("a_secret") && !history.contains("two.mod"));
    mine.beside("update", "").exits(2).says("--course");

    let course = Course::load(&mine.scratch.path("cs/course.toml")).unwrap();
    let all =
        with_deep_stack(|| framework_materials::for_grading(&mine.assignment(), Some(&course)));
    let (_, tests) = all.unwrap().unwrap();
    assert!(tests.iter().any(|test| test.name == "two" && test.visibility == Visibility::Hidden));
}

#[test]
fn a_title_and_an_install_command_stay_text() {
    let (title, command) = ("{{ stages }} {% if %} <&>", "echo ${{ secrets.A }} {# \"b\"");
    let scratch = Scratch::new();
    scratch.write("course.toml", format!("title = {title:?}\ninstall = {command:?}"));
    let options = "--course course.toml --dialect snupl --stages lexer --language other";
    let mine = Repository::inside(scratch, options);
    assert!(mine.read("README.md").starts_with(&format!("# {title}\n")));
    let expected = format!("${{{{ vars.FRAMEWORK_URL }}}}\n        run: |\n          {command}\n");
    assert!(mine.read(".github/workflows/test.yml").contains(&expected));
}

#[test]
fn a_mistake_gets_its_line_and_a_suggestion() {
    let mistakes = [
        ("titel = \"x\"", "course.toml:2:1", "did you mean `title`?"),
        ("stages = [\"parsr\"]", "course.toml:2:", "did you mean `parser`?"),
        ("stages = [\"interpreter\"]", "course.toml:2:", "it has lexer, parser"),
        ("profile = \"clasic\"", "course.toml:2:", "did you mean `classic`?"),
        ("level = \"basic\"", "course.toml:2:", "there is no level `basic`"),
        ("title = “x”", "course.toml:2:", "curly quotes"),
        ("version = 2\nnovelty = 1", "course.toml:2:", "install a newer"),
        ("[points.parser]\nprecedense = 3", "course.toml:3:1", "did you mean `precedence`?"),
        ("[limits]\nopt_factor = 0.5", "course.toml:3:", "from 1 to 1000"),
        ("[limits]\ncompiler_seconds = 0", "course.toml:3:", "nonzero"),
        ("[tests]\nhidden = [\"nowhere\"]", "course.toml:3:", "there is no folder"),
        ("[tests]\nhidden = [\"stray\"]", "course.toml:3:", "not in a group's folder"),
        ("[commands]\nrun = [\"x\"]", "course.toml:2:", "language = \"other\""),
        (
            "stages = [\"ir\"]\n[tests]\nvisible = [\"bad\"]",
            "control/a",
            "an earlier stage refuses",
        ),
    ];
    let scratch = Scratch::new();
    scratch.write("stray/wrods/a.mod", "a").write("bad/control/a.mod", "module");
    for (text, place, advice) in mistakes {
        scratch.write("course.toml", format!("\u{feff}dialect = \"snupl\"\r\n{text}"));
        scratch.run("new hw --course course.toml").exits(2).says(place).says(advice);
        assert!(!scratch.path("hw").exists());
    }
}

#[test]
fn a_level_leaves_out_the_groups_beyond_it() {
    let settings = |level| {
        let options = format!("--dialect lpl --stages parser --language other --level {level}");
        Repository::new(&options).assignment().settings
    };
    let (basic, arrays) = (settings("basic"), settings("arrays"));
    assert!(!basic.groups.is_empty() && basic.groups.len() < arrays.groups.len());
    assert_eq!(basic.profile, Profile::Classic);
}
