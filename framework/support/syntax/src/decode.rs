//! From a file as an editor saved it to clean text.
//!
//! Every text that a person may have written passes through here, so a
//! byte-order mark, UTF-16 or another system's line ends change no result.

use std::fmt;

use crate::{Encoding, Source};

/// The largest file that is read as text.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// Why a file cannot be read as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// It is longer than [`MAX_SOURCE_BYTES`].
    TooLarge,
    /// It starts as UTF-16 and does not go on so.
    BrokenUtf16,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                formatter,
                "the file is larger than the limit of {} MiB",
                MAX_SOURCE_BYTES >> 20
            ),
            Self::BrokenUtf16 => write!(
                formatter,
                "the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

impl Source {
    /// Reads UTF-8, UTF-16 or a one-byte code page, with any kind of line end.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, DecodeError> {
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(DecodeError::TooLarge);
        }
        let (mut text, encoding) = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
            // Programs start in ASCII, which in UTF-16 has a zero in every other byte.
            [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
            [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes)?,
            [0xef, 0xbb, 0xbf, rest @ ..] | rest => match str::from_utf8(rest) {
                Ok(text) => (text.to_owned(), Encoding::Unicode),
                Err(_) => (rest.iter().copied().map(char::from).collect(), Encoding::Bytes),
            },
        };
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Source::new(name, text).with_encoding(encoding))
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(String, Encoding), DecodeError> {
    let (pairs, []) = bytes.as_chunks() else { return Err(DecodeError::BrokenUtf16) };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    Ok((text.map_err(|_| DecodeError::BrokenUtf16)?, Encoding::Unicode))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        Source::decode("a", bytes).unwrap().text().to_owned()
    }

    #[test]
    fn marks_and_line_ends_vanish() {
        assert_eq!(text(b"\xef\xbb\xbfa\r\nb\rc"), "a\nb\nc");
        assert_eq!(text(b"\xff\xfea\0\r\0\n\0"), "a\n");
        assert_eq!(text(b"\0a\0b"), "ab");
    }

    #[test]
    fn a_code_page_keeps_its_bytes() {
        let source = Source::decode("a", b"caf\xe9 \x80").unwrap();
        assert_eq!(source.bytes_of(source.text()), b"caf\xe9 \x80");
    }

    #[test]
    fn half_a_utf16_character_is_refused() {
        assert_eq!(Source::decode("a", b"\xff\xfea\0b"), Err(DecodeError::BrokenUtf16));
    }
}
