//! Mistakes that break two rules at once, so that a checker may report either code.

use framework_syntax::{Code, Diagnostic, Source};

use crate::codes::*;

pub(crate) fn other_fair_codes(error: &Diagnostic, source: &Source) -> &'static [Code] {
    let text = source.slice(error.span);
    let after = source.text()[error.span.range().end..].trim_start();
    let is_too_large = |digits: &str| !digits.is_empty() && digits.parse::<i32>().is_err();
    let has_huge_number = text.split(|letter: char| !letter.is_ascii_digit()).any(is_too_large);
    let is_open = text.replace(char::is_whitespace, "").contains("[]");
    match error.code.as_str() {
        // `procedure[1]`
        code if code == NOT_A_VARIABLE.name && after.starts_with('[') => &[NOT_AN_ARRAY],
        // `function f(): integer[]`
        code if code == ARRAY_RESULT.name && is_open => &[OPEN_ARRAY],
        // `integer[2147483648]`
        code if code == ARRAY_SIZE.name && has_huge_number => &[INTEGER_RANGE],
        _ => &[],
    }
}
