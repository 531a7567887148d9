//! What the LPL checker can report.

framework_syntax::codes! {
    /// A variable or a method is used where no declaration of it is in scope.
    UNDECLARED = "undeclared";
    /// Two globals, two methods, or two of one method's parameters and locals have the same name.
    REDECLARED = "redeclared";
    /// An operand, condition, index, length, argument, result, or printed or assigned value has the wrong type.
    TYPE_MISMATCH = "type-mismatch";
    /// A procedure is called where a value is needed.
    NO_VALUE = "no-value";
    /// A call has too many or too few arguments.
    ARGUMENT_COUNT = "argument-count";
    /// An `int` is indexed, or asked for its `length`.
    NOT_AN_ARRAY = "not-an-array";
    /// An integer literal does not fit 32 bits.
    INTEGER_RANGE = "integer-range";
    /// A `return` has a value outside a function, or none inside one.
    BAD_RETURN = "bad-return";
    /// Warning: a `case` repeats an earlier guard, and so is never chosen.
    REPEATED_CASE = "repeated-case";
}
