//! The codes of the errors in IR text.

framework_syntax::codes! {
    /// The text is not in the IR's text form.
    MALFORMED = "malformed-ir";
    /// The IR breaks one of the verifier's rules.
    INVALID = "invalid-ir";
}
