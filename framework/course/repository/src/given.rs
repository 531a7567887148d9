//! The files that a build needs besides a student's own. Grading takes them from the
//! instructor's repository, so a student's changes to them are ignored.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use framework_judge::{Assignment, Settings, digest, files_under};
use framework_syntax::count;

use crate::files::{Files, with_plain_line_ends};
use crate::record::Digests;

const BUILD_FILES: [&str; 4] = ["Cargo.toml", "Cargo.lock", "build.rs", "Makefile"];

/// Files that change what cargo builds, if a student adds them.
const CARGO_SETTINGS: [&str; 4] =
    [".cargo/config.toml", ".cargo/config", "rust-toolchain.toml", "rust-toolchain"];

/// How many files a message names.
const MOST_NAMED: usize = 8;

/// The given files in the repository of `assignment`, whose record lists `handed_out`.
pub fn given_files(assignment: &Assignment, handed_out: &Digests) -> Result<Files> {
    let folder = &assignment.folder;
    let support = paths_under(folder, "support")?.into_iter();
    let support = support.filter(|path| path.split('/').all(|word| word != "target"));
    let sources = handed_out.keys().filter(|path| path.starts_with("src/")).cloned();
    let paths = support.chain(sources).chain(BUILD_FILES.map(String::from));
    let paths = paths.chain(paths_in_commands(&assignment.settings));
    let paths =
        paths.filter(|it| !assignment.is_editable(it.as_ref()) && folder.join(it).is_file());
    paths.map(|path| Ok((path.clone(), read(folder, &path)?))).collect()
}

/// The words of the build and run commands that could be paths within the repository.
pub fn paths_in_commands(settings: &Settings) -> impl Iterator<Item = String> {
    let words = settings.commands.iter().flat_map(|it| it.build.iter().chain(&it.run));
    let words = words.map(|word| word.trim_start_matches("./").to_owned());
    words.filter(|word| {
        !word.starts_with('/') && !word.starts_with("target/") && !word.contains("..")
    })
}

/// The files below `inner` in the repository `folder`, by their paths from its root.
pub(crate) fn paths_under(folder: &Path, inner: &str) -> Result<Vec<String>> {
    let paths = files_under(&folder.join(inner))?.into_iter();
    Ok(paths.map(|path| format!("{inner}/{}", path.display()).replace('\\', "/")).collect())
}

pub(crate) fn read(folder: &Path, path: &str) -> Result<Vec<u8>> {
    let whole = folder.join(path);
    fs::read(&whole).with_context(|| format!("cannot read {}", whole.display()))
}

/// What the given files may hold without having been changed by a student.
pub struct Originals {
    digests: BTreeMap<String, BTreeSet<String>>,
    is_rust: bool,
}

impl Originals {
    /// Those of the files in each of `versions` on which a mark depends.
    pub fn new(assignment: &Assignment, versions: &[&Digests]) -> Originals {
        let in_commands: Vec<String> = paths_in_commands(&assignment.settings).collect();
        // cargo rewrites the lock file by itself.
        let decides_marks = |path: &String| {
            (BUILD_FILES.contains(&&**path) && path != "Cargo.lock")
                || path == Settings::FILE
                || path.starts_with("support/")
                || path.starts_with("tests/")
                || (in_commands.contains(path) && !path.starts_with("src/"))
        };
        let mut digests: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (path, digest) in versions.iter().copied().flatten() {
            if decides_marks(path) {
                digests.entry(path.clone()).or_default().insert(digest.clone());
            }
        }
        Originals { digests, is_rust: assignment.settings.commands.is_none() }
    }

    /// Whether a student's file at `path` is a change that grading ignores.
    pub fn is_changed(&self, path: &str, contents: impl FnOnce() -> Option<Vec<u8>>) -> bool {
        let Some(known) = self.digests.get(path) else {
            let is_module = path.ends_with(".rs") && !path.starts_with("src/");
            let is_built = path.split('/').any(|word| word == "target");
            return self.is_rust && (CARGO_SETTINGS.contains(&path) || (is_module && !is_built));
        };
        let is_known = |contents: &[u8]| known.contains(&digest(contents));
        contents().is_some_and(|it| !is_known(&it) && !is_known(&with_plain_line_ends(&it)))
    }

    /// The files of the repository in `folder` that are such changes, or are links under `src/`.
    pub fn changes_in(&self, folder: &Path) -> Result<Vec<String>> {
        let mut paths = Vec::from(CARGO_SETTINGS.map(String::from));
        for entry in fs::read_dir(folder)?.flatten() {
            match entry.file_name().to_string_lossy().as_ref() {
                name if name == "target" || name.starts_with('.') => {}
                name if entry.path().is_dir() => paths.extend(paths_under(folder, name)?),
                name => paths.push(name.to_owned()),
            }
        }
        let is_ignored = |path: &String| match folder.join(path) {
            file if path.starts_with("src/") => file.is_symlink(),
            file => file.is_file() && self.is_changed(path, || fs::read(&file).ok()),
        };
        Ok(paths.into_iter().filter(is_ignored).collect::<BTreeSet<_>>().into_iter().collect())
    }
}

/// The first of `paths`, for a sentence.
pub fn listed(paths: &[String]) -> String {
    let named = paths.iter().take(MOST_NAMED).map(|path| format!("`{path}`"));
    let named = named.collect::<Vec<_>>().join(", ");
    match paths.len().saturating_sub(MOST_NAMED) {
        0 => named,
        more => format!("{named} and {}", count(more, "more file")),
    }
}
