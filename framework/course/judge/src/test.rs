//! Test programs, and finding those of a repository.

use std::fs;
use std::path::Path;

use crate::Annotations;
use anyhow::{Context, Result, anyhow};
use framework_compiler::is_ir_file;
use framework_syntax::Source;
use serde::{Deserialize, Serialize};

use crate::{Assignment, files_under};

/// Who knows a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Visibility {
    /// It is in the repository.
    Visible,
    /// Only the instructor has it.
    Hidden,
    /// It is a student's own. It tests every stage that it reaches, and earns nothing.
    Own,
}

/// One program.
#[derive(Clone, Debug)]
pub struct Test {
    /// Its group.
    pub group: String,
    /// Its file's name, without the extension.
    pub name: String,
    /// Who knows it.
    pub visibility: Visibility,
    /// Its text, annotations included. A visible test is named by its path in the repository.
    pub source: Source,
    /// Its standard input.
    pub input: Vec<u8>,
    /// What to tell a student who fails it.
    pub hint: Option<String>,
}

impl Test {
    /// The group of a student's own programs.
    pub const OWN_GROUP: &str = "own";

    /// The test whose file at `path` holds `bytes`.
    pub fn new(group: &str, visibility: Visibility, path: &str, bytes: &[u8]) -> Result<Test> {
        let source = Source::decode(path, bytes).with_context(|| format!("cannot read {path}"))?;
        let Annotations { input, hint, .. } = Annotations::read(&source).map_err(|e| anyhow!(e))?;
        let name = Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Test { group: group.to_owned(), name, visibility, source, input, hint })
    }

    /// `GROUP/NAME`, or `GROUP/hidden/NAME`.
    pub fn full_name(&self) -> String {
        let hidden = if self.visibility == Visibility::Hidden { "hidden/" } else { "" };
        format!("{}/{hidden}{}", self.group, self.name)
    }
}

impl Assignment {
    /// Whether `path` has the extension of this assignment's programs, or that of IR.
    pub fn is_program(&self, path: &Path) -> bool {
        let extension = self.language.info().extension;
        is_ir_file(path)
            || path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
    }

    /// The programs under `tests/`. Those that are not in a group's folder are a student's own.
    pub fn tests_in_repository(&self) -> Result<Vec<Test>> {
        let folder = self.folder.join("tests");
        let read = |path: &Path| {
            let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
            let shown = format!("tests/{}", parts.join("/"));
            let bytes = fs::read(folder.join(path)).context(format!("cannot read {shown}"))?;
            let is_group = |name: &str| self.settings.groups.iter().any(|group| group.name == name);
            match parts.as_slice() {
                [group, _] if is_group(group) => {
                    Test::new(group, Visibility::Visible, &shown, &bytes)
                }
                _ => Test::new(Test::OWN_GROUP, Visibility::Own, &shown, &bytes),
            }
        };
        files_under(&folder)?.iter().filter(|path| self.is_program(path)).map(|p| read(p)).collect()
    }
}
