//! Names the character that a lexer stopped at, above all one that looks like another.

use crate::codes::INVALID_TOKEN;
use crate::{Diagnostic, Source, Span};

/// The error for the text at `offset`, where no token starts.
pub(crate) fn invalid_token(source: &Source, offset: usize) -> Diagnostic {
    let rest = &source.text()[offset..];
    let first = rest.chars().next().unwrap_or('\0');
    if matches!(first, '"' | '\'') {
        return malformed_literal(rest, first, offset);
    }
    if rest.starts_with("/*") {
        let opener = Span::new(offset, offset + 2);
        let error = Diagnostic::error(INVALID_TOKEN, opener, "this comment is never closed");
        return error.hint("end it with `*/`");
    }
    let span = Span::new(offset, offset + first.len_utf8());
    let error =
        Diagnostic::error(INVALID_TOKEN, span, format!("{} cannot start a token", describe(first)));
    match look_alike(first) {
        Some((_, plain)) => error.hint(format!("pasted from a document? Type {plain} instead")),
        None => error.hint("remove it, or move it into a comment"),
    }
}

/// A quote starts a literal in some way that the language does not allow.
fn malformed_literal(rest: &str, quote: char, offset: usize) -> Diagnostic {
    let line = rest.lines().next().unwrap_or(rest);
    let mut escaped = false;
    let closing = line.char_indices().skip(1).find(|&(_, character)| {
        let closes = character == quote && !escaped;
        escaped = character == '\\' && !escaped;
        closes
    });
    let literal = closing.map_or(line, |(end, _)| &line[..=end]);
    let span = Span::new(offset, offset + literal.len());
    let unusual = literal.chars().find(|&character| !(' '..='~').contains(&character));
    let (message, hint) = match (closing, unusual) {
        (None, Some(character)) if look_alike(character).is_some() => (
            format!("this literal is never closed, and holds {}", describe(character)),
            format!("pasted from a document? End it with a plain {quote}"),
        ),
        (None, _) => ("this literal is never closed".to_owned(), format!("end it with a {quote}")),
        (Some(_), Some(character)) => (
            format!("this is not a valid literal; it holds {}", describe(character)),
            "use plain characters and the language's escapes".to_owned(),
        ),
        (Some(_), None) => (
            "this is not a valid literal".to_owned(),
            "check its quotes, its escapes and its length".to_owned(),
        ),
    };
    Diagnostic::error(INVALID_TOKEN, span, message).hint(hint)
}

fn describe(character: char) -> String {
    let number = u32::from(character);
    match look_alike(character) {
        Some((name, _)) => format!("{name} (U+{number:04X})"),
        None if character == '\t' => "a tab".to_owned(),
        None if character.is_ascii_graphic() => format!("the character `{character}`"),
        None if character.is_control() => format!("the control character U+{number:04X}"),
        None => format!("the character `{character}` (U+{number:04X})"),
    }
}

/// What a word processor's character is called, and what to type in its place.
/// The numbers below 0xA0 are where Windows-1252 has the same characters.
fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '\u{93}' | '\u{94}' => ("a curly quote", "a straight \""),
        '‘' | '’' | '\u{91}' | '\u{92}' => ("a curly quote", "a straight '"),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a non-breaking space", "an ordinary space"),
        '\u{2002}'..='\u{200a}' | '\u{3000}' => ("a typographic space", "an ordinary space"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", "the text around it again")
        }
        '–' | '—' | '−' | '\u{96}' | '\u{97}' => ("a typographic dash", "a plain -"),
        _ => return None,
    })
}
