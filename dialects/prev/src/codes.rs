//! What the PREV checker can report.

framework_syntax::codes! {
    /// A name is used where no declaration of it is in scope.
    UNDECLARED = "undeclared";
    /// A `where`, a parameter list or a record declares a name twice.
    REDECLARED = "redeclared";
    /// An operand, condition, index, argument, body or assigned value has the wrong type.
    TYPE_MISMATCH = "type-mismatch";
    /// The name of a function or type is used as a variable.
    NOT_A_VARIABLE = "not-a-variable";
    /// The name of a variable or function is used as a type.
    NOT_A_TYPE = "not-a-type";
    /// A variable or type is called.
    NOT_CALLABLE = "not-callable";
    /// A call has too many or too few arguments.
    ARGUMENT_COUNT = "argument-count";
    /// What is assigned to, or follows `@`, is not a place.
    NOT_A_PLACE = "not-a-place";
    /// What is indexed is not an array.
    NOT_AN_ARRAY = "not-an-array";
    /// What stands before `.` is not a record.
    NOT_A_RECORD = "not-a-record";
    /// What stands before `^` is not a pointer.
    NOT_A_POINTER = "not-a-pointer";
    /// A record has no field of that name.
    NO_SUCH_FIELD = "no-such-field";
    /// A cast is not from `ptr void` to a pointer type.
    BAD_CAST = "bad-cast";
    /// A type contains itself, with no pointer between.
    CYCLIC_TYPE = "cyclic-type";
    /// An array's length is not a constant, or working it out overflows or divides by zero.
    NOT_CONSTANT = "not-constant";
    /// An array's length is below 1, or a type or a function's variables are too large.
    ARRAY_SIZE = "array-size";
    /// A parameter is an array, a record or `void`.
    PARAMETER_TYPE = "parameter-type";
    /// A function's result type is an array or a record.
    ARRAY_RESULT = "array-result";
    /// An integer literal does not fit 64 bits.
    INTEGER_RANGE = "integer-range";
}
