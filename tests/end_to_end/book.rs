//! The manual says what the product does: its commands exist, its examples run, and its
//! generated pages and listings are current. `UPDATE_BOOK=1` rewrites those.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use framework_judge::Annotations;
use framework_judge::files_under;
use framework_runtime::FaultKind;
use framework_syntax::{Code, Source};

use crate::scratch::{Done, Scratch};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each Markdown file under `folder`, with its text.
fn pages(folder: &str) -> Vec<(PathBuf, String)> {
    let files = files_under(&root().join(folder))
        .unwrap()
        .into_iter()
        .map(|file| Path::new(folder).join(file));
    files
        .filter(|file| file.extension().is_some_and(|extension| extension == "md"))
        .map(with_text)
        .collect()
}

fn with_text(file: PathBuf) -> (PathBuf, String) {
    let text = fs::read_to_string(root().join(&file)).unwrap();
    (file, text)
}

/// The tag and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn helps() -> BTreeMap<String, String> {
    let scratch = Scratch::new();
    let overview = scratch.run("--help").exits(0).stdout;
    let listed = overview
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    names
        .map(|name| (name.to_owned(), scratch.run(&format!("{name} --help")).exits(0).stdout))
        .collect()
}

fn is_current(page: &str, text: &str) {
    let path = root().join("book").join(page);
    if std::env::var_os("UPDATE_BOOK").is_some() {
        fs::write(&path, text).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == text,
        "book/{page} is out of date; rerun with UPDATE_BOOK=1"
    );
}

#[test]
fn the_page_of_commands_is_their_help() {
    let mut page = "# Commands

This is each command's `--help`. Results go to standard output, and diagnostics to standard
error. Colour is used only on a terminal, and never under `NO_COLOR`.

| Exit status | Meaning |
|---|---|
| 0 | Success |
| 1 | The program was refused, a test failed, or outputs differ |
| 2 | Wrong usage, or a missing tool |
| 3 | The program stopped with a run-time error. Built executables use it too |

Without `--dialect`, a program is in the language of the assignment around it, or else in the
one that its extension names. Two languages use `.spl`; the one that parses the file is taken.
"
    .to_owned();
    for (name, help) in helps() {
        assert!(
            help.contains("Example") && help.contains(&format!("framework {name}")),
            "{name} has no example"
        );
        let help: Vec<&str> = help.lines().map(str::trim_end).collect();
        page += &format!("\n## {name}\n\n```text\n{}\n```\n", help.join("\n"));
    }
    is_current("commands.md", &page);
}

#[test]
fn the_page_of_codes_lists_them_all() {
    let table = |title: &str, rows: Vec<(&str, &str)>| {
        let rows: String = rows
            .iter()
            .map(|(name, meaning)| format!("| `{name}` | {} |\n", meaning.replace('|', "\\|")))
            .collect();
        format!("\n## {title}\n\n| Code | Meaning |\n|---|---|\n{rows}")
    };
    let of_codes = |title, codes: &[Code]| {
        table(title, codes.iter().map(|code| (code.name, code.meaning)).collect())
    };
    let mut page = "# Diagnostic codes\n\nA code stands in brackets in its message, as in `error[type-mismatch]`.\n".to_owned();
    page += &of_codes("Every language", framework_syntax::codes::ALL);
    for language in framework::DIALECTS {
        page += &of_codes(language.info().title, language.info().codes);
    }
    page += &table(
        "Run-time errors",
        FaultKind::ALL.iter().map(|kind| (kind.name(), kind.message())).collect(),
    );
    page += &of_codes("The optimiser", framework_compiler::optimiser::CODES);
    page += &of_codes("Lexer and grammar files", framework_grammar::codes::ALL);
    page += &of_codes("Stack machine assembly", framework_ssm::codes::ALL);
    is_current("codes.md", &page);
}

/// A block that follows a line "File `PATH`:" is a listing of that file.
#[test]
fn the_tutorial_lists_each_file_as_it_is() {
    let page = with_text("book/tutorial.md".into()).1;
    // Prose and fenced blocks take turns.
    let mut pieces: Vec<String> = page.split("\n```").map(str::to_owned).collect();
    let mut listed = Vec::new();
    for pair in pieces.chunks_exact_mut(2) {
        let caption = pair[0].lines().last().and_then(|line| line.strip_prefix("File `"));
        if let Some(file) = caption.and_then(|caption| caption.strip_suffix("`:")) {
            let (file, text) = with_text(file.into());
            let tag = pair[1].lines().next().unwrap_or_default();
            pair[1] = format!("{tag}\n{}", text.trim_end());
            listed.push(file);
        }
    }
    let sources = Path::new("dialects/tally/src");
    for file in files_under(&root().join(sources)).unwrap() {
        assert!(listed.contains(&sources.join(&file)), "the tutorial does not list {file:?}");
    }
    is_current("tutorial.md", &pieces.join("\n```"));
}

