//! Hints for the syntax errors that people bring to LPL from other languages.

use framework_syntax::Stuck;

pub(crate) fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
    let hint = match (stuck.kind(-1), stuck.kind(0)) {
        (_, "STRING") => "LPL has no strings; print each character with `printch`",
        (_, "readint") => "`readint` is reserved, but LPL has no input",
        (_, "!") if stuck.kind(1) == "=" => "there is no `!=`; write `!(a == b)`",
        (_, "=") if stuck.kind(-2) == "int" || (stuck.kind(-2), stuck.kind(-3)) == ("]", "[") => {
            "a declaration has no initial value; assign it in a statement"
        }
        (_, "=") if stuck.expects("==") => "equality is written `==`",
        ("IDENT", ",") if stuck.kind(-2) == "int" => "declare one variable at a time",
        (_, "int") if stuck.expects("while") => {
            "declarations come first in the program or a method, before any statement"
        }
        _ if stuck.expects("else") => {
            "every `if` has an `else`; write `else {}` if it does nothing"
        }
        ("IDENT", ";") if stuck.text(-1) == "break" => {
            "there is no `break`: a case never falls through to the next"
        }
        (_, "}") if stuck.expects("default") => "a `switch` ends with a `default`",
        _ if stuck.expects("default") => "a case is one statement; put several in braces",
        ("-", _) if stuck.expects("NUMBER") && !stuck.expects("IDENT") => {
            "a sign goes only before digits; negate anything else as in `0 - x`"
        }
        (
            "NUMBER" | "IDENT" | ")" | "]" | "length",
            "+" | "-" | "*" | "/" | "<" | "<=" | "==" | "&&" | "||",
        ) if !stuck.expects("=") => {
            "an expression has one operator and there is no precedence; add parentheses"
        }
        (")", "[" | ".") => {
            "only a variable can be indexed or have a length; assign this to one first"
        }
        ("[", "NUMBER" | "IDENT") if stuck.expects("]") => {
            "only the first brackets after `new int` hold a length"
        }
        (_, "fun" | "proc") if stuck.expects("end") => "methods come after the program's `end`",
        ("if" | "while" | "switch", _) => "the expression goes in parentheses",
        _ => return None,
    };
    Some(hint.to_owned())
}
