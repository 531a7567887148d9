//! Runs a `.y` file over tokens: the tables find the first error, and if there is
//! none, lrpar runs the actions. grmtools' error recovery is never used, since its
//! repairs differ from run to run.

use crate::codes::{SYNTAX, TOO_DEEP};
use crate::generated::Feed;
use crate::grammar::Refusal;
use crate::{Diagnostic, Grammar, Source, Span, Tokens, closest, either};

/// A `.y` file, ready to run, whose actions build a `T`.
pub struct Parser<T> {
    /// The grammar without its actions.
    pub grammar: Grammar,
    #[doc(hidden)]
    pub run_actions: fn(&Feed<'_>) -> Option<T>,
}

/// Where a parser got stuck, for a language's own hints.
pub struct Stuck<'a> {
    source: &'a Source,
    tokens: &'a Tokens,
    index: usize,
    expected: Vec<&'static str>,
}

impl Stuck<'_> {
    /// The kind of the token at a distance from the unexpected one: 0 is that token
    /// and -1 the one before. Beyond either end it is `""`.
    pub fn kind(&self, distance: isize) -> &str {
        self.token(distance).map_or("", |token| self.tokens.kind_of(token))
    }

    /// The text of the same token.
    pub fn text(&self, distance: isize) -> &str {
        self.token(distance).map_or("", |token| self.source.slice(token.span))
    }

    /// Whether a token of this kind could have come.
    pub fn expects(&self, kind: &str) -> bool {
        self.expected.contains(&kind)
    }

    fn token(&self, distance: isize) -> Option<crate::Token> {
        self.tokens.list.get(self.index.checked_add_signed(distance)?).copied()
    }

    /// The unexpected token, or the point after the last one.
    fn span(&self) -> Span {
        let end = self.tokens.list.last().map_or(0, |token| token.span.end);
        self.token(0).map_or(Span { start: end, end }, |token| token.span)
    }

    /// A hint that suits any language.
    fn general_hint(&self) -> String {
        let line =
            |distance| self.token(distance).map(|token| self.source.line_of(token.span.start));
        let keywords =
            self.expected.iter().copied().filter(|name| name.chars().all(char::is_lowercase));
        if let Some(keyword) = closest(self.text(0), keywords).filter(|_| self.text(0).len() > 2) {
            format!("did you mean `{keyword}`?")
        } else if let Some(previous) =
            line(-1).filter(|&previous| self.expects(";") && line(0) > Some(previous))
        {
            format!("is a `;` missing at the end of line {previous}?")
        } else if self.token(0).is_none() {
            "the program is not finished here".to_owned()
        } else if self.token(-1).is_none() {
            "a program cannot start with this".to_owned()
        } else {
            format!("this cannot follow `{}` here", abridged(self.text(-1)))
        }
    }
}

impl Grammar {
    /// The indices of the productions that `tokens` use, up to the first error.
    pub fn productions_used(&self, tokens: &Tokens) -> Vec<usize> {
        self.reductions(tokens).into_iter().map(|(production, _)| production).collect()
    }

    /// The same, each with the index of the token before which its text ends.
    pub fn reductions(&self, tokens: &Tokens) -> Vec<(usize, usize)> {
        let mut used = Vec::new();
        let terminals = self.terminals_of(tokens);
        let _ = self.recognise(&terminals, |production, end| used.push((production, end)));
        used
    }

    fn terminals_of(&self, tokens: &Tokens) -> Vec<u16> {
        let of_kind: Vec<u16> =
            tokens.kinds.iter().map(|kind| self.terminal(kind).unwrap_or(u16::MAX)).collect();
        tokens.list.iter().map(|token| of_kind[token.kind as usize]).collect()
    }
}

impl<T> Parser<T> {
    /// The tree, or the first error. `hint` may know what the author meant.
    pub fn parse(
        &self,
        source: &Source,
        tokens: &Tokens,
        hint: fn(&Stuck<'_>) -> Option<String>,
    ) -> Result<T, Diagnostic> {
        let terminals = self.grammar.terminals_of(tokens);
        let stuck = |index| Stuck { source, tokens, index, expected: Vec::new() };
        match self.grammar.recognise(&terminals, |_, _| {}) {
            Ok(()) => Ok((self.run_actions)(&Feed::new(source, tokens, &terminals))
                .expect("lrpar accepts what its own tables accept")),
            Err(Refusal::TooDeep(index)) => {
                let error = Diagnostic::error(
                    TOO_DEEP,
                    stuck(index).span(),
                    "this is nested too deeply to compile",
                );
                Err(error.hint("split it up, with variables or functions for the inner parts"))
            }
            Err(Refusal::Unexpected(index)) => {
                let next = self.grammar.continuations(&terminals[..index]);
                let next =
                    || next.iter().map(|&terminal| self.grammar.terminals[usize::from(terminal)]);
                let stuck = Stuck {
                    expected: next().map(|terminal| terminal.name).collect(),
                    ..stuck(index)
                };
                let found = match stuck.token(0) {
                    Some(_) => format!("`{}`", abridged(stuck.text(0))),
                    None => "end of the file".to_owned(),
                };
                let expected =
                    either(&next().map(|terminal| terminal.description).collect::<Vec<_>>());
                let error = Diagnostic::error(
                    SYNTAX,
                    stuck.span(),
                    format!("unexpected {found}; expected {expected}"),
                );
                Err(error.hint(hint(&stuck).unwrap_or_else(|| stuck.general_hint())))
            }
        }
    }
}

/// A token's text, cut so that a long literal does not swamp a message.
fn abridged(text: &str) -> String {
    let shown: String = text.chars().take_while(|&character| character != '\n').take(30).collect();
    if shown.len() < text.len() { shown + "..." } else { shown }
}