#[test]
fn every_command_that_is_mentioned_exists_with_its_options() {
    let helps = helps();
    for (file, text) in
        [pages("book"), pages("assignments"), vec![with_text("README.md".into())]].concat()
    {
        let fenced = blocks(&text)
            .flat_map(|(_, block)| block.lines())
            .map(|line| line.trim_start_matches("$ "));
        let inline =
            text.split("\n```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
        for mention in fenced.chain(inline).filter_map(|code| code.strip_prefix("framework ")) {
            let mut words =
                mention.split_whitespace().take_while(|word| !["#", "|", "&&"].contains(word));
            let Some(name) = words.next().filter(|name| name.starts_with(char::is_lowercase))
            else {
                continue;
            };
            let help =
                helps.get(name).unwrap_or_else(|| panic!("{file:?} has `framework {mention}`"));
            for option in words
                .map(|word| word.trim_matches(['[', ']']))
                .filter(|word| word.starts_with("--"))
            {
                assert!(
                    help.split([' ', '\n', '=', '[']).any(|known| known == option),
                    "{file:?}: {name} has no {option}"
                );
            }
        }
    }
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_listed() {
    let summary = with_text("book/SUMMARY.md".into()).1;
    for (file, text) in [pages("book"), vec![with_text("README.md".into())]].concat() {
        let prose: String =
            text.split("\n```").step_by(2).flat_map(|prose| prose.split('`').step_by(2)).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http")) {
            assert!(
                root().join(file.parent().unwrap()).join(target).exists(),
                "{file:?} links to {target}"
            );
        }
        let name = file.strip_prefix("book").ok().filter(|&name| name != Path::new("SUMMARY.md"));
        assert!(
            name.is_none_or(|name| summary.contains(&format!("({})", name.display()))),
            "{file:?} is not listed"
        );
    }
}

#[test]
fn each_language_has_an_example_that_prints_what_it_says() {
    let (scratch, pages) = (Scratch::new(), pages("book"));
    for name in framework::DIALECTS.iter().map(|language| language.info().name) {
        let examples: Vec<_> = pages
            .iter()
            .flat_map(|(_, text)| blocks(text))
            .filter(|&(tag, _)| tag == name)
            .collect();
        assert!(!examples.is_empty(), "{name} has no example");
        for (_, program) in examples {
            let stated = Annotations::read(&Source::new(name, program)).unwrap();
            let done = scratch
                .write("example", program)
                .run(&format!("run example --dialect {name}"))
                .exits(0);
            assert_eq!(done.stdout.as_bytes(), stated.printed, "{program}");
        }
    }
}

/// Each `$ ` line is run, and each line after it, up to any `...`, must be in what it prints.
#[cfg(target_os = "linux")]
#[test]
fn the_quick_starts_work_as_shown() {
    let (scratch, page) = (Scratch::new(), with_text("book/quick-start.md".into()).1);
    let binaries = Path::new(env!("CARGO_BIN_EXE_framework")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut folder = scratch.path("");
    let sessions = blocks(&page).filter(|&(tag, _)| tag == "console");
    for step in sessions.flat_map(|(_, session)| session.strip_prefix("$ ").unwrap().split("\n$ "))
    {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        if let Some(inner) = line.strip_prefix("cd ") {
            folder.push(inner);
            continue;
        }
        if line.starts_with("framework test") && !folder.join("target").exists() {
            crate::built::warm(&folder);
        }
        let mut shell = Command::new("sh");
        shell
            .args(["-c", line])
            .current_dir(&folder)
            .env("PATH", &path)
            .env("FRAMEWORK_CACHE", crate::grading::cache());
        let Done { status, stdout, stderr } = shell.output().unwrap().into();
        let said = stdout + &stderr;
        assert!(
            status == 0 || (status == 1 && !shown.is_empty()),
            "{line} ended with {status}:\n{said}"
        );
        for expected in shown.lines().filter_map(|line| line.split("...").next()) {
            assert!(said.contains(expected), "{line} did not print {expected:?}:\n{said}");
        }
    }
}
