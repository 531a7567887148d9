//! `framework update` never loses an edit.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use framework_judge::{digest, files_under};
use framework_repository::Record;

use crate::repository::Repository;

const TEST: &str = "tests/words/keywords_are_lower_case.mod";
const LEXER: &str = "--dialect snupl --stages lexer";

/// Makes it look as if an earlier release had handed out `text` at `path`.
fn hand_out(repository: &Repository, path: &str, text: &str) {
    let mut record = Record::parse(Some(repository.read(Record::PATH).as_bytes())).unwrap();
    record.files.insert(path.to_owned(), digest(text.as_bytes()));
    repository.write(Record::PATH, record.to_toml()).write(path, text);
}

fn contents(repository: &Repository) -> BTreeMap<PathBuf, Vec<u8>> {
    let read = |file: PathBuf| (file.clone(), fs::read(repository.path("").join(file)).unwrap());
    files_under(&repository.path("")).unwrap().into_iter().map(read).collect()
}

#[test]
fn what_is_untouched_is_replaced_and_what_is_edited_survives() {
    let mine = Repository::new(LEXER);
    mine.beside("update", "").exits(0).prints("up to date");
    let (skeleton, given) = (mine.read("src/lexer.l"), mine.read("support/ir/src/lib.rs"));
    for path in [
        "src/lexer.l",
        "support/ir/src/lib.rs",
        TEST,
        "tests/words/gone.mod",
        "tests/words/used.mod",
    ] {
        hand_out(&mine, path, "old");
    }
    for path in [
        "src/lexer.l",
        "src/lexer.l.new",
        "support/ir/src/lib.rs",
        "tests/words/used.mod",
        "README.md",
    ] {
        mine.write(path, "my work");
    }
    mine.beside("update", "").exits(0).prints("the new version is src/lexer.l.new2");
    for path in [
        "src/lexer.l",
        "src/lexer.l.new",
        "support/ir/src/lib.rs.old",
        "tests/words/used.mod",
        "README.md",
    ] {
        assert_eq!(mine.read(path), "my work", "{path}");
    }
    assert_eq!(
        [mine.read("src/lexer.l.new2"), mine.read("support/ir/src/lib.rs")],
        [skeleton, given]
    );
    assert!(mine.read(TEST) != "old" && !mine.path("tests/words/gone.mod").exists());
    mine.beside("update", "").exits(0).prints("up to date");
}

#[test]
fn an_update_that_fails_is_finished_by_the_next() {
    let whole = Repository::new("--dialect snupl --stages lexer,parser");
    whole.write("src/lexer.l", "my work");
    // A folder in a file's way stops the update.
    for obstacle in
        ["handouts/parser.md", "src/parser_main.rs", "tests/precedence/not_binds_first.mod"]
    {
        let mine = Repository::new(LEXER);
        mine.write("src/lexer.l", "my work");
        fs::create_dir_all(mine.path(obstacle)).unwrap();
        mine.beside("update", "--stages parser").exits(2).says(obstacle);
        assert_eq!(mine.read("src/lexer.l"), "my work");
        fs::remove_dir(mine.path(obstacle)).unwrap();
        mine.beside("update", "--stages parser").exits(0);
        assert!(
            contents(&mine) == contents(&whole)
                && mine.read(Record::PATH) == whole.read(Record::PATH)
        );
    }
}

#[test]
fn the_next_stage_builds_where_the_last_one_was_built() {
    let mine = Repository::warm(&format!("{LEXER} --solution"));
    mine.run("test").exits(0);
    mine.beside("update", "--stages parser").exits(0).prints("added     src/parser.y");
    mine.run("test").exits(0).prints("200 of 200 points");
}

#[test]
fn no_path_leads_out_of_the_repository() {
    let mine = Repository::new(LEXER);
    hand_out(&mine, "../outside.txt", "not yours");
    mine.beside("update", "").exits(2).says("outside the repository");
    assert_eq!(mine.scratch.read("outside.txt"), "not yours");
}
