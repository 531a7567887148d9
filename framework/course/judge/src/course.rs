//! `course.toml`: an instructor's choices. It stays with the instructor, since it may
//! name hidden tests. Every key is optional.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::Suite;
use anyhow::{Error, Result};
use framework_pipeline::Stage;
use framework_ssm::Profile;
use serde::{Deserialize, Deserializer, de};
use toml::Spanned;

use crate::settings_file::SettingsFile;
use crate::{Commands, Crate, Limits};

/// The contents of `course.toml`. What can be checked only against a dialect keeps its place.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Course {
    /// The version of the format.
    pub version: Option<u32>,
    /// The handout's heading.
    pub title: Option<String>,
    /// The language to be compiled.
    pub dialect: Option<Spanned<String>>,
    /// The stages to write.
    pub stages: Option<Spanned<Vec<Stage>>>,
    /// The part of the language to keep to.
    pub level: Option<Spanned<String>>,
    /// The stack machine of the `ssm` stage.
    pub profile: Option<Profile>,
    /// What students write their compiler in.
    pub language: Option<Implementation>,
    /// How a compiler that is not in Rust is built and run.
    pub commands: Option<Spanned<Commands>>,
    /// The shell command with which the repository's workflow installs `framework`.
    pub install: Option<String>,
    /// The crates that a compiler in Rust may use besides the given ones.
    #[serde(default)]
    pub crates: BTreeMap<Spanned<String>, Crate>,
    /// What a student's code may use.
    #[serde(default)]
    pub limits: Limits,
    /// For each stage, the groups whose marks are not the default.
    #[serde(default)]
    pub points: BTreeMap<Stage, BTreeMap<Spanned<String>, u32>>,
    /// The instructor's own tests.
    #[serde(default)]
    pub tests: OwnTests,
    /// Hidden tests to generate.
    pub generated: Option<GeneratedTests>,
    /// The instructor's own groups, which come after the built-in ones.
    #[serde(default, rename = "group")]
    pub groups: Vec<OwnGroup>,
    #[serde(skip, default = "SettingsFile::empty")]
    file: SettingsFile,
    #[serde(skip)]
    folder: PathBuf,
}

/// What students write their compiler in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Implementation {
    /// Rust, from skeletons.
    Rust,
    /// Anything, from nothing.
    Other,
}

impl FromStr for Implementation {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Implementation, &'static str> {
        match name {
            "rust" => Ok(Implementation::Rust),
            "other" => Ok(Implementation::Other),
            _ => Err("choose `rust`, or `other` for any other language"),
        }
    }
}

/// The `[tests]` table. Each of its folders holds a folder of programs for each group.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OwnTests {
    /// Whether the tests that come with the dialect are used too.
    pub built_in: bool,
    /// Folders whose tests go into the repository.
    pub visible: Vec<Spanned<String>>,
    /// Folders whose tests only the grader sees.
    pub hidden: Vec<Spanned<String>>,
}

impl Default for OwnTests {
    fn default() -> OwnTests {
        OwnTests { built_in: true, visible: Vec::new(), hidden: Vec::new() }
    }
}

/// The `[generated]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GeneratedTests {
    /// The secret that decides the tests.
    #[serde(deserialize_with = "secret")]
    pub seed: String,
    /// How many there are for each stage.
    #[serde(deserialize_with = "test_count")]
    pub count: u32,
    /// What they are worth together in each stage.
    #[serde(default = "default_points")]
    pub points: u32,
}

fn secret<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let mistake = "a seed is a secret text of at least 8 characters, in quotes";
    let text = String::deserialize(deserializer).ok().filter(|text| text.chars().count() >= 8);
    text.ok_or_else(|| de::Error::custom(mistake))
}

/// A front-end group needs a program to accept and one to refuse.
fn test_count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let count = Some(u32::deserialize(deserializer)?).filter(|count| (2..=999).contains(count));
    count.ok_or_else(|| de::Error::custom("a count is from 2 to 999"))
}

fn default_points() -> u32 {
    10
}

/// A `[[group]]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnGroup {
    /// The name of its folders.
    pub name: Spanned<String>,
    /// What its programs test.
    pub suite: Suite,
    /// Its marks in each stage that it tests.
    pub points: u32,
    /// What is shown with a failed test that has no hint of its own.
    #[serde(default)]
    pub hint: String,
}

impl Course {
    /// Reads the file at `path`.
    pub fn load(path: &Path) -> Result<Course> {
        let file = SettingsFile::read(path)?;
        let course: Course = file.parse()?;
        let folder = path.parent().unwrap_or(path).to_owned();
        let course = Course { file, folder, ..course };
        for name in course.tests.visible.iter().chain(&course.tests.hidden) {
            if !course.path_of(name).is_dir() {
                let message = format!("there is no folder {}", course.path_of(name).display());
                return Err(course.mistake(name, message, "folders are named from this file's"));
            }
        }
        Ok(course)
    }

    /// Whether an assignment's tests depend on this file.
    pub fn changes_tests(&self) -> bool {
        let OwnTests { built_in, visible, hidden } = &self.tests;
        self.generated.is_some()
            || !(*built_in && visible.is_empty() && hidden.is_empty() && self.groups.is_empty())
    }

    /// Where a path that the file names is.
    pub fn path_of(&self, name: &Spanned<String>) -> PathBuf {
        self.folder.join(name.get_ref())
    }

    /// The error for a mistake in `setting`, with its line.
    pub fn mistake<T>(&self, setting: &Spanned<T>, message: String, hint: &str) -> Error {
        self.file.mistake(setting.span(), message, hint)
    }

    /// The position of `setting` among the `known` words, or an error with its line and a suggestion.
    pub fn choose(&self, setting: &Spanned<String>, what: &str, known: &[&str]) -> Result<usize> {
        let word = setting.get_ref();
        let position = known.iter().position(|known| known == word);
        position.ok_or_else(|| self.file.unknown(setting.span(), what, word, known))
    }
}
