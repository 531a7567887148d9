//! The diagnostic codes that every language has.

crate::codes! {
    /// No token starts at this character, or the token that does is malformed.
    INVALID_TOKEN = "invalid-token";
    /// The grammar does not allow this token here.
    SYNTAX = "syntax";
    /// The program is nested more deeply than the compiler's limit.
    TOO_DEEP = "too-deep";
    /// Warning: there is text after the end of the program.
    TRAILING_TEXT = "trailing-text";
}
