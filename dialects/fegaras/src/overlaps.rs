//! Mistakes that break two rules at once, so that a checker may report either code.

use framework_syntax::{Code, Diagnostic, Source};

use crate::codes::*;

pub(crate) fn other_fair_codes(error: &Diagnostic, source: &Source) -> &'static [Code] {
    let after = source.text()[error.span.range().end..].trim_start();
    // A subroutine or a type is no variable, and it has no parts either.
    match after.chars().next().filter(|_| error.code == NOT_A_VARIABLE.name) {
        Some('[') => &[NOT_AN_ARRAY],
        Some('.') => &[NOT_A_RECORD],
        Some('#') => &[NOT_A_TUPLE],
        _ => &[],
    }
}
