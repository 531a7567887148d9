//! Hints for the syntax errors that people bring to Fegaras SPL from other languages.

use framework_syntax::Stuck;

pub(crate) fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
    let hint = match (stuck.kind(-1), stuck.kind(0)) {
        ("#", "FLOAT") => "a number and a dot make a float; put a space between, as in `t#0 .x`",
        (";", "else") => "no `;` comes before `else`; remove the one before this",
        (";", "var" | "type" | "def") => {
            "definitions come before a block's statements; move this up, or open a `{ ... }` here"
        }
        (";" | "{", "}" | "") if stuck.expects("var") => "a block needs at least one statement",
        ("}", _) if stuck.expects(";") && !stuck.expects("+") => {
            "a `;` follows every definition and statement, also after `}`"
        }
        (_, "}" | "") if stuck.expects(";") => "the last statement of a block also ends with `;`",
        (_, "/") if stuck.kind(1) == "/" => "a comment is written `/* ... */`",
        (_, "=") if stuck.expects("==") => "equality is written `==`",
        ("IDENT", ":") if stuck.kind(1) == "=" => "assignment is written `=`",
        ("if" | "while" | "for", _) => "what follows this keyword goes in parentheses",
        (_, "==" | "<>" | "<" | "<=" | ">" | ">=") if stuck.expects("&&") => {
            "comparisons do not chain; join two with `&&`"
        }
        (")", "." | "[" | "#") => "only a variable has parts; give this value to one first",
        (_, ";") if stuck.expects("=") && !stuck.expects("(") && !stuck.expects("[") => {
            "every definition needs its `=`; a variable starts with a value"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
