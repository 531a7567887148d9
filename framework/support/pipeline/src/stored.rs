//! Tokens and diagnostics as artifact files hold them: placed by line and column,
//! which a compiler in any language can supply.

use std::collections::HashMap;

use framework_syntax::{Diagnostic, Note, Position, Severity, Source, Span, Token, Tokens};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredToken {
    kind: String,
    text: String,
    line: u32,
    column: u32,
}

pub(crate) fn store_tokens(tokens: &Tokens, source: &Source) -> Vec<StoredToken> {
    let store = |(kind, span): (&str, Span)| {
        let Position { line, column } = source.position(span.start);
        StoredToken { kind: kind.to_owned(), text: source.slice(span).to_owned(), line, column }
    };
    tokens.iter().map(store).collect()
}

pub(crate) fn restore_tokens(stored: Vec<StoredToken>, source: &Source) -> Result<Tokens, String> {
    let (mut tokens, mut numbers) = (Tokens::default(), HashMap::new());
    let mut previous_end = 0;
    for StoredToken { kind, text, line, column } in stored {
        let start = source.offset(Position { line, column }).map(|offset| offset as usize);
        let Some(start) = start.filter(|&start| source.text()[start..].starts_with(&text)) else {
            return Err(format!(
                "the token {text:?} is said to be at {line}:{column}, but the source does not have it there"
            ));
        };
        if start < previous_end {
            return Err(format!(
                "the token {text:?} at {line}:{column} starts before the one before it ends"
            ));
        }
        previous_end = start + text.len();
        let kind = *numbers.entry(kind).or_insert_with_key(|kind| {
            tokens.kinds.push(kind.clone());
            tokens.kinds.len() as u32 - 1
        });
        tokens.list.push(Token { kind, span: Span::new(start, previous_end) });
    }
    Ok(tokens)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredDiagnostic {
    #[serde(default)]
    severity: Severity,
    #[serde(default)]
    code: String,
    #[serde(default)]
    message: String,
    line: u32,
    #[serde(default = "first_column")]
    column: u32,
    /// In bytes.
    #[serde(default)]
    length: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    hint: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<Note>,
}

fn first_column() -> u32 {
    1
}

impl StoredDiagnostic {
    pub(crate) fn new(diagnostic: &Diagnostic, source: &Source) -> StoredDiagnostic {
        let Diagnostic { severity, code, message, span, hint, notes } = diagnostic.clone();
        let Position { line, column } = source.position(span.start);
        let length = span.end.saturating_sub(span.start);
        StoredDiagnostic { severity, code, message, line, column, length, hint, notes }
    }

    pub(crate) fn restore(self, source: &Source) -> Result<Diagnostic, String> {
        let StoredDiagnostic { severity, code, message, line, column, length, hint, notes } = self;
        // A checker is judged by lines, so a column past the end of one is let pass.
        let start = source
            .offset(Position { line, column })
            .or(source.line_span(line).map(|whole| whole.end));
        let start = start.ok_or_else(|| {
            format!("a diagnostic is at line {line}, which the source does not have")
        })?;
        let span = Span { start, end: start.saturating_add(length) };
        Ok(Diagnostic { severity, code, message, span, hint, notes })
    }
}

/// Output is a JSON string where it is UTF-8, and otherwise a list of bytes.
pub(crate) mod text_or_bytes {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a string or a list of bytes")]
    enum Either {
        Text(String),
        Bytes(Vec<u8>),
    }

    pub(crate) fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        match str::from_utf8(bytes) {
            Ok(text) => text.serialize(serializer),
            Err(_) => bytes.serialize(serializer),
        }
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<u8>, D::Error> {
        Ok(match Either::deserialize(deserializer)? {
            Either::Text(text) => text.into_bytes(),
            Either::Bytes(bytes) => bytes,
        })
    }
}
