//! What the Tally checker can report.

framework_syntax::codes! {
    /// A name is used where no `let` of it is in scope.
    UNDECLARED = "undeclared";
    /// A block has two `let`s of one name.
    REDECLARED = "redeclared";
    /// A number does not fit 64 bits with a sign.
    INTEGER_RANGE = "integer-range";
}
