//! Tokens: what a lexer gives and a parser takes.

use serde::{Deserialize, Serialize};

use crate::Span;

/// The tokens of one source, without white space and comments.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    /// The names of the kinds, as the `.l` file spells them.
    pub kinds: Vec<String>,
    /// The tokens, in order.
    pub list: Vec<Token>,
}

/// One token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its entry in [`Tokens::kinds`].
    pub kind: u32,
    /// Its text.
    pub span: Span,
}

impl Tokens {
    /// The name of a token's kind.
    pub fn kind_of(&self, token: Token) -> &str {
        &self.kinds[token.kind as usize]
    }

    /// Each token's kind and span.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Span)> {
        self.list.iter().map(|&token| (self.kind_of(token), token.span))
    }
}

/// Two lexers may number their kinds differently and still give the same tokens.
impl PartialEq for Tokens {
    fn eq(&self, other: &Tokens) -> bool {
        self.iter().eq(other.iter())
    }
}

/// What `$1`, `$2`, ... are in a `.y` action, where they stand for a token.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'input> {
    /// The token's text.
    pub text: &'input str,
    /// Where it stands.
    pub span: Span,
}

impl Lexeme<'_> {
    /// The token as a name.
    pub fn name(self) -> Name {
        Name { text: self.text.to_owned(), span: self.span }
    }

    /// The value of a token of digits. What does not fit becomes `u64::MAX`,
    /// which is beyond every language's range, so that its checker reports it.
    pub fn number(self) -> u64 {
        self.text.parse().unwrap_or(u64::MAX)
    }

    /// The text between a literal's quotes, as it stands.
    pub fn between_quotes(self) -> String {
        let mut inside = self.text.chars();
        inside.next();
        inside.next_back();
        inside.as_str().to_owned()
    }

    /// The text between a literal's quotes, with `\n`, `\t` and `\0` replaced by
    /// what they stand for, and any other escaped character by itself.
    pub fn unescaped(self) -> String {
        let inside = self.between_quotes();
        let mut characters = inside.chars();
        std::iter::from_fn(|| match characters.next()? {
            '\\' => characters.next().map(|escaped| match escaped {
                'n' => '\n',
                't' => '\t',
                '0' => '\0',
                other => other,
            }),
            plain => Some(plain),
        })
        .collect()
    }

    /// The value of a character literal.
    pub fn character(self) -> u8 {
        self.unescaped().chars().next().map_or(0, |character| character as u8)
    }
}

/// A name as it stands in the source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name {
    /// Its spelling.
    pub text: String,
    /// Where it stands.
    #[serde(default)]
    pub span: Span,
}
