//! The embedded files, by their paths in the project.

use anyhow::{Context, Result};

/// Sorted by path.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The file at `path`, if there is one.
pub fn bytes(path: &str) -> Option<&'static [u8]> {
    FILES.binary_search_by_key(&path, |(path, _)| path).ok().map(|index| FILES[index].1)
}

/// The file at `path`, if there is one and it is text.
pub fn text(path: &str) -> Option<&'static str> {
    str::from_utf8(bytes(path)?).ok()
}

/// The text at `path`, which there must be.
pub fn required(path: &str) -> Result<&'static str> {
    text(path).with_context(|| format!("this `framework` was built without {path}"))
}

/// The files below `folder`, with their paths from it.
pub fn under(folder: &str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().filter_map(move |&(path, bytes)| {
        Some((path.strip_prefix(folder)?.strip_prefix('/')?, bytes))
    })
}
