//! Writing files so that a run that is killed leaves none half written.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use framework_judge::digest;
use framework_repository::{Files, set_mode};
use tempfile::TempDir;

/// Replaces the file at `path` in one step, making its folder if need be.
pub(crate) fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let write = || -> io::Result<()> {
        let path = std::path::absolute(path)?;
        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder)?;
        let create = |draft: &Path| fs::File::create_new(draft);
        let mut draft = tempfile::Builder::new().make_in(folder, create)?;
        draft.write_all(contents.as_ref())?;
        draft.as_file().sync_all()?;
        draft.persist(&path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// A name for a student's files that is safe on any disk and in a link, and that no other
/// student has, even where case is ignored.
pub(crate) fn file_stem(name: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_lowercase() || "0123456789_-".contains(letter);
    if name.chars().all(is_plain) && (1..60).contains(&name.len()) && !name.starts_with('-') {
        return name.to_owned();
    }
    let safe = name.chars().take(40).map(|it| if it.is_alphanumeric() { it } else { '_' });
    format!("{}.{:.8}", safe.collect::<String>(), digest(name.as_bytes()))
}

pub(crate) fn fingerprint(files: &Files) -> String {
    let lines = files.iter().map(|(path, contents)| format!("{path:?} {}\n", digest(contents)));
    digest(lines.collect::<String>().as_bytes())
}

/// A temporary folder that only we may enter.
pub(crate) fn private_folder() -> Result<TempDir> {
    temporary_folder(0o700)
}

/// A temporary folder that other users may pass through but not list.
pub(crate) fn passable_folder() -> Result<TempDir> {
    temporary_folder(0o711)
}

fn temporary_folder(mode: u32) -> Result<TempDir> {
    let folder = TempDir::with_prefix("framework-grade-");
    let folder = folder.and_then(|folder| set_mode(folder.path(), mode).map(|()| folder));
    folder.context("cannot make a temporary folder")
}
