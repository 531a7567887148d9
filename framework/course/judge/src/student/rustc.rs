//! Shows rustc's messages against the files that the student wrote.
//!
//! A grammar's actions are compiled from copies that keep their lines and columns, with
//! `_` for `$`. A message about one is drawn again, on the real `src/parser.y`.

use std::fs;
use std::path::Path;

use framework_syntax::{Colour, Diagnostic, Note, Position, Severity, Source, Span};
use serde::Deserialize;

const GRAMMAR: &str = "src/parser.y";

#[derive(Deserialize)]
pub(super) struct Message {
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Place>,
    children: Vec<Message>,
    rendered: Option<String>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Place {
    file_name: String,
    line_start: u32,
    line_end: u32,
    column_start: u32,
    column_end: u32,
    is_primary: bool,
    label: Option<String>,
    suggested_replacement: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Place,
}

impl Place {
    /// Where in the grammar this is, or the macro call that it comes from.
    fn in_grammar(&self, grammar: &Source) -> Option<Span> {
        if !Path::new(&self.file_name).ends_with("parser.y") {
            return self.expansion.as_ref()?.span.in_grammar(grammar);
        }
        let offset = |line, column| grammar.offset(Position { line, column });
        let start = offset(self.line_start, self.column_start)?;
        Some(Span { start, end: offset(self.line_end, self.column_end).unwrap_or(start) })
    }

    fn is_generated(&self) -> bool {
        let path = Path::new(&self.file_name);
        ["out/lexer.rs", "out/parser.rs", "out/lrpar.rs"].iter().any(|file| path.ends_with(file))
    }
}

impl Message {
    pub(super) fn is_error(&self) -> bool {
        self.level.starts_with("error") && !self.message.starts_with("aborting due to")
    }

    pub(super) fn is_warning(&self) -> bool {
        self.level == "warning" && !self.spans.is_empty()
    }

    /// The message for someone whose repository is `folder`.
    pub(super) fn show(&self, folder: &Path) -> String {
        let grammar = fs::read(folder.join(GRAMMAR)).ok();
        let grammar = grammar.and_then(|bytes| Source::decode(GRAMMAR, &bytes).ok());
        if let Some(redrawn) = grammar.and_then(|grammar| self.on_grammar(&grammar)) {
            return redrawn;
        }
        if !self.spans.iter().any(|place| place.is_primary && place.is_generated()) {
            return self.rendered.as_ref().unwrap_or(&self.message).trim_end().to_owned();
        }
        // The build script's own errors have no code, and say where they are.
        let mut text = format!("{}: {}", self.level, self.message.trim_end());
        if self.code.is_some() {
            let labels = self.spans.iter().filter_map(|place| place.label.as_ref());
            text.extend(labels.map(|label| format!("\n  = {label}")));
            text +=
                &format!("\n  = this is in the code made from {GRAMMAR}; check its rules' types");
        }
        text
    }

    fn on_grammar(&self, grammar: &Source) -> Option<String> {
        let mut places: Vec<(&Place, Span)> = self
            .spans
            .iter()
            .filter_map(|place| Some((place, place.in_grammar(grammar)?)))
            .collect();
        places.sort_by_key(|(place, _)| !place.is_primary);
        let ((primary, span), others) = places.split_first()?;
        let label = |place: &Place| place.label.as_deref().map(with_dollars);
        let note = |&(place, span): &(&Place, Span)| Some(Note { span, message: label(place)? });
        let diagnostic = Diagnostic {
            severity: if self.is_error() { Severity::Error } else { Severity::Warning },
            code: self.code.as_ref().map_or("rust", |code| &code.code).to_owned(),
            message: with_dollars(&self.message),
            span: *span,
            hint: label(primary),
            notes: others.iter().filter_map(note).collect(),
        };
        let mut text = diagnostic.render(grammar, Colour::Off);
        for child in &self.children {
            let suggested =
                child.spans.iter().filter_map(|place| place.suggested_replacement.as_ref());
            let pieces: Vec<String> = suggested.map(|code| code.trim().to_owned()).collect();
            let code = if pieces.is_empty() {
                String::new()
            } else {
                format!(": `{}`", pieces.join("..."))
            };
            let advice = format!("{}: {}{code}", child.level, child.message);
            text += &format!("\n  = {}", with_dollars(&advice));
        }
        Some(text)
    }
}

/// `text` with an action's values called what the grammar calls them.
fn with_dollars(text: &str) -> String {
    let names = ["span", "lexer", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
    let restore = |text: String, name| text.replace(&format!("`_{name}"), &format!("`${name}"));
    names.into_iter().fold(text.to_owned(), restore)
}
