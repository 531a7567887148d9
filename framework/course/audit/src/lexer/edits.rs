//! The mistakes that are planted in a `.l` file.

use std::collections::BTreeSet;
use std::ops::Range;

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Ast, Repetition, RepetitionKind, Span};
use regex_syntax::hir::{Class, HirKind};

use super::difference::{NOT_ASCII, alphabet};
use crate::mutant::{becomes, dropped, quoted};

/// What is often wrongly put into a class that holds letters.
const NEAR_LETTERS: [char; 5] = ['_', '0', '\t', '\n', NOT_ASCII];

/// A replacement in the file's text.
pub(super) struct Edit {
    pub(super) range: Range<usize>,
    pub(super) new: String,
    pub(super) change: String,
}

pub(super) fn of(text: &str) -> Vec<Edit> {
    let (mut edits, mut start, mut is_past_header) = (Vec::new(), 0, false);
    for whole_line in text.split_inclusive('\n') {
        let line = whole_line.trim_end();
        let is_comment = line == "//" || line.starts_with("// ");
        if let Some((pattern, token)) = line.rsplit_once(' ')
            && is_past_header
            && !is_comment
        {
            let mut rule = Rule { pattern, start, edits: &mut edits };
            rule.add(0..line.len(), "", dropped(line));
            if pattern.bytes().all(|byte| byte.is_ascii_lowercase()) {
                let change = format!("{} matches in any case", quoted(pattern));
                rule.add(0..pattern.len(), &format!("(?i:{pattern})"), change);
            }
            match &Parser::new().parse(pattern) {
                // Skipping one character at a time skips as much.
                Ok(Ast::Repetition(repetition)) if token == ";" => rule.visit(&repetition.ast),
                Ok(expression) => rule.visit(expression),
                Err(_) => {}
            }
        }
        is_past_header |= line == "%%";
        start += whole_line.len();
    }
    edits
}

struct Rule<'a> {
    pattern: &'a str,
    /// Its offset in the file.
    start: usize,
    edits: &'a mut Vec<Edit>,
}

fn range_of(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

impl Rule<'_> {
    fn add(&mut self, range: Range<usize>, new: &str, change: String) {
        let range = self.start + range.start..self.start + range.end;
        self.edits.push(Edit { range, new: new.to_owned(), change });
    }

    fn visit(&mut self, expression: &Ast) {
        let range = range_of(expression.span());
        match expression {
            Ast::Concat(parts) => parts.asts.iter().for_each(|part| self.visit(part)),
            Ast::Group(group) => self.visit(&group.ast),
            Ast::Alternation(branches) => {
                for branch in &branches.asts {
                    let range = range_of(branch.span());
                    // An empty class matches nothing.
                    self.add(range.clone(), "[a&&b]", dropped(&self.pattern[range]));
                    self.visit(branch);
                }
            }
            Ast::Repetition(repetition) => self.repetition(repetition),
            Ast::Dot(_) => self.add(range, "(?s:.)", "`.` matches a line end".to_owned()),
            Ast::ClassBracketed(_) | Ast::ClassPerl(_) => self.class(range),
            _ => {}
        }
    }

    fn repetition(&mut self, repetition: &Repetition) {
        let others: &[&str] = match repetition.op.kind {
            RepetitionKind::OneOrMore => &["", "*"],
            RepetitionKind::ZeroOrMore => &["?", "+"],
            RepetitionKind::ZeroOrOne => &["", "*", "{0}"],
            RepetitionKind::Range(_) => &[""],
        };
        let range = range_of(&repetition.span);
        for operator in others {
            let new = format!("{}{operator}", &self.pattern[range_of(repetition.ast.span())]);
            self.add(range.clone(), &new, becomes(&self.pattern[range.clone()], &new));
        }
        self.visit(&repetition.ast);
    }

    /// Each run of characters in the class loses an end, or gains the character beyond it.
    fn class(&mut self, range: Range<usize>) {
        let text = &self.pattern[range.clone()];
        let Ok(HirKind::Class(Class::Unicode(class))) =
            regex_syntax::parse(text).map(|parsed| parsed.into_kind())
        else {
            return;
        };
        let holds =
            |character| class.iter().any(|run| (run.start()..=run.end()).contains(&character));
        let mut edges = BTreeSet::new();
        for run in class.iter() {
            let (first, last) = (u32::from(run.start()), u32::from(run.end()));
            edges.extend([first, last].map(char::from_u32));
            if first < last {
                edges.extend([first.wrapping_sub(1), last + 1].map(char::from_u32));
            }
        }
        if holds('a') {
            edges.extend(NEAR_LETTERS.map(Some));
        }
        for character in alphabet().filter(|&character| edges.contains(&Some(character))) {
            let (operator, verb) = if holds(character) { ("--", "loses") } else { ("", "gains") };
            let (members, words) = match character {
                NOT_ASCII => (r"^\x00-\x7F".to_owned(), "what is not ASCII".to_owned()),
                _ => (format!(r"\x{:02X}", u32::from(character)), format!("{character:?}")),
            };
            let new = format!("[{text}{operator}[{members}]]");
            self.add(range.clone(), &new, format!("`{text}` {verb} {words}"));
        }
    }
}
