//! Mistakes that break two rules at once, so that a checker may report either code.

use framework_syntax::{Code, Diagnostic, Source};

use crate::codes::*;

pub(crate) fn other_fair_codes(error: &Diagnostic, source: &Source) -> &'static [Code] {
    let before = source.text()[..error.span.range().start].trim_end();
    let after = source.text()[error.span.range().end..].trim_start();
    let is_arithmetic = |letter: char| {
        letter.is_ascii_digit() || letter.is_whitespace() || "+-*/%()".contains(letter)
    };
    let is_in_length = before.trim_end_matches(is_arithmetic).strip_suffix('[');
    let is_in_length = is_in_length.is_some_and(|it| it.trim_end().ends_with("arr"));
    match error.code.as_str() {
        // `arr[n]` and `arr[true]`: a checker may check the length before it evaluates it.
        code if code == NOT_CONSTANT.name
            && !source.slice(error.span).chars().all(is_arithmetic) =>
        {
            &[UNDECLARED, NOT_A_VARIABLE, TYPE_MISMATCH]
        }
        // `arr[9223372036854775808]`
        code if code == INTEGER_RANGE.name && is_in_length => &[NOT_CONSTANT, ARRAY_SIZE],
        // A function or a type is no variable, and it has no parts and no place either.
        code if code == NOT_A_VARIABLE.name => match after.chars().next() {
            Some('[') => &[NOT_AN_ARRAY],
            Some('.') => &[NOT_A_RECORD],
            Some('^') => &[NOT_A_POINTER],
            Some('=') if !after.starts_with("==") => &[NOT_A_PLACE],
            _ if before.ends_with('@') => &[NOT_A_PLACE],
            _ => &[],
        },
        _ => &[],
    }
}
