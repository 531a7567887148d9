//! Shows rustc's messages against the files that the student wrote.
//!
//! A grammar's actions are compiled from copies that keep their lines and columns, with
//! `_` for `$`. A message about one is drawn again, on the real `src/parser.y`.

use std::fs;
use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic as Message, DiagnosticLevel, DiagnosticSpan as Place};
use framework_syntax::{Colour, Diagnostic, Note, Position, Severity, Source, Span};

const GRAMMAR: &str = "src/parser.y";

pub(super) fn is_error(message: &Message) -> bool {
    matches!(message.level, DiagnosticLevel::Error | DiagnosticLevel::Ice)
        && !message.message.starts_with("aborting due to")
}

pub(super) fn is_warning(message: &Message) -> bool {
    message.level == DiagnosticLevel::Warning && !message.spans.is_empty()
}

/// The `message` for someone whose repository is `folder`.
pub(super) fn show(message: &Message, folder: &Path) -> String {
    let grammar = fs::read(folder.join(GRAMMAR)).ok();
    let grammar = grammar.and_then(|bytes| Source::decode(GRAMMAR, &bytes).ok());
    if let Some(redrawn) = grammar.and_then(|grammar| on_grammar(message, &grammar)) {
        return redrawn;
    }
    if !message.spans.iter().any(|place| place.is_primary && is_generated(place)) {
        return message.rendered.as_ref().unwrap_or(&message.message).trim_end().to_owned();
    }
    // The build script's own errors have no code, and say where they are.
    let mut text = format!("{}: {}", level_of(message), message.message.trim_end());
    if message.code.is_some() {
        let labels = message.spans.iter().filter_map(|place| place.label.as_ref());
        text.extend(labels.map(|label| format!("\n  = {label}")));
        text += &format!("\n  = this is in the code made from {GRAMMAR}; check its rules' types");
    }
    text
}

fn on_grammar(message: &Message, grammar: &Source) -> Option<String> {
    let places = message.spans.iter().filter_map(|it| Some((it, in_grammar(it, grammar)?)));
    let mut places: Vec<(&Place, Span)> = places.collect();
    places.sort_by_key(|(place, _)| !place.is_primary);
    let ((primary, span), others) = places.split_first()?;
    let label = |place: &Place| place.label.as_deref().map(with_dollars);
    let note = |&(place, span): &(&Place, Span)| Some(Note { span, message: label(place)? });
    let diagnostic = Diagnostic {
        severity: if is_error(message) { Severity::Error } else { Severity::Warning },
        code: message.code.as_ref().map_or("rust", |code| &code.code).to_owned(),
        message: with_dollars(&message.message),
        span: *span,
        hint: label(primary),
        notes: others.iter().filter_map(note).collect(),
    };
    let mut text = diagnostic.render(grammar, Colour::Off);
    for child in &message.children {
        let suggested = child.spans.iter().filter_map(|it| it.suggested_replacement.as_ref());
        let pieces: Vec<&str> = suggested.map(|code| code.trim()).collect();
        let code =
            if pieces.is_empty() { String::new() } else { format!(": `{}`", pieces.join("...")) };
        let advice = format!("{}: {}{code}", level_of(child), child.message);
        text += &format!("\n  = {}", with_dollars(&advice));
    }
    Some(text)
}

/// Where in the grammar `place` is, or the macro call that it comes from.
fn in_grammar(place: &Place, grammar: &Source) -> Option<Span> {
    if !Path::new(&place.file_name).ends_with("parser.y") {
        return in_grammar(&place.expansion.as_ref()?.span, grammar);
    }
    let offset =
        |line, column| grammar.offset(Position { line: line as u32, column: column as u32 });
    let start = offset(place.line_start, place.column_start)?;
    Some(Span { start, end: offset(place.line_end, place.column_end).unwrap_or(start) })
}

fn is_generated(place: &Place) -> bool {
    let path = Path::new(&place.file_name);
    ["out/lexer.rs", "out/parser.rs", "out/lrpar.rs"].iter().any(|file| path.ends_with(file))
}

fn level_of(message: &Message) -> &'static str {
    match message.level {
        DiagnosticLevel::Error | DiagnosticLevel::Ice => "error",
        DiagnosticLevel::Warning => "warning",
        DiagnosticLevel::Help => "help",
        _ => "note",
    }
}

/// `text` with an action's values called what the grammar calls them.
fn with_dollars(text: &str) -> String {
    let names = ["span", "lexer", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
    let restore = |text: String, name| text.replace(&format!("`_{name}"), &format!("`${name}"));
    names.into_iter().fold(text.to_owned(), restore)
}
