//! An assignment repository, and `assignment.toml`, which says what is asked in it.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use framework_compiler::Compiler;
use framework_pipeline::{Language, Stage};
use framework_ssm::Profile;
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::settings_file::{SettingsFile, VERSION};
use crate::{Limits, stage_paths};

/// A repository that `framework new` made.
#[derive(Clone)]
pub struct Assignment {
    /// Its folder.
    pub folder: PathBuf,
    /// The language to be compiled.
    pub language: &'static dyn Language,
    /// Its `assignment.toml`.
    pub settings: Settings,
}

/// The contents of `assignment.toml`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    /// The version of the format.
    pub version: u32,
    /// The handout's heading.
    pub title: String,
    /// The language's name.
    pub dialect: String,
    /// The stages to write, in the order of the pipeline.
    pub stages: Vec<Stage>,
    /// The part of the language that the tests keep to, if not all of it.
    pub level: Option<String>,
    /// The stack machine of the `ssm` stage.
    #[serde(default)]
    pub profile: Profile,
    /// Whether it was made from a `course.toml` without which its tests cannot be found again.
    #[serde(default)]
    pub needs_course: bool,
    /// The shell command with which the repository's workflow installs `framework`.
    pub install: Option<String>,
    /// How a compiler that is not in Rust is built and run.
    pub commands: Option<Commands>,
    /// The crates that a compiler in Rust may use besides the given ones.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub crates: BTreeMap<String, Crate>,
    /// What a student's code may use.
    #[serde(default)]
    pub limits: Limits,
    /// The groups of tests, from easy to hard.
    #[serde(default, rename = "group")]
    pub groups: Vec<MarkedGroup>,
}

/// A crate from the registry, as a `Cargo.toml` would name it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(
    expecting = r#"a crate has a version, as in "0.14" or { version = "1", features = ["x"] }"#
)]
pub enum Crate {
    /// The versions that may be used.
    Version(String),
    /// The same, with some of its features turned on.
    WithFeatures {
        /// The versions that may be used.
        version: String,
        /// The features.
        #[serde(default)]
        features: Vec<String>,
    },
}

/// The commands of a compiler in any language. Both run in the repository's folder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Commands {
    /// A program and its arguments, or nothing if there is nothing to build.
    #[serde(default)]
    pub build: Vec<String>,
    /// A program and its arguments, to which `STAGE INPUT OUTPUT` are added.
    #[serde(deserialize_with = "command")]
    pub run: Vec<String>,
}

fn command<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let words = Vec::deserialize(deserializer)?;
    let mistake = r#"a command is a program and its arguments, such as ["python3", "src/main.py"]"#;
    if words.is_empty() { Err(de::Error::custom(mistake)) } else { Ok(words) }
}

/// A folder of tests and what it is worth.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MarkedGroup {
    /// The folder's name, under `tests/`.
    pub name: String,
    /// What is shown with a failed test that has no hint of its own.
    #[serde(default)]
    pub hint: String,
    /// Its marks in each stage that it tests.
    pub points: BTreeMap<Stage, u32>,
}

impl Settings {
    /// The file's name.
    pub const FILE: &str = "assignment.toml";

    /// The version of the format that this release writes.
    pub const VERSION: u32 = VERSION;

    /// The file's text.
    pub fn to_toml(&self) -> String {
        let settings = toml::to_string(self).expect("every setting has a TOML form");
        format!("# What this assignment asks. Grading uses the instructor's copy.\n\n{settings}")
    }
}

impl Assignment {
    /// The assignment in `folder`, whose dialect must be one of `dialects`.
    pub fn load(folder: &Path, dialects: &[&'static dyn Language]) -> Result<Assignment> {
        let path = folder.join(Settings::FILE);
        if !path.exists() {
            bail!("{} is no assignment: it has no {}", folder.display(), Settings::FILE);
        }
        let mut settings: Settings = SettingsFile::read(&path)?.parse()?;
        let (path, name) = (path.display(), &settings.dialect);
        let language = *dialects
            .iter()
            .find(|language| language.info().name == name)
            .ok_or_else(|| anyhow!("{path}: this `framework` has no dialect `{name}`"))?;
        settings.stages.sort();
        settings.stages.dedup();
        if settings.stages.is_empty() {
            bail!("{path}: `stages` is empty");
        }
        if let Some(stage) = settings.stages.iter().find(|stage| !language.stages().contains(stage))
        {
            bail!("{path}: {} has no {stage} stage", language.info().title);
        }
        Ok(Assignment { folder: std::path::absolute(folder)?, language, settings })
    }

    /// The assignment that `place` is in, if there is one.
    pub fn around(place: &Path, dialects: &[&'static dyn Language]) -> Result<Option<Assignment>> {
        let Ok(place) = place.canonicalize() else { return Ok(None) };
        let folder = place.ancestors().find(|folder| folder.join(Settings::FILE).is_file());
        folder.map(|folder| Assignment::load(folder, dialects)).transpose()
    }

    /// The reference compiler, set up as the tests use it.
    pub fn reference(&self) -> Compiler {
        Compiler { profile: self.settings.profile, ..Compiler::new(self.language) }
    }

    /// The files and folders, from the repository's root, that hold a student's work on `stage`.
    pub fn editable_paths(&self, stage: Stage) -> &'static [&'static str] {
        if self.settings.commands.is_some() { &["src"] } else { stage_paths(stage) }
    }

    /// Whether the file at `path`, from the repository's root, holds work on one of the stages.
    pub fn is_editable(&self, path: &Path) -> bool {
        let mut editable =
            self.settings.stages.iter().flat_map(|&stage| self.editable_paths(stage));
        path.components().all(|component| matches!(component, Component::Normal(_)))
            && editable.any(|editable| path.starts_with(editable))
    }

    /// Whether grading takes the file at `path` from a submission: all of `src/`, but for the
    /// other versions of files that `update` has put aside.
    pub fn is_graded(&self, path: &Path) -> bool {
        let is_put_aside = |name: &OsStr| {
            let suffix = Path::new(name).extension().unwrap_or_default().to_string_lossy();
            ["new", "old"].contains(&suffix.trim_end_matches(|it: char| it.is_ascii_digit()))
        };
        let is_plain = path.components().all(|part| matches!(part, Component::Normal(_)));
        let in_source = path.strip_prefix("src").ok().and_then(|rest| rest.iter().next());
        self.is_editable(path) || (is_plain && in_source.is_some_and(|name| !is_put_aside(name)))
    }

    /// Refuses a stage that is not part of this assignment.
    pub fn require(&self, stage: Stage) -> Result<()> {
        let stages = &self.settings.stages;
        if !stages.contains(&stage) {
            let names: Vec<&str> = stages.iter().map(|stage| stage.name()).collect();
            bail!("this assignment has no {stage} stage; it has {}", names.join(", "));
        }
        Ok(())
    }
}
