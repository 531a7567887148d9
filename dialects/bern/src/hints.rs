//! Hints for the syntax errors that people bring to Bern SPL from other languages.

use framework_syntax::Stuck;

pub(crate) fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
    let hint = match (stuck.kind(-1), stuck.kind(0)) {
        ("IDENT", "(") if stuck.text(-1) == "for" => "SPL has no `for` loop; use `while`",
        ("IDENT", "(") => "SPL has no functions to call",
        ("IDENT", "IDENT") if matches!(stuck.text(-1), "fun" | "class" | "return") => {
            "SPL has no functions and no classes"
        }
        ("IDENT", "IDENT") if matches!(stuck.text(-1), "int" | "float" | "let") => {
            "every variable is declared with `var`, and has no type"
        }
        ("IDENT", _) if stuck.text(-1) == "not" => "negation is written `!`",
        (")" | "else", "var") if stuck.expects("print") => {
            "a `var` cannot be the whole body; put it in braces"
        }
        ("+" | "-" | "*" | "/", "=") | ("+", "+") => "write it out, as in `x = x + 1`",
        (_, "=") if stuck.expects("==") => {
            "only a name can be assigned to; equality is written `==`"
        }
        ("if" | "while", _) => "the condition goes in parentheses",
        ("var", "NUMBER") => "a name starts with a letter",
        ("}" | ";" | ")", ";") if stuck.expects("print") => {
            "there is no empty statement; remove this `;`"
        }
        (_, "else") if stuck.expects("print") => {
            "no `if` is open here; a branch of several statements needs braces"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
