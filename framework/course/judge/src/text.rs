//! Makes what a student's code printed fit to be shown: short, and with no control characters.

use std::fmt::Write;

const LINE_CHARACTERS: usize = 300;

/// How much is shown of a long line, and how much of that comes before the difference.
const WINDOW: usize = 100;
const LEAD: usize = 30;

/// `bytes` as text, with `\xHH` for what is not UTF-8.
pub(crate) fn from_bytes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        let _ = write!(text, "{}{}", chunk.valid(), chunk.invalid().escape_ascii());
    }
    text
}

/// `text` on one line, with escapes for its control characters.
pub(crate) fn escaped(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}

/// At most `most` lines of `text`, none of them long.
pub(crate) fn first_lines(text: &str, most: usize) -> String {
    let shorten = |line: &str| escaped(&window(&line.replace('\t', " "), 0, LINE_CHARACTERS));
    let mut lines: Vec<String> = text.lines().take(most).map(shorten).collect();
    let more = text.lines().skip(most).count();
    lines.extend((more > 0).then(|| format!("... and {more} more lines")));
    lines.join("\n")
}

/// The parts of two lines that hold their first difference.
pub(crate) fn around_difference(left: &str, right: &str) -> (String, String) {
    let same = left.chars().zip(right.chars()).take_while(|(left, right)| left == right).count();
    let start = if same < WINDOW - LEAD { 0 } else { same - LEAD };
    (window(left, start, WINDOW), window(right, start, WINDOW))
}

fn window(line: &str, start: usize, width: usize) -> String {
    let mut rest = line.chars().skip(start);
    let shown: String = rest.by_ref().take(width).collect();
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{shown}{}", dots(start > 0), dots(rest.next().is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_difference_is_not_cut_off() {
        let same = "a".repeat(5000);
        let (left, right) = around_difference(&format!("{same}X{same}"), &format!("{same}Y"));
        assert!(left.contains("aXa") && right.ends_with("aY") && left.len() < 120);
    }

    #[test]
    fn a_terminal_is_sent_no_commands() {
        assert_eq!(first_lines("\x1b[2J\r.\nb\nc", 1), "\\u{1b}[2J\\r.\n... and 2 more lines");
    }
}
