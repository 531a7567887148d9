//! `framework grade` and `framework export`, on a course whose marks are easy to work out.

#![cfg(target_os = "linux")]

mod agreement;
mod class;
mod exports;
mod intake;
mod runs;

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use framework_sandbox::Guards;
use zip::write::SimpleFileOptions;

use crate::scratch::{Done, Scratch};

/// The lexer is worth 10 marks, each of the parser's four tests 5, and x86 code 30.
const COURSE: &str = r#"
title = "Sums & <products>"
dialect = "snupl"
limits = { compiler_seconds = 1, memory_megabytes = 256 }
tests = { built_in = false, visible = ["shown"], hidden = ["kept"] }
group = [
    { name = "tokens", suite = "lexer", points = 10 },
    { name = "sums", suite = "parser", points = 20 },
    { name = "output", suite = "run", points = 30 },
]
"#;

/// Is in the name and the text of every hidden test, and nowhere else.
const SECRET: &str = "zebra";

/// A folder with the course, and a repository `hw` made with these options.
fn course(options: &str) -> Scratch {
    let scratch = Scratch::new();
    fs::set_permissions(scratch.path(""), PermissionsExt::from_mode(0o755)).unwrap();
    for (test, statement) in [
        ("shown/tokens/call", "WriteLn()"),
        ("shown/sums/add", "x := 1 + 2"),
        ("shown/sums/subtract", "x := 1 - 2"),
        ("kept/sums/zebra_subtract", "zebra := 3 - 4"),
        ("kept/sums/zebra_multiply", "zebra := 3 * 4"),
        ("shown/output/seven", "WriteInt(7)"),
    ] {
        scratch.write(&format!("{test}.mod"), format!("module m;\nbegin\n  {statement}\nend m.\n"));
    }
    scratch.write("course.toml", COURSE);
    scratch.run(&format!("new hw --course course.toml {options}")).exits(0);
    scratch
}

/// A course whose lexer is a shell script, and so needs no cargo, with a script that earns
/// all 10 marks.
fn course_in_shell() -> (Scratch, String) {
    let scratch = course("--stages lexer --language other");
    let answer = scratch.run("emit shown/tokens/call.mod --stage lexer --json").exits(0).stdout;
    let script = format!("cat > \"$3\" <<'END'\n{}\nEND\n", answer.trim_end());
    (scratch, script)
}

/// Shared by the tests and kept between runs, so that dependencies are built once.
pub fn cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("grading")
}

/// Lets the tests that are not about the sandbox run on a machine that has none.
fn sandbox_option() -> &'static str {
    if Guards::available().protect_files() { "" } else { "--no-sandbox" }
}

pub fn grade(scratch: &Scratch, arguments: &str) -> Done {
    let line =
        format!("grade {arguments} --assignment hw --course course.toml {}", sandbox_option());
    let mut command = scratch.command(&line.split_whitespace().collect::<Vec<_>>());
    command.env("FRAMEWORK_CACHE", cache()).output().unwrap().into()
}

/// Each student's row of `grades.csv`, by the names of the columns.
fn rows(scratch: &Scratch, out: &str) -> BTreeMap<String, BTreeMap<String, String>> {
    let mut table = csv::Reader::from_path(scratch.path(out).join("grades.csv")).unwrap();
    let rows = table.deserialize::<BTreeMap<String, String>>().map(Result::unwrap);
    rows.map(|row| (row["student"].clone(), row)).collect()
}

#[track_caller]
fn assert_scores(scratch: &Scratch, out: &str, expected: &[(&str, &str)]) {
    let rows = rows(scratch, out);
    let scores: BTreeMap<&str, &str> =
        rows.iter().map(|(it, row)| (&**it, &*row["score"])).collect();
    assert_eq!(scores, expected.iter().copied().collect(), "{rows:#?}");
}

fn zip_of(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The files below `folder` that hold `text`.
fn files_with(folder: &Path, text: &str) -> Vec<PathBuf> {
    let mut files = framework_judge::files_under(folder).unwrap();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files.retain(|file| {
        String::from_utf8_lossy(&fs::read(folder.join(file)).unwrap()).contains(text)
    });
    files
}
