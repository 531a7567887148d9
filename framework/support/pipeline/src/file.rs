//! An artifact as a file: one JSON object, which the book's page on stages describes.
//!
//! What is read may come from a student's compiler, so nothing in it is trusted.

use std::borrow::Cow;
use std::fmt;

use framework_ir::{Module, Place, Printer};
use framework_ssm::Profile;
use framework_syntax::{Diagnostics, MAX_NESTING, Source};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use crate::stored::{StoredDiagnostic, restore_tokens, store_tokens};
use crate::{Artifact, Dialect, Outcome, Stage};

/// The version of the format that this release writes.
pub const ARTIFACT_VERSION: u32 = 1;

/// A tree takes a few levels of JSON for each level of its own.
const MAX_JSON_NESTING: u32 = 5 * MAX_NESTING;

/// The whole file. A student's compiler need write only `output` or `diagnostics`.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "Output: Deserialize<'de>"))]
pub(crate) struct Envelope<'a, Output> {
    #[serde(default)]
    pub(crate) version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) dialect: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) stage: Option<Stage>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) profile: Option<Profile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) source: Option<Cow<'a, Source>>,
    #[serde(default)]
    pub(crate) diagnostics: Vec<StoredDiagnostic>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) failure: Option<ReadError>,
    #[serde(default)]
    pub(crate) output: Option<Output>,
}

/// Why a file holds no outcome.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReadError {
    /// The stage reached a `todo!()`.
    Unfinished {
        /// What the hole says is to be done.
        message: String,
        /// The hole's `FILE:LINE:COLUMN`.
        location: String,
    },
    /// The stage panicked.
    Panicked {
        /// The panic's message.
        message: String,
        /// The panic's `FILE:LINE:COLUMN`.
        location: String,
    },
    /// The stage gave IR that breaks the IR's rules.
    InvalidIr(String),
    /// The file is not an artifact of this stage.
    Malformed(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unfinished { message, location } if message.is_empty() => {
                write!(formatter, "not written yet: {location}")
            }
            Self::Unfinished { message, location } => {
                write!(formatter, "not written yet: {location}: {message}")
            }
            Self::Panicked { message, location } => {
                write!(formatter, "panicked at {location}: {message}")
            }
            Self::InvalidIr(reason) => write!(formatter, "the IR is not valid: {reason}"),
            Self::Malformed(reason) => write!(formatter, "the artifact is malformed: {reason}"),
        }
    }
}

impl std::error::Error for ReadError {}

/// What an artifact's file says besides the outcome.
#[derive(Clone, Copy)]
pub struct ArtifactFile<'a> {
    /// The language's name.
    pub dialect: &'a str,
    /// The stage that made the artifact.
    pub stage: Stage,
    /// The stack machine that later stages are to aim at.
    pub profile: Profile,
    /// The program.
    pub source: &'a Source,
}

impl ArtifactFile<'_> {
    /// The file's text, for the `artifact` and `diagnostics` of an [`Outcome`].
    pub fn write(
        &self,
        artifact: Option<&Artifact>,
        diagnostics: &[framework_syntax::Diagnostic],
    ) -> String {
        to_text(&Envelope {
            dialect: Some(self.dialect.to_owned()),
            stage: Some(self.stage),
            profile: Some(self.profile),
            source: Some(Cow::Borrowed(self.source)),
            ..Envelope::new(artifact, diagnostics, self.source)
        })
    }
}

impl Envelope<'_, Box<RawValue>> {
    pub(crate) fn new(
        artifact: Option<&Artifact>,
        diagnostics: &[framework_syntax::Diagnostic],
        source: &Source,
    ) -> Self {
        let output = artifact.map(|artifact| match artifact {
            Artifact::Tokens(tokens) => to_raw_value(&store_tokens(tokens, source)),
            Artifact::Tree(tree) => tree.to_json(),
            Artifact::Behaviour(behaviour) => to_raw_value(behaviour),
            Artifact::Ir(module) => to_raw_value(&module.to_string()),
            Artifact::Assembly(listing) => to_raw_value(listing.text()),
            Artifact::Allocations(allocations) => to_raw_value(allocations),
        });
        Envelope {
            version: ARTIFACT_VERSION,
            dialect: None,
            stage: None,
            profile: None,
            source: None,
            diagnostics: diagnostics
                .iter()
                .map(|diagnostic| StoredDiagnostic::new(diagnostic, source))
                .collect(),
            failure: None,
            output: output.map(|json| json.expect("artifacts have no maps, so JSON can hold them")),
        }
    }
}

pub(crate) fn to_text(envelope: &Envelope<'_, Box<RawValue>>) -> String {
    serde_json::to_string(envelope).expect("an envelope has no maps, so JSON can hold it") + "\n"
}

