//! What the Bern SPL checker can report. Every other mistake is found only when it is reached.

framework_syntax::codes! {
    /// An integer literal does not fit 64 bits.
    INTEGER_RANGE = "integer-range";
    /// Warning: a name is used, and the program has no `var` for it.
    UNDECLARED = "undeclared";
    /// Warning: a name is used where its `var` may not have run.
    MAYBE_UNDECLARED = "maybe-undeclared";
}
