//! A running program's standard input and output.

use std::io::{self, BufRead, Write};

use crate::Ending;

const BUFFER_BYTES: usize = 1 << 14;

/// Buffered input and output. A write fails with the [`Ending`] that it causes.
pub struct Console<'a> {
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    pending: Vec<u8>,
    bytes_left: u64,
    flush_lines: bool,
}

impl<'a> Console<'a> {
    /// A console that takes at most `output_bytes` of output.
    pub fn new(
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
        output_bytes: u64,
    ) -> Console<'a> {
        Console { input, output, pending: Vec::new(), bytes_left: output_bytes, flush_lines: false }
    }

    /// Passes each line on at once, for a person who is watching.
    pub fn line_buffered(self) -> Console<'a> {
        Console { flush_lines: true, ..self }
    }

    /// Prints bytes as they are.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Ending> {
        let allowed = (bytes.len() as u64).min(self.bytes_left);
        self.bytes_left -= allowed;
        self.pending.extend_from_slice(&bytes[..allowed as usize]);
        if allowed < bytes.len() as u64 {
            return Err(Ending::TooMuchOutput);
        }
        if self.pending.len() >= BUFFER_BYTES || (self.flush_lines && bytes.contains(&b'\n')) {
            self.flush()?;
        }
        Ok(())
    }

    /// Prints a signed decimal number.
    pub fn write_integer(&mut self, value: i64) -> Result<(), Ending> {
        self.write(value.to_string().as_bytes())
    }

    /// Prints a double as [`format_double`] spells it.
    pub fn write_double(&mut self, value: f64) -> Result<(), Ending> {
        self.write(format_double(value).as_bytes())
    }

    /// Passes on everything printed so far. An engine calls this however the program ends.
    pub fn flush(&mut self) -> Result<(), Ending> {
        let written = self.output.write_all(&self.pending).and_then(|()| self.output.flush());
        self.pending.clear();
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Ending::OutputClosed,
            _ => Ending::OutputFailed(error.to_string()),
        })
    }

    /// The next byte of input, or `None` at its end.
    pub fn read_byte(&mut self) -> Option<u8> {
        if !self.pending.is_empty() {
            // A prompt must show before the program waits. A failure comes back at the next flush.
            let _ = self.flush();
        }
        let byte = *self.input.fill_buf().ok()?.first()?;
        self.input.consume(1);
        Some(byte)
    }

    /// Skips white space and takes the next word, with the one separator after it.
    /// The word is empty at the end of the input.
    pub fn read_word(&mut self) -> Vec<u8> {
        std::iter::from_fn(|| self.read_byte())
            .skip_while(|&byte| is_separator(byte))
            .take_while(|&byte| !is_separator(byte))
            .collect()
    }

    /// The next word's optional `-` and leading digits, wrapping at 32 bits; 0 if it has none.
    pub fn read_integer_or_zero(&mut self) -> i32 {
        let word = self.read_word();
        let unsigned = word.strip_prefix(b"-").unwrap_or(&word);
        let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit());
        let value = digits.fold(0i32, |value, digit| {
            value.wrapping_mul(10).wrapping_add(i32::from(digit - b'0'))
        });
        if word.starts_with(b"-") { value.wrapping_neg() } else { value }
    }

    /// The next word, if it is an optional sign and digits, and fits 32 bits.
    pub fn read_integer(&mut self) -> Option<i32> {
        String::from_utf8(self.read_word()).ok()?.parse().ok()
    }

    /// The next word, if it is an optional sign, digits, and optionally a dot and any digits.
    pub fn read_double(&mut self) -> Option<f64> {
        let word = String::from_utf8(self.read_word()).ok()?;
        let unsigned = word.strip_prefix(['+', '-']).unwrap_or(&word);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let well_formed = !whole.is_empty()
            && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        word.parse().ok().filter(|_| well_formed)
    }
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The shortest digits that read back as `value`, always with a dot: `4.0`, `3.702`.
/// Below 0.0001 and from 1000000 on there is an exponent: `1.5e-5`, `1.0e6`.
pub fn format_double(value: f64) -> String {
    if value.is_nan() {
        return "NaN".to_owned();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned();
    }
    let plain = value == 0.0 || (1e-4..1e6).contains(&value.abs());
    let mut text = if plain { format!("{value}") } else { format!("{value:e}") };
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read<T>(mut input: &[u8], count: usize, routine: fn(&mut Console) -> T) -> Vec<T> {
        let mut output = io::sink();
        let mut console = Console::new(&mut input, &mut output, 0);
        (0..count).map(|_| routine(&mut console)).collect()
    }

    #[test]
    fn doubles_always_have_a_dot() {
        let values = [4.0, -0.0, 0.0001, 0.000015, 999999.5, 1e6, f64::NEG_INFINITY];
        assert_eq!(
            values.map(format_double),
            ["4.0", "-0.0", "0.0001", "1.5e-5", "999999.5", "1.0e6", "-Infinity"]
        );
    }

    #[test]
    fn lenient_reading_gives_zero_for_junk() {
        let values =
            read(b"  12x -7\r\n+4 4294967297", 5, |console| console.read_integer_or_zero());
        assert_eq!(values, [12, -7, 0, 1, 0]);
    }

    #[test]
    fn strict_reading_refuses_junk() {
        assert_eq!(
            read(b"-3 1.5 2147483648", 4, |console| console.read_integer()),
            [Some(-3), None, None, None]
        );
        assert_eq!(
            read(b"1. -2 .5 1e3", 4, |console| console.read_double()),
            [Some(1.0), Some(-2.0), None, None]
        );
    }

    #[test]
    fn output_stops_at_its_budget() {
        let (mut input, mut output) = (io::empty(), Vec::new());
        let mut console = Console::new(&mut input, &mut output, 3);
        assert_eq!(console.write(b"hello"), Err(Ending::TooMuchOutput));
        console.flush().unwrap();
        assert_eq!(output, b"hel");
    }
}
