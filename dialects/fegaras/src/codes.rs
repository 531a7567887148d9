//! What the Fegaras SPL checker can report.

framework_syntax::codes! {
    /// A name is used where no definition of it is in scope.
    UNDECLARED = "undeclared";
    /// A scope defines a name twice, or a record has two fields of one name.
    REDECLARED = "redeclared";
    /// An operand, condition, index, argument, result or assigned value has the wrong type.
    TYPE_MISMATCH = "type-mismatch";
    /// The name of a subroutine or type is used as a variable.
    NOT_A_VARIABLE = "not-a-variable";
    /// The name of a variable or subroutine is used as a type.
    NOT_A_TYPE = "not-a-type";
    /// A variable or type is called.
    NOT_CALLABLE = "not-callable";
    /// A procedure is called where a value is needed.
    NO_VALUE = "no-value";
    /// A function is called as a statement.
    UNUSED_RESULT = "unused-result";
    /// A call has too many or too few arguments.
    ARGUMENT_COUNT = "argument-count";
    /// What is indexed is not an array.
    NOT_AN_ARRAY = "not-an-array";
    /// What stands before `.` is not a record.
    NOT_A_RECORD = "not-a-record";
    /// What stands before `#` is not a tuple.
    NOT_A_TUPLE = "not-a-tuple";
    /// A record has no field of that name, or a tuple no component at that position.
    NO_SUCH_FIELD = "no-such-field";
    /// A type's name stands for itself, with no array, record or tuple between.
    CYCLIC_TYPE = "cyclic-type";
    /// An integer literal is above 2147483647.
    INTEGER_RANGE = "integer-range";
    /// A name, float or string has more than 255 characters.
    TOO_LONG = "too-long";
    /// An `exit` is in no loop of its own subroutine.
    BAD_EXIT = "bad-exit";
    /// A `return` is in the main program, has a value in a procedure, or has none in a function.
    BAD_RETURN = "bad-return";
    /// Warning: a function can reach its end, which is a run-time error.
    MISSING_RETURN = "missing-return";
    /// Warning: a type that nothing uses mentions a name that is not defined.
    UNUSED_BROKEN_TYPE = "unused-broken-type";
}
