//! The stages of the pipeline.

use std::fmt;
use std::str::FromStr;

use framework_syntax::closest;
use serde::{Deserialize, Serialize};

/// One step of a compiler, and one assignment. They are ordered as a course takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
pub enum Stage {
    /// Source to tokens.
    Lexer,
    /// Tokens to a tree.
    Parser,
    /// A tree to a typed tree.
    Checker,
    /// A typed tree to its behaviour.
    Interpreter,
    /// A typed tree to IR.
    Ir,
    /// IR to better IR.
    Opt,
    /// IR to stack machine assembly.
    Ssm,
    /// IR to x86-64 assembly.
    X86,
    /// IR to a place for each of its registers.
    Regalloc,
}

impl Stage {
    /// Every stage, in order.
    pub const ALL: [Stage; 9] = [
        Self::Lexer,
        Self::Parser,
        Self::Checker,
        Self::Interpreter,
        Self::Ir,
        Self::Opt,
        Self::Ssm,
        Self::X86,
        Self::Regalloc,
    ];

    /// Its name on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lexer => "lexer",
            Self::Parser => "parser",
            Self::Checker => "checker",
            Self::Interpreter => "interpreter",
            Self::Ir => "ir",
            Self::Opt => "opt",
            Self::Ssm => "ssm",
            Self::X86 => "x86",
            Self::Regalloc => "regalloc",
        }
    }

    /// The stage whose kind of artifact this one takes. The lexer takes the source.
    pub fn previous(self) -> Option<Stage> {
        match self {
            Self::Lexer => None,
            Self::Parser => Some(Self::Lexer),
            Self::Checker => Some(Self::Parser),
            Self::Interpreter | Self::Ir => Some(Self::Checker),
            Self::Opt | Self::Ssm | Self::X86 => Some(Self::Ir),
            Self::Regalloc => Some(Self::Opt),
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Stage {
    type Err = String;

    fn from_str(name: &str) -> Result<Stage, String> {
        let names = Self::ALL.map(Self::name);
        Self::ALL.into_iter().find(|stage| stage.name() == name).ok_or_else(|| {
            match closest(name, names) {
                Some(similar) => format!("there is no stage `{name}`; did you mean `{similar}`?"),
                None => format!("there is no stage `{name}`; the stages are {}", names.join(", ")),
            }
        })
    }
}

impl TryFrom<String> for Stage {
    type Error = String;

    fn try_from(name: String) -> Result<Stage, String> {
        name.parse()
    }
}

impl From<Stage> for &'static str {
    fn from(stage: Stage) -> &'static str {
        stage.name()
    }
}
