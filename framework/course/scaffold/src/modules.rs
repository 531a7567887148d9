//! Copies a Rust module and those that it declares.
//!
//! Following `mod` lines, and not listing a folder, means that a file goes out only if what
//! is left after cutting still asks for it.

use anyhow::{Context, Result};
use framework_materials::embedded;
use framework_repository::{Edition, Files};

use crate::cut::cut;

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

    /// Copies `file`, whose modules are in `folder`.
    pub(crate) fn tree(&self, file: &str, folder: &str, files: &mut Files) -> Result<()> {
        let text = self.file(file, files)?;
        for name in text.lines().filter_map(declared_module) {
            self.module(&format!("{folder}/{name}"), files)?;
        }
        let beside = file.rsplit_once('/').map_or("", |(beside, _)| beside);
        for included in
            text.split("include_str!(\"").skip(1).filter_map(|rest| rest.split('"').next())
        {
            self.file(&format!("{beside}/{included}"), files)?;
        }
        Ok(())
    }

    /// Copies one file, unless nothing is left of it, and gives its text.
    pub(crate) fn file(&self, file: &str, files: &mut Files) -> Result<String> {
        let path = format!("{}{file}", self.from);
        let text = without_optional_items(&cut(&path, embedded::required(&path)?, self.edition)?);
        if !text.is_empty() {
            files.insert(format!("{}{file}", self.to), text.as_str().into());
        }
        Ok(text)
    }
}

/// The name in a line such as `pub mod ast;`.
pub(crate) fn declared_module(line: &str) -> Option<&str> {
    let (visibility, name) = line.strip_suffix(';')?.split_once("mod ")?;
    (visibility.is_empty() || visibility.starts_with("pub")).then_some(name)
}

/// `text` without its tests and what only a feature turns on. Tests could give answers away.
///
/// rustfmt starts and ends a top-level item in the first column.
fn without_optional_items(text: &str) -> String {
    let (mut kept, mut lines) = (Vec::new(), text.lines());
    while let Some(line) = lines.next() {
        if line != "#[cfg(test)]" && !line.starts_with("#[cfg(feature") {
            kept.push(line);
            continue;
        }
        while kept.last().is_some_and(|last| last.is_empty() || last.starts_with("///")) {
            kept.pop();
        }
        kept.push("");
        let is_statement = |line: &str| line.ends_with(';') && !line.starts_with([' ', '"', '/']);
        let first = lines.find(|line| !line.starts_with(['#', '/'])).unwrap_or_default();
        if first.starts_with("mod tests {") {
            break;
        } else if !is_statement(first) && !first.ends_with('}') {
            lines.find(|line| line.starts_with('}') || is_statement(line));
        }
    }
    let text = kept.join("\n");
    if text.trim().is_empty() { String::new() } else { text.trim_end().to_owned() + "\n" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tests_and_features_are_left_out() {
        let text = "mod a;\n/// Random.\n#[cfg(feature = \"x\")]\npub mod b;\nmod c;\n\n\
                    #[cfg(test)]\nmod tests {\n    const A: &str = \"\n}\n\";\n}\n";
        assert_eq!(without_optional_items(text), "mod a;\n\nmod c;\n");
    }
}
