//! The folder in which `framework test` builds and runs a compiler that is not in Rust.
//!
//! A build script may use any file that it finds, so it is shown only what the grader would
//! show it: the given files, and the student's with plain line ends. A file is written only
//! when its contents change, so a tool such as `make` rebuilds exactly what is needed.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use framework_judge::Assignment;

use crate::files::{with_plain_line_ends, write_all};
use crate::given::{given_files, paths_under, read};
use crate::record::Digests;

const COPY: &str = "target/framework/copy";

/// The paths that the copy was given, one on each line.
const LIST: &str = "target/framework/copy.txt";

/// Brings the copy of the repository of `assignment` up to date, and gives its folder.
pub fn working_copy(assignment: &Assignment) -> Result<PathBuf> {
    let folder = &assignment.folder;
    let mut files = given_files(assignment, &Digests::new())?;
    for path in paths_under(folder, "src")? {
        if !folder.join(&path).is_symlink() {
            files.insert(path.clone(), with_plain_line_ends(&read(folder, &path)?));
        }
    }
    let (copy, list) = (folder.join(COPY), folder.join(LIST));
    let cannot_write = || format!("cannot write to {}", copy.display());
    let before = fs::read_to_string(&list).unwrap_or_default();
    // What was built from a file that is gone must not outlive it.
    if copy.exists() && before.lines().any(|path| !files.contains_key(path)) {
        fs::remove_dir_all(&copy).with_context(cannot_write)?;
    }
    fs::create_dir_all(&copy).with_context(cannot_write)?;
    let paths: BTreeSet<&str> = files.keys().map(String::as_str).collect();
    fs::write(&list, Vec::from_iter(paths).join("\n")).with_context(cannot_write)?;
    let is_new = |(path, contents): &(&String, &Vec<u8>)| {
        fs::read(copy.join(path)).ok().as_ref() != Some(contents)
    };
    write_all(&copy, files.iter().filter(is_new))?;
    Ok(copy)
}
