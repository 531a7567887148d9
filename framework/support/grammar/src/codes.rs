//! The diagnostic codes for `.l` and `.y` files.

framework_syntax::codes! {
    /// lrlex cannot read this line of the `.l` file.
    LEXER_FILE = "lexer-file";
    /// grmtools cannot use this part of the `.y` file.
    GRAMMAR_FILE = "grammar-file";
    /// After some input, the parser has two ways to go on.
    CONFLICT = "conflict";
    /// Warning: no program can reach this rule or token.
    UNUSED_SYMBOL = "unused-symbol";
    /// Warning: only one of the lexer and the grammar has this token.
    TOKEN_MISMATCH = "token-mismatch";
}
