//! A `groups.toml`: the folders of a dialect's test programs, or of those in IR, from easy to hard.

use framework_pipeline::Stage;
use serde::Deserialize;

/// The whole file.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupsFile {
    /// The parts of the language that a course can stop at, the smallest first. Most have none.
    #[serde(default)]
    pub levels: Vec<String>,
    /// The groups, in the order in which to work on them.
    #[serde(rename = "group")]
    pub groups: Vec<Group>,
}

/// One folder of programs. Those in its `hidden` folder are kept from students.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    /// The folder's name.
    pub name: String,
    /// What its programs test.
    pub suite: Suite,
    /// The stages that it serves, if not all those of its suite.
    pub stages: Option<Vec<Stage>>,
    /// Its default marks in each stage that it serves.
    #[serde(default)]
    pub points: u32,
    /// What to tell a student who fails a test that has no hint of its own.
    #[serde(default)]
    pub hint: String,
    /// The smallest of [`GroupsFile::levels`] that has all that its programs use.
    pub level: Option<String>,
}

/// What a group's programs test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Suite {
    /// Any text, to be split into tokens or refused.
    Lexer,
    /// Valid tokens, to be parsed or refused.
    Parser,
    /// Valid syntax, to be accepted or refused.
    Checker,
    /// Valid programs, to be run. They serve every later stage.
    Run,
    /// Valid programs in IR, to be run. They serve the back ends of every dialect.
    Ir,
    /// Programs that test only the reference, and are in no assignment.
    Reference,
}

impl Suite {
    /// Whether the assignment for `stage` uses these programs.
    pub fn serves(self, stage: Stage) -> bool {
        match self {
            Suite::Lexer => stage == Stage::Lexer,
            Suite::Parser => stage == Stage::Parser,
            Suite::Checker => stage == Stage::Checker,
            Suite::Run => stage > Stage::Checker,
            Suite::Ir => stage > Stage::Ir,
            Suite::Reference => false,
        }
    }
}

impl Group {
    /// Whether the assignment for `stage` uses this group.
    pub fn serves(&self, stage: Stage) -> bool {
        self.suite.serves(stage) && self.stages.as_ref().is_none_or(|only| only.contains(&stage))
    }
}

impl GroupsFile {
    /// Reads the file's text.
    pub fn parse(text: &str) -> Result<GroupsFile, toml::de::Error> {
        toml::from_str(text)
    }
}
