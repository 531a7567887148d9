//! Cuts assembly text into tokens, one line at a time, and works out what literals mean.

use framework_syntax::{Diagnostic, Source, Span};

use crate::codes;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// `$name:`, without the colon.
    Definition(&'a str),
    /// `$name`
    Label(&'a str),
    /// A mnemonic, or the name of a system call or run-time error.
    Word(&'a str),
    /// `.name`
    Directive(&'a str),
    /// A decimal number or a character.
    Integer(i64),
    /// `0xHH`
    Byte(u8),
    Double(f64),
    Text(Vec<u8>),
    /// The end of the line, or the comment before it.
    End,
}

pub(super) struct Scanner<'a> {
    source: &'a Source,
    text: &'a str,
    start: usize,
    offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Scanner<'a> {
        Scanner { source, text: source.text(), start: 0, offset: 0 }
    }

    /// Where the last token stands.
    pub fn span(&self) -> Span {
        Span::new(self.start, self.offset)
    }

    /// Skips the rest of the line, and says whether another follows.
    pub fn next_line(&mut self) -> bool {
        self.skip_while(|byte| byte != b'\n');
        self.eat(b'\n')
    }

    pub fn next_token(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\x0c'));
        self.start = self.offset;
        match self.text.as_bytes()[self.offset..] {
            [] | [b'\n', ..] | [b'/', b'/', ..] => Ok(Token::End),
            [b'$', ..] => {
                let name = self.take(b"_$@");
                Ok(if self.eat(b':') { Token::Definition(name) } else { Token::Label(name) })
            }
            [b'.', ..] => Ok(Token::Directive(self.take(b"."))),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.word(),
            [b'0'..=b'9' | b'-' | b'+', ..] => self.number(),
            [b'"', ..] => self.string(),
            [b'\'', ..] => self.character(),
            _ => Err(self.stray_character()),
        }
    }

    fn word(&mut self) -> Result<Token<'a>, Diagnostic> {
        let word = self.take(b"_-");
        if self.eat(b':') {
            return Err(self.error("a label starts with `$`").hint(format!("write `${word}:`")));
        }
        Ok(Token::Word(word))
    }

    fn number(&mut self) -> Result<Token<'a>, Diagnostic> {
        let text = self.take(b"+-.");
        if let Some(digits) = text.strip_prefix("0x") {
            let well_formed = digits.len() == 2 && !digits.starts_with('+');
            let byte = u8::from_str_radix(digits, 16).ok().filter(|_| well_formed);
            return byte.map(Token::Byte).ok_or_else(|| {
                self.error("a hexadecimal literal is one byte")
                    .hint("write two digits, as in `0x0A`, or use decimal")
            });
        }
        if let Ok(value) = text.parse() {
            return Ok(Token::Integer(value));
        }
        match text.parse::<f64>() {
            Ok(value) if text.contains(['.', 'e', 'E']) => Ok(Token::Double(value)),
            Ok(_) if text.ends_with(|last: char| last.is_ascii_digit()) => {
                Err(Diagnostic::error(codes::BAD_OPERAND, self.span(), "this does not fit a word"))
            }
            _ => Err(self.error("this is not a number")),
        }
    }

    fn string(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.offset += 1;
        let mut bytes = Vec::new();
        loop {
            let start = self.offset;
            self.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n'));
            bytes.extend(self.source.bytes_of(&self.text[start..self.offset]));
            if self.eat(b'"') {
                return Ok(Token::Text(bytes));
            }
            if !self.eat(b'\\') {
                return Err(self.error("this string does not end").hint("close it with `\"`"));
            }
            let escaped = u8::try_from(self.escape()?);
            bytes.push(escaped.map_err(|_| self.error("an escape in a string is one byte"))?);
        }
    }

    fn character(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.offset += 1;
        let value = match self.next_character() {
            Some('\\') => Some(self.escape()?),
            Some('\'') | None => None,
            Some(character) => Some(u32::from(character)),
        };
        match value {
            Some(value) if self.eat(b'\'') => Ok(Token::Integer(value.into())),
            _ => Err(self.error("a character literal is one character between single quotes")),
        }
    }

    /// What follows a backslash, as in Java.
    fn escape(&mut self) -> Result<u32, Diagnostic> {
        let start = self.offset;
        let value = match self.next_character() {
            Some('b') => Some(8),
            Some('t') => Some(9),
            Some('n') => Some(10),
            Some('f') => Some(12),
            Some('r') => Some(13),
            Some('s') => Some(32),
            Some(quoted @ ('"' | '\'' | '\\')) => Some(quoted.into()),
            Some('u') => self.digits(self.offset, 4, 16).filter(|_| self.offset == start + 5),
            Some('0'..='3') => self.digits(start, 3, 8),
            Some('4'..='7') => self.digits(start, 2, 8),
            _ => None,
        };
        value.ok_or_else(|| {
            Diagnostic::error(codes::SYNTAX, Span::new(start - 1, self.offset), "unknown escape")
                .hint(r#"there are \n \t \r \b \f \s \" \' \\, octal \101 and \u0041"#)
        })
    }

    fn digits(&mut self, start: usize, most: usize, radix: u32) -> Option<u32> {
        let digits = self.text[start..].chars().take(most);
        self.offset = start + digits.take_while(|digit| digit.is_digit(radix)).count();
        u32::from_str_radix(&self.text[start..self.offset], radix).ok()
    }

    fn stray_character(&mut self) -> Diagnostic {
        let character = self.next_character().unwrap_or_default();
        let shown = character.escape_debug();
        let error = self.error(format!("unexpected `{shown}` (U+{:04X})", u32::from(character)));
        match character {
            ';' | '#' | '/' => error.hint("a comment starts with `//`"),
            ',' => error.hint("an instruction has at most one operand"),
            '‘' | '’' | '“' | '”' => {
                error.hint("this is a curly quote; type a straight one")
            }
            '\u{a0}' => error.hint("this is a non-breaking space; type an ordinary one"),
            _ => error,
        }
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(codes::SYNTAX, self.span(), message)
    }

    /// The next character of this line.
    fn next_character(&mut self) -> Option<char> {
        let character = self.text[self.offset..].chars().next().filter(|&next| next != '\n')?;
        self.offset += character.len_utf8();
        Some(character)
    }

    /// Takes letters, digits and `others`.
    fn take(&mut self, others: &[u8]) -> &'a str {
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || others.contains(&byte));
        &self.text[self.start..self.offset]
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.offset..];
        self.offset += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.as_bytes().get(self.offset) == Some(&byte);
        self.offset += usize::from(found);
        found
    }
}
