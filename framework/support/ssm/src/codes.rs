//! The errors that the assembler reports.

framework_syntax::codes! {
    /// A line is not a label, an instruction, a directive or a literal.
    SYNTAX = "assembly-syntax";
    /// The profile has no instruction, directive or system call of this name.
    UNKNOWN_NAME = "unknown-name";
    /// An operand is missing, unwanted, of the wrong kind or out of range.
    BAD_OPERAND = "bad-operand";
    /// A label is used but not defined.
    UNDEFINED_LABEL = "undefined-label";
    /// A label is defined twice.
    DUPLICATE_LABEL = "duplicate-label";
    /// Code and data do not fit the machine's memory.
    TOO_LARGE = "too-large";
}
