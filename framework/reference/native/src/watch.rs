//! Makes the run-time library check the calls inside a program's own code.
//!
//! By itself the library sees only the calls into it, and the return of the main function. Code
//! that breaks the calling convention among its own functions would go unnoticed.

use std::fmt::Write;

/// `assembly`, with each call of a named function put between calls of the library's
/// `runtime.before_call` and `runtime.after_call`. Every line keeps its number.
///
/// The program then crashes, and names the callee, if `%rsp` is misaligned at such a call, or if
/// the callee returns with a register changed that it must preserve.
pub fn with_watched_calls(assembly: &str) -> String {
    let mut text = String::with_capacity(assembly.len());
    for line in assembly.lines() {
        // A numeric label may be defined many times, as it would be inside a macro.
        let _ = match callee_in(line) {
            Some(callee) => writeln!(
                text,
                "\tcall runtime.before_call; 90210: call {callee}; call runtime.after_call; \
                 .pushsection program_calls, \"a\"; .long 90210b; .asciz \"{callee}\"; .popsection"
            ),
            None => writeln!(text, "{line}"),
        };
    }
    text
}

/// The symbol that `line` calls. The library checks the calls into it by itself, and a local
/// label is not a function of the IR.
fn callee_in(line: &str) -> Option<&str> {
    let mut words = line.split('#').next()?.split_whitespace();
    let (Some("call" | "callq"), Some(callee), None) = (words.next(), words.next(), words.next())
    else {
        return None;
    };
    let is_symbol = callee.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && callee.chars().all(|c| c.is_ascii_alphanumeric() || "_.$".contains(c));
    (is_symbol && !callee.starts_with("runtime.")).then_some(callee)
}
