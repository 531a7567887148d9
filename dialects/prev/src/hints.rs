//! Hints for the syntax errors that people bring to PREV from other languages.

use framework_syntax::Stuck;

pub(crate) fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
    let hint = match (stuck.kind(-1), stuck.kind(0)) {
        ("&", "&") | ("|", "|") => "the logical operators are `&` and `|`",
        ("<", ">") => "inequality is written `!=`",
        (_, ":") if stuck.kind(1) == "=" => "assignment is written `=`",
        (",", ")") => "a `,` separates, so none comes after the last item",
        ("(", ")") if stuck.expects("none") => "the expression that does nothing is `none`",
        (_, "fun" | "var" | "typ") if !stuck.expects("IDENT") || stuck.expects("none") => {
            "declarations follow their expression, as in `x = 1 where var x: integer end`"
        }
        (_, ",") if stuck.expects("var") => "nothing stands between two declarations",
        (_, ",") if stuck.expects("where") => "a sequence goes in parentheses, as in `(a, b)`",
        (_, "IDENT") if stuck.text(0) == "do" && stuck.expects(":") => {
            "a loop's body follows a `:`"
        }
        (_, "==" | "!=" | "<" | "<=" | ">" | ">=") if stuck.expects("&") => {
            "comparisons do not chain; join two with `&`"
        }
        (_, "=") if stuck.expects("&") => "assignments do not chain, and equality is written `==`",
        (_, "=") if stuck.expects("var") => {
            "a variable starts as zero; assign to it in the expression"
        }
        (_, "" | ")") if stuck.expects("end") => {
            "every `if`, `for`, `while` and `where` needs its `end`"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
