//! What the code that is generated from a `.y` file calls.

use lrlex::{DefaultLexeme, DefaultLexerTypes, LRLexError};
use lrpar::{Lexeme as _, NonStreamingLexer};

use crate::{Lexeme, Source, Span, Tokens};

/// Tokens that are already lexed, in the form in which lrpar takes them.
pub struct Feed<'input> {
    source: &'input Source,
    tokens: &'input Tokens,
    terminals: &'input [u16],
}

impl<'input> Feed<'input> {
    pub(crate) fn new(
        source: &'input Source,
        tokens: &'input Tokens,
        terminals: &'input [u16],
    ) -> Self {
        Feed { source, tokens, terminals }
    }
}

impl lrpar::Lexer<DefaultLexerTypes> for Feed<'_> {
    fn iter<'a>(&'a self) -> Box<dyn Iterator<Item = Result<DefaultLexeme, LRLexError>> + 'a> {
        Box::new(self.tokens.list.iter().zip(self.terminals).map(|(token, &terminal)| {
            Ok(DefaultLexeme::new(
                terminal.into(),
                token.span.start as usize,
                token.span.range().len(),
            ))
        }))
    }
}

impl<'input> NonStreamingLexer<'input, DefaultLexerTypes> for Feed<'input> {
    fn span_str(&self, within: cfgrammar::Span) -> &'input str {
        &self.source.text()[within.start()..within.end()]
    }

    fn span_lines_str(&self, within: cfgrammar::Span) -> &'input str {
        let line =
            |offset| self.source.line_span(self.source.line_of(offset as u32)).unwrap_or_default();
        self.source.slice(line(within.start()).to(line(within.end())))
    }

    fn line_col(&self, within: cfgrammar::Span) -> ((usize, usize), (usize, usize)) {
        let place = |offset| {
            let position = self.source.position(offset as u32);
            (position.line as usize, position.column as usize)
        };
        (place(within.start()), place(within.end()))
    }
}

/// An action's `$span`.
#[inline]
pub fn span(span: cfgrammar::Span) -> Span {
    Span::new(span.start(), span.end())
}

/// An action's token. Only error recovery, which is off, would make it an `Err`.
#[inline]
pub fn lexeme<'input>(
    lexer: &dyn NonStreamingLexer<'input, DefaultLexerTypes>,
    token: Result<DefaultLexeme, DefaultLexeme>,
) -> Lexeme<'input> {
    let (Ok(token) | Err(token)) = token;
    Lexeme { text: lexer.span_str(token.span()), span: span(token.span()) }
}

/// Declares `LEXER`, which the build script made from `src/lexer.l`.
#[macro_export]
macro_rules! include_lexer {
    () => {
        include!(concat!(env!("OUT_DIR"), "/lexer.rs"));
    };
}

/// Declares `PARSER`, which the build script made from `src/parser.y` and which builds the given type.
#[macro_export]
macro_rules! include_parser {
    ($tree:ty) => {
        type ParsedProgram = $tree;
        include!(concat!(env!("OUT_DIR"), "/parser.rs"));
    };
}