pub(crate) fn read<D: Dialect>(
    stage: Stage,
    text: &str,
    source: &Source,
) -> Result<Outcome, ReadError> {
    let code = |text: String| match stage {
        Stage::Ssm | Stage::X86 => Ok(Artifact::Assembly(text.into())),
        _ => read_ir(text).map(Artifact::Ir),
    };
    match stage {
        Stage::Lexer => outcome(text, source, |tokens| {
            restore_tokens(tokens, source).map(Artifact::Tokens).map_err(ReadError::Malformed)
        }),
        Stage::Parser => outcome(text, source, |tree: D::Ast| Ok(Artifact::Tree(Box::new(tree)))),
        Stage::Checker => {
            outcome(text, source, |tree: D::Typed| Ok(Artifact::Tree(Box::new(tree))))
        }
        Stage::Interpreter => outcome(text, source, |behaviour| Ok(Artifact::Behaviour(behaviour))),
        Stage::Regalloc => {
            outcome(text, source, |allocations| Ok(Artifact::Allocations(allocations)))
        }
        // Code may also be written as it is, with no JSON around it.
        _ if text.trim_start().starts_with('{') || text.trim().is_empty() => {
            outcome(text, source, code)
        }
        _ => code(text.to_owned()).map(Outcome::from),
    }
}

fn outcome<Output: DeserializeOwned>(
    text: &str,
    source: &Source,
    artifact: impl FnOnce(Output) -> Result<Artifact, ReadError>,
) -> Result<Outcome, ReadError> {
    let envelope = read_envelope(text)?;
    let mut diagnostics = Diagnostics::default();
    for stored in envelope.diagnostics {
        diagnostics.report(stored.restore(source).map_err(ReadError::Malformed)?);
    }
    match envelope.output {
        _ if diagnostics.has_errors() => {
            Ok(Outcome { artifact: None, diagnostics: diagnostics.into_sorted() })
        }
        Some(output) => Ok(Outcome::new(artifact(output)?, diagnostics)),
        None => Err(ReadError::Malformed(
            "it has neither an `output` nor an error among its `diagnostics`".to_owned(),
        )),
    }
}

pub(crate) fn read_envelope<Output: DeserializeOwned>(
    text: &str,
) -> Result<Envelope<'static, Output>, ReadError> {
    #[derive(Deserialize)]
    struct Versioned {
        #[serde(default)]
        version: u32,
    }
    let malformed = |error: serde_json::Error| ReadError::Malformed(error.to_string());
    if text.trim().is_empty() {
        return Err(ReadError::Malformed("the file is empty".to_owned()));
    }
    if nests_too_deeply(text) {
        return Err(ReadError::Malformed(format!(
            "it nests more than {MAX_JSON_NESTING} levels deep"
        )));
    }
    let Versioned { version } = serde_json::from_str(text).map_err(malformed)?;
    if version > ARTIFACT_VERSION {
        return Err(ReadError::Malformed(format!(
            "its version is {version}, and this release reads {ARTIFACT_VERSION}"
        )));
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let mut envelope = Envelope::deserialize(&mut reader).map_err(malformed)?;
    envelope.failure.take().map_or(Ok(envelope), Err)
}

fn nests_too_deeply(json: &str) -> bool {
    let (mut depth, mut in_string, mut escaped) = (0u32, false, false);
    json.bytes().any(|byte| {
        match byte {
            _ if std::mem::take(&mut escaped) => {}
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_JSON_NESTING
    })
}

pub(crate) fn read_ir(text: String) -> Result<Module, ReadError> {
    let text = Source::new("IR", text);
    let module = framework_ir::parse(&text).map_err(|error| {
        ReadError::Malformed(format!(
            "line {} of the IR: {}",
            text.line_of(error.span.start),
            error.message
        ))
    })?;
    validate_ir(&module)?;
    Ok(module)
}

/// What passes between stages is verified and has no phis.
pub(crate) fn validate_ir(module: &Module) -> Result<(), ReadError> {
    framework_ir::verify(module).map_err(|error| {
        ReadError::InvalidIr(format!("{error}{}", excerpt(module, error.place)))
    })?;
    if module.has_phis() {
        return Err(ReadError::InvalidIr(
            "it still has phis, which must become copies before a stage ends".to_owned(),
        ));
    }
    Ok(())
}

/// The instructions that lead up to a broken one, since a broken module cannot be printed whole.
fn excerpt(module: &Module, place: Place) -> String {
    const BEFORE: usize = 6;
    let Place::Instruction { function, block, position } = place else { return String::new() };
    let (printer, code) = (Printer::new(module), &module[function][block]);
    let show = |index: usize| {
        let origin =
            code.instructions.get(index).map_or(code.terminator_origin, |found| found.origin);
        let marker = if index == position { '>' } else { ' ' };
        format!(
            "\n{marker} {:<44} from line {}",
            printer.instruction(function, block, index),
            origin.line
        )
    };
    (position.saturating_sub(BEFORE)..=position).map(show).collect()
}
