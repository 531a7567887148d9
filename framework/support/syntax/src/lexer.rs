//! Runs the rules of a `.l` file over a source.
//!
//! At each point the rule with the longest match wins, and the earlier of two
//! equally long ones. lrlex tries the rules one by one; an [`Automaton`] made of
//! them all gives the same tokens in one pass over the text.

use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{LexError, Lexeme, Lexer as _};

use crate::codes::TRAILING_TEXT;
use crate::{Diagnostic, Diagnostics, Source, Span, Token, Tokens, characters};

/// A `.l` file, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    /// The token that each rule gives, or `""` for a rule whose text is skipped.
    pub rules: &'a [&'a str],
    /// A token that ends the program, so that what follows it is not looked at.
    pub last_token: Option<&'a str>,
    /// What finds the matches.
    pub matcher: Matcher<'a>,
}

/// How a lexer finds the longest match.
#[derive(Clone, Copy, Debug)]
pub enum Matcher<'a> {
    /// With one automaton for all the rules.
    Automaton(Automaton<'a>),
    /// With lrlex and the text of the `.l` file, which may use start states and anchors.
    Lrlex(&'a str),
}

/// A deterministic automaton over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'a> {
    /// The class of each byte. Bytes of one class lead to the same states.
    pub classes: &'a [u8; 256],
    /// How many classes there are.
    pub class_count: usize,
    /// The next state, at `state * class_count + class`.
    pub transitions: &'a [u16],
    /// For each state, the rule that has matched on reaching it.
    pub accepts: &'a [Option<u16>],
}

impl Automaton<'_> {
    /// The state from which no rule can match any more.
    pub const DEAD: u16 = 0;
    /// The state before a token's first byte.
    pub const START: u16 = 1;

    /// The state after reading `byte` in `state`.
    #[inline]
    pub fn next(&self, state: u16, byte: u8) -> u16 {
        self.transitions
            [usize::from(state) * self.class_count + usize::from(self.classes[usize::from(byte)])]
    }

    /// The winning rule at the start of `text`, and the length of its match.
    #[inline]
    fn longest_match(&self, text: &[u8]) -> Option<(u16, usize)> {
        let (mut state, mut longest) = (Self::START, None);
        for (index, &byte) in text.iter().enumerate() {
            state = self.next(state, byte);
            if state == Self::DEAD {
                break;
            }
            if let Some(rule) = self.accepts[usize::from(state)] {
                longest = Some((rule, index + 1));
            }
        }
        longest
    }
}

impl Lexer<'_> {
    /// The token of a rule that matches what is malformed, such as an unclosed comment.
    pub const ERROR: &'static str = "ERROR";

    /// The tokens of `source`. Lexing stops at the first error.
    pub fn tokenize(&self, source: &Source, diagnostics: &mut Diagnostics) -> Tokens {
        let (mut list, mut stopped_at) = match self.matcher {
            Matcher::Automaton(automaton) => self.scan(automaton, source.text()),
            Matcher::Lrlex(file) => scan_with_lrlex(file, source.text()),
        };
        let first_of = |list: &[Token], name: &str| {
            let kind = self.rules.iter().position(|&rule| rule == name)? as u32;
            list.iter().position(|token| token.kind == kind)
        };
        if let Some(malformed) = first_of(&list, Self::ERROR) {
            stopped_at = Some(list[malformed].span.start as usize);
            list.truncate(malformed);
        }
        if let Some(last) = self.last_token.and_then(|name| first_of(&list, name)) {
            if let Some(start) =
                list.get(last + 1).map(|token| token.span.start as usize).or(stopped_at)
            {
                let length = source.text()[start..].lines().next().map_or(0, str::len);
                let message = "text after the end of the program is ignored";
                let warning =
                    Diagnostic::warning(TRAILING_TEXT, Span::new(start, start + length), message);
                diagnostics.report(warning.hint("remove it, or make it a comment"));
            }
            list.truncate(last + 1);
        } else if let Some(offset) = stopped_at {
            diagnostics.report(characters::invalid_token(source, offset));
        }
        Tokens { kinds: self.rules.iter().map(|&rule| rule.to_owned()).collect(), list }
    }

    /// The tokens, and the offset at which no rule matched, if there is one.
    fn scan(&self, automaton: Automaton<'_>, text: &str) -> (Vec<Token>, Option<usize>) {
        let (mut list, mut offset) = (Vec::with_capacity(text.len() / 4), 0);
        while offset < text.len() {
            let Some((rule, length)) = automaton.longest_match(&text.as_bytes()[offset..]) else {
                return (list, Some(offset));
            };
            if !self.rules[usize::from(rule)].is_empty() {
                list.push(Token { kind: rule.into(), span: Span::new(offset, offset + length) });
            }
            offset += length;
        }
        (list, None)
    }
}

fn scan_with_lrlex(file: &str, text: &str) -> (Vec<Token>, Option<usize>) {
    let mut list = Vec::new();
    // The file was read once already, when the lexer was built.
    let Ok(definition) = LRNonStreamingLexerDef::<DefaultLexerTypes>::from_str(file) else {
        return (list, Some(0));
    };
    for lexeme in definition.lexer(text).iter() {
        match lexeme {
            Ok(lexeme) => {
                list.push(Token {
                    kind: lexeme.tok_id(),
                    span: Span::new(lexeme.span().start(), lexeme.span().end()),
                });
            }
            Err(error) => return (list, Some(error.span().start())),
        }
    }
    (list, None)
}
