//! Reads the words, numbers and strings of IR text. Only `next_line` passes a line's end.

use std::str::FromStr;

use framework_syntax::{Diagnostic, Span};

use super::codes::MALFORMED;
use super::words::{Word, is_name_byte};
use crate::{Operand, Origin, Type};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn malformed<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(MALFORMED, span, message)))
}

/// A name, and the number that tells it from others of the same name.
pub(super) type Symbol = (String, u32);

/// A place in the text, never on a blank or in a comment.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    /// Where the last thing read ended.
    last_end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        let mut cursor = Cursor { text, offset: 0, last_end: 0 };
        cursor.advance(if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 });
        while cursor.eat("\n") {}
        cursor
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn count_while(&self, wanted: impl Fn(u8) -> bool) -> usize {
        self.rest().bytes().take_while(|&byte| wanted(byte)).count()
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.offset += bytes;
        self.last_end = self.offset;
        self.offset += self.count_while(|byte| matches!(byte, b' ' | b'\t' | b'\r'));
        if self.peek() == Some(b';') {
            self.offset += self.count_while(|byte| byte != b'\n');
        }
        taken
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().bytes().next()
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The text read since the cursor stood at `start`.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.last_end.max(start))
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let (length, found) = match self.rest().chars().next() {
            None => (0, "the end of the text".to_owned()),
            Some('\n') => (0, "the end of the line".to_owned()),
            Some(first) => {
                let length = self.count_while(is_name_byte).clamp(first.len_utf8(), 40);
                (length, format!("`{}`", self.rest()[..length].escape_debug()))
            }
        };
        malformed(
            Span::new(self.offset, self.offset + length),
            format!("expected {what}, found {found}"),
        )
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        let found = self.rest().starts_with(punctuation);
        if found {
            self.advance(punctuation.len());
        }
        found
    }

    pub fn expect(&mut self, punctuation: &str) -> Parsed<()> {
        if self.eat(punctuation) { Ok(()) } else { self.expected(&format!("`{punctuation}`")) }
    }

    /// Whether the line holds nothing more, but perhaps an origin.
    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'!'))
    }

    /// Goes from the end of one line to the next line that holds something.
    pub fn next_line(&mut self) -> Parsed<()> {
        if !matches!(self.peek(), None | Some(b'\n')) {
            return self.expected("the end of the line");
        }
        while self.eat("\n") {}
        Ok(())
    }

    pub fn skip_line(&mut self) {
        self.advance(self.count_while(|byte| byte != b'\n'));
        while self.eat("\n") {}
    }

    /// The name at the cursor, or nothing, without passing it.
    pub fn peek_name(&self) -> &'a str {
        &self.rest()[..self.count_while(is_name_byte)]
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.peek_name() == word && self.eat(word)
    }

    pub fn name(&mut self, what: &str) -> Parsed<&'a str> {
        match self.peek_name().len() {
            0 => self.expected(what),
            length => Ok(self.advance(length)),
        }
    }

    /// A word, which may hold hyphens, that `meaning` knows.
    pub fn known<T>(&mut self, meaning: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let length = self.count_while(|byte| is_name_byte(byte) || byte == b'-');
        let value = meaning(&self.rest()[..length])?;
        self.advance(length);
        Some(value)
    }

    pub fn word<T: Word>(&mut self) -> Parsed<T> {
        let word = self.known(T::from_word);
        word.map_or_else(|| self.expected(&format!("one of {}", T::WORDS.join(", "))), Ok)
    }

    pub fn number<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        self.known(|digits| digits.parse().ok()).map_or_else(|| self.expected(what), Ok)
    }

    /// `, BYTES`
    pub fn size(&mut self) -> Parsed<u32> {
        self.expect(",")?;
        self.number("a number of bytes")
    }

    /// `(ITEM, ...)`
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() && !self.eat(",") {
                return self.expected("`,` or `)`");
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `-> TYPE`, or nothing.
    pub fn result(&mut self) -> Parsed<Option<Type>> {
        self.eat("->").then(|| self.word()).transpose()
    }

    /// `!LINE [START, END]`, `!LINE`, or nothing.
    pub fn origin(&mut self) -> Parsed<Origin> {
        let mut origin = Origin::default();
        if self.eat("!") {
            origin.line = self.number("a line number")?;
            if self.eat("[") {
                origin.span.start = self.number("a byte offset")?;
                self.expect(",")?;
                origin.span.end = self.number("a byte offset")?;
                self.expect("]")?;
            }
        }
        Ok(origin)
    }

    /// `7`, `7_i8`, `7_i64`, `7.5`, `null`, or a double's bits as `0x7ff0000000000000_f64`.
    pub fn constant(&mut self) -> Parsed<Operand> {
        if self.eat_word("null") {
            return Ok(Operand::NULL);
        }
        if !matches!(self.peek(), Some(b'0'..=b'9' | b'-')) {
            return self.expected("an operand, such as `%x`, `$slot`, `@global` or `7`");
        }
        let start = self.offset;
        let text = self.advance(self.count_while(|b| is_name_byte(b) || b == b'-' || b == b'+'));
        let plain = if text.contains(['.', 'e', 'E']) { "f64" } else { "i32" };
        let (digits, ty) = text.split_once('_').unwrap_or((text, plain));
        let constant = match (ty, digits.strip_prefix("0x")) {
            ("i8", _) => digits.parse().ok().map(Operand::i8),
            ("i32", _) => digits.parse().ok().map(Operand::i32),
            ("i64", _) => digits.parse().ok().map(Operand::i64),
            ("f64", None) => digits.parse().ok().map(Operand::f64),
            ("f64", Some(bits)) => u64::from_str_radix(bits, 16)
                .ok()
                .map(|bits| Operand::Constant(Type::F64, bits as i64)),
            _ => None,
        };
        let message = "this is not an i32 such as `7`, a byte such as `7_i8`, \
                       an i64 such as `7_i64` or an f64 such as `7.0`, or it does not fit";
        constant.map_or_else(|| malformed(self.since(start), message), Ok)
    }

    pub fn bytes(&mut self) -> Parsed<Vec<u8>> {
        if self.peek() != Some(b'"') {
            return self.expected("a string in double quotes");
        }
        let (start, mut bytes) = (self.offset, Vec::new());
        let mut rest = &self.rest().as_bytes()[1..];
        loop {
            let here = self.text.len() - rest.len();
            let digit = |byte: &u8| char::from(*byte).to_digit(16);
            let (byte, length) = match rest {
                [b'"', ..] => {
                    self.advance(here + 1 - start);
                    return Ok(bytes);
                }
                [] | [b'\n', ..] => {
                    return malformed(Span::new(start, here), "this string is not closed");
                }
                [b'\\', b'n', ..] => (Some(b'\n'), 2),
                [b'\\', b'r', ..] => (Some(b'\r'), 2),
                [b'\\', b't', ..] => (Some(b'\t'), 2),
                [b'\\', byte @ (b'\\' | b'"' | b'\''), ..] => (Some(*byte), 2),
                [b'\\', b'x', high, low, ..] => {
                    (digit(high).zip(digit(low)).map(|(high, low)| (high * 16 + low) as u8), 4)
                }
                [b'\\', ..] => (None, 1),
                [byte, ..] => (Some(*byte), 1),
            };
            let Some(byte) = byte else {
                let message = r#"the escapes are \n, \r, \t, \\, \", \' and \x with two digits"#;
                return malformed(Span::new(here, here + 1), message);
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
    }

    pub fn string(&mut self) -> Parsed<String> {
        let start = self.offset;
        String::from_utf8(self.bytes()?)
            .or_else(|_| malformed(self.since(start), "this name is not UTF-8"))
    }

    /// `@name` or `@"any name"`, perhaps followed by `#NUMBER`.
    pub fn symbol(&mut self) -> Parsed<Symbol> {
        self.expect("@")?;
        let quoted = self.peek() == Some(b'"');
        let name = if quoted { self.string()? } else { self.name("a name")?.to_owned() };
        Ok((name, if self.eat("#") { self.number("a number")? } else { 1 }))
    }
}
