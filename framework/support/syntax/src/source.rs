//! A named text, and the way between its byte offsets and its lines and columns.
//!
//! Offsets may come from a student's artifact, so every look-up accepts any number.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Span;

/// A program, grammar or assembly file in memory.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored")]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    #[serde(skip)]
    line_starts: Vec<u32>,
    /// For each byte that continues a character: its offset, and how many characters
    /// start before it. With these, columns are found quickly on a line of any length.
    #[serde(skip)]
    continuations: Vec<(u32, u32)>,
}

/// How the file spelled characters beyond ASCII.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    /// UTF-8 or UTF-16.
    #[default]
    Unicode,
    /// One byte a character, in a code page that the file does not name. Each
    /// byte is held as the character of the same number.
    Bytes,
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column. A tab is one column.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

#[derive(Deserialize)]
struct Stored {
    name: String,
    text: String,
    #[serde(default)]
    encoding: Encoding,
}

impl From<Stored> for Source {
    fn from(stored: Stored) -> Source {
        Source::new(stored.name, stored.text).with_encoding(stored.encoding)
    }
}

impl Source {
    /// A source whose lines end in line feeds. `name` is what messages call it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let text = text.into();
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(offset, _)| offset as u32 + 1));
        let mut continuations = Vec::new();
        if !text.is_ascii() {
            let inside =
                (0..text.len() as u32).filter(|&offset| !text.is_char_boundary(offset as usize));
            continuations
                .extend(inside.zip(0..).map(|(offset, earlier)| (offset, offset - earlier)));
        }
        Source { name: name.into(), text, encoding: Encoding::Unicode, line_starts, continuations }
    }

    pub(crate) fn with_encoding(self, encoding: Encoding) -> Source {
        Source { encoding, ..self }
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text under `span`.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.clamp(span).range()]
    }

    /// The nearest span that lies inside the text and splits no character.
    pub fn clamp(&self, span: Span) -> Span {
        let start = self.boundary(span.start);
        Span::new(start, self.boundary(span.end).max(start))
    }

    /// The bytes that a string literal of this file stands for: those that the
    /// file holds, or UTF-8 if it is in UTF-16.
    pub fn bytes_of(&self, literal: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Unicode => literal.as_bytes().to_vec(),
            Encoding::Bytes => literal.chars().map(|character| character as u8).collect(),
        }
    }

    /// The line that holds the byte at `offset`.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The line and column of the byte at `offset`.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.boundary(offset) as u32;
        let line = self.line_of(offset);
        let start = self.line_starts[line as usize - 1];
        Position {
            line,
            column: self.characters_before(offset) - self.characters_before(start) + 1,
        }
    }

    /// The byte at `position`, if the text has such a place.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let line = self.line_span(position.line)?;
        let character =
            self.characters_before(line.start).checked_add(position.column.checked_sub(1)?)?;
        let continuing = self.continuations.partition_point(|&(_, started)| started <= character);
        character.checked_add(continuing as u32).filter(|&offset| offset <= line.end)
    }

    fn characters_before(&self, offset: u32) -> u32 {
        offset - self.continuations.partition_point(|&(inside, _)| inside < offset) as u32
    }

    /// The extent of a line, without its line feed.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        let start = *self.line_starts.get(line.checked_sub(1)? as usize)?;
        let end =
            self.line_starts.get(line as usize).map_or(self.text.len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    fn boundary(&self, offset: u32) -> usize {
        let mut offset = (offset as usize).min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("a", "ab\né=x\n");
        assert_eq!(source.position(6), Position { line: 2, column: 3 });
        assert_eq!(source.offset(Position { line: 2, column: 3 }), Some(6));
    }

    #[test]
    fn places_outside_the_text_are_tolerated() {
        let source = Source::new("a", "é");
        assert_eq!(source.slice(Span::new(1, 99)), "é");
        assert_eq!(source.slice(Span::new(2, 0)), "");
        assert_eq!(source.offset(Position { line: 0, column: 1 }), None);
        assert_eq!(source.offset(Position { line: 1, column: 3 }), None);
    }
}
