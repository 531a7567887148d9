//! Copies a Rust module and those that it declares.
//!
//! Following `mod` items, and not listing a folder, means that a file goes out only if what
//! is left after cutting still asks for it.

use anyhow::{Context, Result};
use framework_materials::embedded;
use framework_repository::{Edition, Files};

use crate::cut::cut;
use crate::items::{RustFile, included_files};

/// Copies from one crate's folder in the project to another in a repository.
pub(crate) struct Copier<'a> {
    /// Both are empty or end in a slash.
    pub(crate) from: &'a str,
    pub(crate) to: &'a str,
    pub(crate) edition: Edition,
}

impl Copier<'_> {
    /// Copies the module at `path`, which has no extension, as in `src/check`.
    pub(crate) fn module(&self, path: &str, files: &mut Files) -> Result<()> {
        let candidates = [format!("{path}.rs"), format!("{path}/mod.rs")];
        let exists = |file: &&String| embedded::bytes(&format!("{}{file}", self.from)).is_some();
        let file = candidates.iter().find(exists);
        self.tree(file.with_context(|| format!("{}{path}.rs is missing", self.from))?, path, files)
    }

    /// Copies `file` unless nothing is left of it, and what it asks for. Its modules are in `folder`.
    pub(crate) fn tree(&self, file: &str, folder: &str, files: &mut Files) -> Result<()> {
        let path = format!("{}{file}", self.from);
        let mut text = cut(&path, embedded::required(&path)?, self.edition)?;
        // Parsing is slow, and many files have none of these words.
        let may_matter = ["mod", "cfg", "include_str"].iter().any(|word| has_word(&text, word));
        if file.ends_with(".rs") && may_matter {
            let rust = RustFile::parse(&format!("{path}, once it is cut"), &text)?;
            for name in rust.modules() {
                self.module(&format!("{folder}/{name}"), files)?;
            }
            text = rust.without_optional_items();
            let beside = file.rsplit_once('/').map_or("", |(beside, _)| beside);
            for included in included_files(&text) {
                self.tree(&format!("{beside}/{included}"), beside, files)?;
            }
        }
        if !text.is_empty() {
            files.insert(format!("{}{file}", self.to), text.into());
        }
        Ok(())
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word)
        .any(|(at, _)| !text[at + word.len()..].starts_with(char::is_alphabetic))
}
