//! What the SnuPL/1 checker can report.

framework_syntax::codes! {
    /// A name is used where no declaration of it is in scope.
    UNDECLARED = "undeclared";
    /// A scope declares a name twice, or a global has a predefined name.
    REDECLARED = "redeclared";
    /// The name after `end` is not that of the module or subroutine.
    CLOSING_NAME = "closing-name";
    /// An operand, condition, index, argument, result or assigned value has the wrong type.
    TYPE_MISMATCH = "type-mismatch";
    /// A subroutine's name is used as a variable.
    NOT_A_VARIABLE = "not-a-variable";
    /// A variable is called.
    NOT_CALLABLE = "not-callable";
    /// A procedure is called where a value is needed.
    NO_VALUE = "no-value";
    /// A call has too many or too few arguments.
    ARGUMENT_COUNT = "argument-count";
    /// A variable has more indices than dimensions.
    NOT_AN_ARRAY = "not-an-array";
    /// A variable that is not a parameter has a dimension without a size.
    OPEN_ARRAY = "open-array";
    /// A dimension has the size 0, or an array or a scope's variables are too large.
    ARRAY_SIZE = "array-size";
    /// A function's result type is an array.
    ARRAY_RESULT = "array-result";
    /// An integer literal does not fit 32 bits.
    INTEGER_RANGE = "integer-range";
    /// A `return` has a value outside a function, or none inside one.
    BAD_RETURN = "bad-return";
    /// Warning: a function can reach its end, and then returns zero.
    MISSING_RETURN = "missing-return";
}
