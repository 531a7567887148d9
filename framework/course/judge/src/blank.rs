//! Takes a test's name and annotations away before a student's compiler sees it.
//!
//! They say what the answer is. Even a blanked comment would mark the line of an error,
//! so the whole comment goes. Only the lexer, whose job it is to skip comments, keeps
//! their brackets. No token moves, and the reference lexer is asked to make sure of it.

use framework_compiler::is_ir_file;
use framework_pipeline::{Language, Stage};
use framework_syntax::Source;

/// Each kind of annotation: its opener, its closer, and the plain opener.
const COMMENTS: [(&str, Option<&str>, &str); 3] =
    [("//~ ", None, "//"), ("#~ ", None, "#"), ("/*~ ", Some("*/"), "/*")];

/// `source` as the student's `stage` is to see it.
pub(crate) fn anonymous(language: &dyn Language, source: &Source, stage: Stage) -> Source {
    if is_ir_file(source.name()) {
        // Printing the module leaves out every comment.
        let text = framework_ir::parse_verified(source).map(|module| module.to_string());
        return Source::new("program.ir", text.unwrap_or_else(|_| source.text().to_owned()));
    }
    let name = format!("program.{}", language.info().extension);
    let join = |lines: &[String]| {
        let text = lines.join("\n");
        // Only decoding tells a source that its file was in a code page.
        let decoded = Source::decode(&name, &source.bytes_of(&text)).ok();
        decoded.filter(|decoded| decoded.text() == text).unwrap_or_else(|| Source::new(&name, text))
    };
    let mut lines: Vec<String> = source.text().split('\n').map(str::to_owned).collect();
    let blanked: Vec<String> = lines.iter().map(|line| blank(line, stage)).collect();
    if blanked == lines {
        return join(&lines);
    }
    let original = tokens(language, source);
    let is_faithful = |lines: &[String]| tokens(language, &join(lines)) == original;
    if is_faithful(&blanked) {
        return join(&blanked);
    }
    // Something that looks like an annotation is not one, as in a string.
    for (index, mut line) in blanked.into_iter().enumerate() {
        if line != lines[index] {
            std::mem::swap(&mut lines[index], &mut line);
            if !is_faithful(&lines) {
                lines[index] = line;
            }
        }
    }
    join(&lines)
}

fn blank(line: &str, stage: Stage) -> String {
    let found = COMMENTS.iter().filter_map(|comment| Some((line.find(comment.0)?, comment))).min();
    let Some((start, &(_, closer, opener))) = found else { return line.to_owned() };
    let (before, comment) = line.split_at(start);
    let (inside, after) = match closer.map(|closer| comment.split_once(closer)) {
        None => (comment, ""),
        Some(Some(parts)) => parts,
        Some(None) => return format!("{before}{opener}"),
    };
    let closer = closer.unwrap_or("");
    let kept = if after.trim().is_empty() { 0 } else { inside.chars().count() + closer.len() };
    if stage == Stage::Lexer {
        let spaces = " ".repeat(kept.saturating_sub(opener.len() + closer.len()).max(1));
        format!("{before}{opener}{spaces}{closer}{after}").trim_end_matches(' ').to_owned()
    } else {
        format!("{before}{}{after}", " ".repeat(kept)).trim_end().to_owned()
    }
}

/// The tokens with their places, or the place of the error.
fn tokens(language: &dyn Language, source: &Source) -> Result<Option<String>, String> {
    let outcome = language.tokenize(source);
    match outcome.first_error() {
        Some(error) => Err(source.position(error.span.start).to_string()),
        None => Ok(outcome.artifact.map(|tokens| tokens.display(source))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_trace_of_an_annotation_is_left() {
        assert_eq!(blank("x := y //~ error undeclared", Stage::Checker), "x := y");
        assert_eq!(blank("x /*~ error é */ y", Stage::Checker), "x                y");
    }

    #[test]
    fn the_lexer_still_has_a_comment_to_skip() {
        assert_eq!(blank("x #~ tokens IDENT", Stage::Lexer), "x #");
        assert_eq!(blank("x /*~ tokens IDENT */", Stage::Lexer), "x /* */");
        assert_eq!(blank("/*~ hint */ x", Stage::Lexer), "/*       */ x");
    }
}
