//! A program as its tokens with the layout between them, and the parse tree above them.

use std::ops::Range;

use framework_pipeline::{Artifact, Language};
use framework_syntax::Source;

use super::edit::{Change, Edit};

/// A token.
pub(super) struct Word {
    /// The white space and comments before it.
    pub(super) gap: String,
    pub(super) text: String,
    pub(super) kind: String,
}

/// A use of a production that covers some tokens.
pub(super) struct Node {
    pub(super) rule: u16,
    pub(super) words: Range<usize>,
    /// The nodes directly below, as indices.
    pub(super) children: Vec<usize>,
}

pub(super) struct Outline {
    pub(super) words: Vec<Word>,
    /// After a syntax error, only those that were complete before it.
    pub(super) nodes: Vec<Node>,
}

impl Outline {
    /// `None` if `text` has a lexical error.
    pub(super) fn of(language: &dyn Language, text: &str) -> Option<Outline> {
        let source = Source::new("", text);
        let Artifact::Tokens(tokens) = language.tokenize(&source).artifact? else { return None };
        let mut end = 0;
        let words = tokens.iter().map(|(kind, span)| {
            let gap =
                text[std::mem::replace(&mut end, span.end) as usize..span.start as usize].into();
            Word { gap, text: source.slice(span).to_owned(), kind: kind.to_owned() }
        });
        let mut outline = Outline { words: words.collect(), nodes: Vec::new() };

        // The parser's stack: where each symbol starts, and its node if it has one.
        let (mut stack, mut shifted) = (Vec::<(usize, Option<usize>)>::new(), 0);
        for (production, end) in language.grammar().reductions(&tokens) {
            stack.extend((std::mem::replace(&mut shifted, end)..end).map(|word| (word, None)));
            let production = language.grammar().productions[production];
            let symbols = stack.split_off(stack.len() - production.symbols.len());
            let start = symbols.first().map_or(end, |&(start, _)| start);
            stack.push((start, (start < end).then_some(outline.nodes.len())));
            if start < end {
                let children = symbols.iter().filter_map(|&(_, node)| node).collect();
                outline.nodes.push(Node { rule: production.rule, words: start..end, children });
            }
        }
        Some(outline)
    }

    pub(super) fn starts_line(&self, word: usize) -> bool {
        word == 0 || self.words[word].gap.contains('\n')
    }

    /// How far the line that holds `word` is indented.
    fn indentation(&self, word: usize) -> usize {
        let first = (0..=word).rev().find(|&word| self.starts_line(word)).unwrap_or(0);
        self.words[first].gap.rsplit('\n').next().map_or(0, str::len)
    }

    /// The text without comments and blank lines.
    pub(super) fn without_comments(&self) -> String {
        let mut text = String::new();
        for Word { gap, text: word, .. } in &self.words {
            match gap.rsplit_once('\n') {
                _ if text.is_empty() => {}
                Some((_, last)) => {
                    text.push('\n');
                    text += &last[..last.len() - last.trim_start().len()];
                }
                None if gap.is_empty() => {}
                None => text.push(' '),
            }
            text += word;
        }
        text + "\n"
    }

    /// The text after `edit`, laid out like the original.
    pub(super) fn edited(&self, edit: &Edit) -> String {
        let mut text = String::new();
        let mut next = 0;
        for (range, change) in &edit.changes {
            self.copy(next..range.start, 0, &mut text);
            let gap = &self.words[range.start].gap;
            match change {
                Change::Cut => {}
                Change::Replace(word) => append(&mut text, gap, word),
                Change::Keep(inner) => {
                    append(&mut text, gap, &self.words[inner.start].text);
                    let shift =
                        self.indentation(inner.start).saturating_sub(self.indentation(range.start));
                    self.copy(inner.start + 1..inner.end, shift, &mut text);
                }
            }
            next = range.end;
            // What follows a cut on its line moves up to where the cut began.
            let opens = self.starts_line(range.start) || self.opens(range.start - 1);
            if *change == Change::Cut && opens && next < self.words.len() && !self.starts_line(next)
            {
                append(&mut text, gap, &self.words[next].text);
                next += 1;
            }
        }
        self.copy(next..self.words.len(), 0, &mut text);
        text + "\n"
    }

    pub(super) fn opens(&self, word: usize) -> bool {
        matches!(self.words[word].text.as_str(), "(" | "[" | "{")
    }

    pub(super) fn closes(&self, word: usize) -> bool {
        matches!(self.words[word].text.as_str(), ")" | "]" | "}")
    }

    /// Appends `words`, with their lines moved `shift` columns to the left.
    fn copy(&self, words: Range<usize>, shift: usize, text: &mut String) {
        for word in self.words.get(words).unwrap_or_default() {
            let indentation = word.gap.len() - word.gap.trim_end_matches([' ', '\t']).len();
            let shift = if word.gap.contains('\n') { shift.min(indentation) } else { 0 };
            append(text, &word.gap[..word.gap.len() - shift], &word.text);
        }
    }
}

fn append(text: &mut String, gap: &str, word: &str) {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    if text.is_empty() {
        *text += gap.trim_start();
    } else if gap.is_empty() && text.ends_with(is_letter) && word.starts_with(is_letter) {
        text.push(' ');
    } else {
        *text += gap;
    }
    *text += word;
}
