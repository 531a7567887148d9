//! What a test program's comments say: its input, its hint, and what the language's
//! rules make of it.
//!
//! An annotation is a comment whose opener is followed by `~ `, as in `//~ prints "7\n"`,
//! `#~ error undeclared` or `/*~ fault division-by-zero */`. In a program in IR it is `;~ `.

use framework_compiler::is_ir_file;
use framework_runtime::{Fault, FaultKind};
use framework_syntax::{Source, closest};

const OPENERS: [&str; 3] = ["//~ ", "#~ ", "/*~ "];
const IR_OPENERS: [&str; 1] = [";~ "];
const WORDS: [&str; 9] =
    ["input", "prints", "fault", "error", "warning", "tokens", "tree", "hint", "unbounded"];

/// All the annotations of one program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotations {
    /// `input "TEXT"`: its standard input, all pieces joined.
    pub input: Vec<u8>,
    /// `prints "TEXT"`: its standard output, all pieces joined.
    pub printed: Vec<u8>,
    /// `fault KIND`: the run-time error that it stops with, on that line.
    pub fault: Option<Fault>,
    /// `error CODE`: each error, on its line.
    pub errors: Vec<Expected>,
    /// `warning CODE`: each warning, on its line.
    pub warnings: Vec<Expected>,
    /// `tokens KIND KIND ...`: the kinds of all the tokens that start on that line.
    pub tokens: Vec<Expected>,
    /// `tree TEXT`: a piece of the tree's one-line form.
    pub trees: Vec<String>,
    /// `hint TEXT`: what to tell a student who fails it.
    pub hint: Option<String>,
    /// `unbounded`: under `opt` and `regalloc` the code need only be right, whatever it costs.
    pub is_unbounded: bool,
}

/// Something that is expected on a line: that of the annotation, or with `@LINE` before the text, another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expected {
    /// The line.
    pub line: u32,
    /// The code, or the kinds.
    pub text: String,
}

impl Annotations {
    /// Reads them, or says `FILE:LINE: what is wrong`.
    pub fn read(source: &Source) -> Result<Annotations, String> {
        let mut annotations = Annotations::default();
        let openers = if is_ir_file(source.name()) { &IR_OPENERS[..] } else { &OPENERS };
        for (line, text) in (1..).zip(source.text().lines()) {
            let found =
                openers.iter().filter_map(|opener| Some((text.find(opener)?, *opener))).min();
            let Some((start, opener)) = found else { continue };
            let comment = &text[start + opener.len()..];
            let comment = comment
                .rsplit_once("*/")
                .filter(|_| opener == "/*~ ")
                .map_or(comment, |(inside, _)| inside);
            annotations
                .add(line, comment.trim())
                .map_err(|reason| format!("{}:{line}: {reason}", source.name()))?;
        }
        Ok(annotations)
    }

    fn add(&mut self, line: u32, comment: &str) -> Result<(), String> {
        let (word, rest) = comment.split_once(' ').unwrap_or((comment, ""));
        match word {
            "input" => self.input.extend(unquote(rest)?),
            "prints" => self.printed.extend(unquote(rest)?),
            "error" => self.errors.push(expected(line, rest)),
            "warning" => self.warnings.push(expected(line, rest)),
            "tokens" => self.tokens.push(expected(line, rest)),
            "tree" => self.trees.push(rest.to_owned()),
            "hint" => self.hint = Some(rest.to_owned()),
            "unbounded" => self.is_unbounded = true,
            "fault" => {
                let Expected { line, text } = expected(line, rest);
                let kind = FaultKind::from_name(&text)
                    .ok_or(format!("there is no run-time error `{text}`"))?;
                self.fault = Some(Fault { kind, line });
            }
            _ => {
                let known = closest(word, WORDS).map_or(WORDS.join("`, `"), str::to_owned);
                return Err(format!("there is no annotation `{word}`; try `{known}`"));
            }
        }
        Ok(())
    }
}

fn expected(line: u32, text: &str) -> Expected {
    let elsewhere = text.strip_prefix('@').and_then(|rest| rest.split_once(' '));
    let (line, text) =
        elsewhere.and_then(|(line, text)| Some((line.parse().ok()?, text))).unwrap_or((line, text));
    Expected { line, text: text.to_owned() }
}

/// The bytes of `"TEXT"`, in which `\n`, `\t`, `\r`, `\"`, `\\` and `\xHH` are escapes.
fn unquote(quoted: &str) -> Result<Vec<u8>, String> {
    let inside = quoted.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let mut bytes = inside.ok_or("the text must be in double quotes")?.bytes();
    let mut text = Vec::new();
    while let Some(byte) = bytes.next() {
        let escaped = || match bytes.next()? {
            b'n' => Some(b'\n'),
            b't' => Some(b'\t'),
            b'r' => Some(b'\r'),
            b'x' => {
                u8::from_str_radix(str::from_utf8(&[bytes.next()?, bytes.next()?]).ok()?, 16).ok()
            }
            other => matches!(other, b'"' | b'\\').then_some(other),
        };
        let byte = Some(byte).filter(|&byte| byte != b'\\').or_else(escaped);
        text.push(byte.ok_or(r#"the escapes are \n, \t, \r, \", \\ and \xHH"#)?);
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Annotations, String> {
        Annotations::read(&Source::new("a.mod", text))
    }

    #[test]
    fn every_kind_of_comment_can_annotate() {
        let found =
            read("x //~ prints \"a\\n\"\n#~ prints \"\\x41\"\ny /*~ error @9 syntax */\n").unwrap();
        assert_eq!(found.printed, b"a\nA");
        assert_eq!(found.errors, [Expected { line: 9, text: "syntax".into() }]);
    }

    #[test]
    fn a_misspelt_annotation_is_refused() {
        assert_eq!(
            read("\n//~ print \"a\"").unwrap_err(),
            "a.mod:2: there is no annotation `print`; try `prints`"
        );
    }
}
