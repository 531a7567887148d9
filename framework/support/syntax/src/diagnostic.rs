//! What a stage has to say about a program: what is wrong, where, and what to do.

use serde::{Deserialize, Serialize};

use crate::Span;

/// A kind of error or warning. Tests judge a checker by these, never by wording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// The name in brackets, such as `type-mismatch`.
    pub name: &'static str,
    /// When it is reported, in a sentence.
    pub meaning: &'static str,
}

/// Declares diagnostic codes as constants, and `ALL`, the list of them.
///
/// ```
/// framework_syntax::codes! {
///     /// A name is used but not declared.
///     UNDECLARED = "undeclared";
/// }
/// assert_eq!(ALL[0].name, UNDECLARED.name);
/// ```
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $meaning:literal])+ $constant:ident = $name:literal;)*) => {
        $(
            $(#[doc = $meaning])+
            pub const $constant: $crate::Code =
                $crate::Code { name: $name, meaning: concat!($($meaning),+).trim_ascii() };
        )*
        /// Every code of this module.
        pub const ALL: &[$crate::Code] = &[$($constant),*];
    };
}

/// Whether a diagnostic refuses the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The program is refused.
    #[default]
    Error,
    /// The program is accepted, but probably not what was meant.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The name of its [`Code`].
    pub code: String,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What to do about it.
    pub hint: Option<String>,
    /// Other places that matter, such as an earlier declaration.
    pub notes: Vec<Note>,
}

/// A second place that a diagnostic points at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Note {
    /// Where.
    pub span: Span,
    /// What is there.
    pub message: String,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let (code, message) = (code.name.to_owned(), message.into());
        Diagnostic { severity: Severity::Error, code, message, span, hint: None, notes: Vec::new() }
    }

    /// A warning at `span`.
    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    /// Adds what to do about it.
    pub fn hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    /// Points at a second place.
    pub fn note(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.notes.push(Note { span, message: message.into() });
        self
    }

    /// Whether it refuses the program.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Where a stage collects its diagnostics. One error refuses the program.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    reported: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// Records an error or a warning.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.reported.push(diagnostic);
    }

    /// Whether the program is refused.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether more errors were reported than anyone will read, so that costly
    /// hints are no longer worth working out.
    pub fn is_flooded(&self) -> bool {
        self.errors > 100
    }

    /// Everything reported, in the order of the source. So "the first error"
    /// does not depend on the order in which a checker visits the tree.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.reported.sort_by_key(|diagnostic| diagnostic.span.start);
        self.reported
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 100;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let (word, allowed) = (word.to_lowercase(), (word.len() + 1) / 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// `1 argument` or `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`.
pub fn either(choices: &[impl AsRef<str>]) -> String {
    let choices: Vec<&str> = choices.iter().map(AsRef::as_ref).collect();
    match choices.split_last() {
        None => "nothing".to_owned(),
        Some((only, [])) => (*only).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(closest("cuont", ["amount", "count"]), Some("count"));
        assert_eq!(closest("writeln", ["WriteLn", "WriteInt"]), Some("WriteLn"));
        assert_eq!(closest("x", ["y"]), None);
    }
}
