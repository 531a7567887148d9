//! A stage's hints, from a nudge to nearly the answer.

use std::path::PathBuf;

use anyhow::Result;
use framework_pipeline::Stage;
use serde::Deserialize;

use crate::Assignment;
use crate::settings_file::SettingsFile;

/// The hints of one stage.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Hints {
    #[serde(default, rename = "hint")]
    hints: Vec<Hint>,
}

#[derive(Clone, Debug, Deserialize)]
struct Hint {
    text: String,
}

impl Hints {
    /// Where a repository keeps those of `stage`.
    pub fn path(stage: Stage) -> String {
        format!(".framework/hints/{stage}.toml")
    }

    /// Those that `assignment` has for `stage`.
    pub fn load(assignment: &Assignment, stage: Stage) -> Result<Hints> {
        let path: PathBuf = assignment.folder.join(Hints::path(stage));
        if path.exists() { SettingsFile::read(&path)?.parse() } else { Ok(Hints::default()) }
    }

    /// Their texts, in order.
    pub fn texts(&self) -> Vec<&str> {
        self.hints.iter().map(|hint| hint.text.trim()).collect()
    }
}
