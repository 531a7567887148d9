//! `.framework/files.toml`, which tells the files that were handed out from edited ones.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use framework_judge::{Settings, digest};
use serde::{Deserialize, Serialize};

use crate::files::Files;

/// The SHA-256 of each file, by its path.
pub type Digests = BTreeMap<String, String>;

/// The digest of each of `files`.
pub fn digests(files: &Files) -> Digests {
    files.iter().map(|(path, contents)| (path.clone(), digest(contents))).collect()
}

/// What a repository's stages hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edition {
    /// Holes, for students.
    Skeleton,
    /// The reference solution, for instructors.
    Solution,
}

/// What was handed out in a repository.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    /// What its stages held.
    pub edition: Edition,
    /// Its files, as they were handed out. An update leaves those of an edited stage as they are.
    pub files: Digests,
    /// The newer files of the edited stages, which an update has put aside.
    #[serde(default, skip_serializing_if = "Digests::is_empty")]
    pub offered: Digests,
    /// The files that an update is giving to stages that were not edited. If there are any,
    /// it was interrupted, and each of those stages is partly old and partly new.
    #[serde(default, skip_serializing_if = "Digests::is_empty")]
    pub arriving: Digests,
}

impl Record {
    /// Where it is, from the repository's root.
    pub const PATH: &str = ".framework/files.toml";

    /// The record of a repository that has just been given `files`.
    pub fn of(files: &Files, edition: Edition) -> Record {
        let (offered, arriving) = Default::default();
        Record { version: Settings::VERSION, edition, files: digests(files), offered, arriving }
    }

    /// Reads the file's contents, which are `None` if it is missing.
    pub fn parse(contents: Option<&[u8]>) -> Result<Record> {
        let advice = || format!("{} is missing or damaged; restore it with git", Record::PATH);
        let record: Record =
            toml::from_slice(contents.with_context(advice)?).with_context(advice)?;
        ensure!(
            record.version <= Settings::VERSION,
            "this repository was made by a newer `framework`"
        );
        Ok(record)
    }

    /// The file's text.
    pub fn to_toml(&self) -> String {
        let record = toml::to_string(self).expect("a record has a TOML form");
        format!("# What was handed out. `framework update` needs it.\n{record}")
    }
}
