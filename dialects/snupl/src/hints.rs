//! Hints for the syntax errors that people bring to SnuPL/1 from other languages.

use framework_syntax::Stuck;

pub(crate) fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
    let hint = match (stuck.kind(-1), stuck.kind(0)) {
        ("IDENT", "IDENT") if stuck.text(-1) == "for" => {
            "SnuPL/1 has no `for` loop; use `while (...) do ... end`"
        }
        (_, "=") if stuck.expects(":=") => "assignment is written `:=`",
        ("IDENT", ";" | "end" | "else") if stuck.expects(":=") => {
            return Some(format!("a call needs its parentheses, as in `{}()`", stuck.text(-1)));
        }
        (";", "end" | "else" | ")" | ";") => {
            "a `;` separates, so none comes after the last item; remove the one before this"
        }
        (_, "!") if stuck.kind(1) == "=" => "inequality is written `#`",
        ("<", ">") => "inequality is written `#`",
        ("=", "=") => "equality is written with one `=`",
        ("if" | "while", _) => "the condition goes in parentheses",
        (_, "+" | "-") if stuck.expects("NUMBER") => {
            "a sign can only start an expression; put this one in parentheses"
        }
        (_, "=" | "#" | "<" | "<=" | ">" | ">=") if stuck.expects("&&") => {
            "comparisons do not chain, and `&&` and `||` bind more tightly; put each comparison in parentheses"
        }
        (";", "var") if stuck.expects("IDENT") && stuck.expects("begin") => {
            "one `var` covers all of a scope's declarations"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
