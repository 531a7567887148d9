//! Generated text that remembers which source each part came from.

use std::fmt;

use crate::Span;

/// IR or assembly text under construction. Write to it with `write!`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing {
    text: String,
    /// From each offset in `text` on, the source that it came from.
    origins: Vec<(usize, Span)>,
}

impl Listing {
    /// Says which source the following text comes from. An empty span means none.
    #[inline]
    pub fn at(&mut self, span: Span) {
        if self.origins.last().is_none_or(|&(_, last)| last != span) {
            self.origins.push((self.text.len(), span));
        }
    }

    /// Makes room for so much more text, which saves copying as it grows.
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    /// Appends text.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Lets `write!` and `writeln!` append, with no result to handle.
    #[inline]
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = fmt::Write::write_fmt(&mut self.text, arguments);
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text alone.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Each line, with the source that it came from.
    pub fn lines(&self) -> impl Iterator<Item = (&str, Option<Span>)> {
        let mut offset = 0;
        self.text.split_terminator('\n').map(move |line| {
            let known = self.origins.partition_point(|&(start, _)| start <= offset);
            offset += line.len() + 1;
            (
                line,
                self.origins[..known]
                    .last()
                    .map(|&(_, span)| span)
                    .filter(|span| span.start < span.end),
            )
        })
    }
}

impl From<String> for Listing {
    fn from(text: String) -> Listing {
        Listing { text, origins: Vec::new() }
    }
}
