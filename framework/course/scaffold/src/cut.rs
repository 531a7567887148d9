//! Cuts a reference solution into a skeleton, or into a clean solution, by its marker comments.
//!
//! Markers that do not pair up are an error, since a guess could hand out an answer. So is a
//! pair in Rust that neither lies within one function's body nor encloses whole items: the
//! skeleton's functions would then not be the solution's.

use std::ops::Range;

use anyhow::{Result, bail};
use framework_repository::Edition;

use crate::items::RustFile;

/// Where a line is.
enum Region<'a> {
    Given,
    Solution,
    /// With the hole's indentation and the lines of its instruction.
    Hole(&'a str, Vec<&'a str>),
}

/// The `edition` of the file at `path`.
pub(crate) fn cut(path: &str, text: &str, edition: Edition) -> Result<String> {
    let is_skeleton = edition == Edition::Skeleton;
    let (mut kept, mut region) = (Vec::new(), Region::Given);
    let (mut pairs, mut opened) = (Vec::new(), 0);
    for (number, line) in (1..).zip(text.lines()) {
        let (indent, marker) = line.split_at(line.len() - line.trim_start().len());
        let marker = marker.trim_end();
        let instruction = marker.strip_prefix("// hole:").map(str::trim);
        let only_in_skeleton = marker.strip_prefix("// skeleton:");
        let was_given = matches!(region, Region::Given);
        match (&mut region, marker, instruction, only_in_skeleton) {
            (_, _, _, Some(code)) if is_skeleton => {
                kept.push(format!("{indent}{}", code.strip_prefix(' ').unwrap_or(code)));
            }
            (_, _, _, Some(_)) => {}
            (Region::Given, _, Some(first), _) => region = Region::Hole(indent, vec![first]),
            (Region::Hole(_, lines), _, Some(next), _) => lines.push(next),
            (Region::Hole(indent, lines), "// end hole", ..) => {
                let hole = hole(path, lines).into_iter().filter(|_| is_skeleton);
                kept.extend(hole.map(|line| format!("{indent}{line}")));
                region = Region::Given;
            }
            (Region::Given, "// solution", ..) => region = Region::Solution,
            (Region::Solution, "// end solution", ..) => region = Region::Given,
            (_, "// solution" | "// end solution" | "// end hole", ..) | (_, _, Some(_), _) => {
                bail!("{path}:{number}: this marker is out of place")
            }
            (Region::Hole(..) | Region::Solution, ..) if is_skeleton => {}
            _ => kept.push(line.to_owned()),
        }
        match (was_given, matches!(region, Region::Given)) {
            (true, false) => opened = number,
            (false, true) => pairs.push(opened..number),
            _ => {}
        }
    }
    if !matches!(region, Region::Given) {
        bail!("{path}: a marker is never closed");
    }
    if path.ends_with(".rs") && !pairs.is_empty() {
        refuse_crossings(path, text, &pairs)?;
    }
    Ok(tidy(&kept))
}

/// Each of `pairs` goes from the line of an opening marker to that of its closing one.
fn refuse_crossings(path: &str, text: &str, pairs: &[Range<usize>]) -> Result<()> {
    let lines = |span: proc_macro2::Span| span.start().line..span.end().line;
    let encloses = |outer: &Range<usize>, inner: &Range<usize>| {
        outer.start < inner.start && inner.end < outer.end
    };
    for piece in RustFile::parse(path, text)?.pieces() {
        let (item, body) = (lines(piece.whole.span()), piece.body.map(lines));
        for pair in pairs {
            let is_apart = pair.end < item.start || item.end < pair.start;
            let is_inside = body.as_ref().is_some_and(|body| encloses(body, pair));
            if !(is_apart || is_inside || encloses(pair, &item)) {
                bail!(
                    "{path}:{}: these markers cut through the item on line {}; keep them within \
                     one function's body, or around whole items",
                    pair.start,
                    item.start
                );
            }
        }
    }
    Ok(())
}

/// What stands in a hole's place.
fn hole(path: &str, instruction: &[&str]) -> Vec<String> {
    let comment = |(index, line)| format!("// {}{line}", if index == 0 { "TODO: " } else { "" });
    let mut lines: Vec<String> = instruction.iter().enumerate().map(comment).collect();
    if path.ends_with(".rs") {
        let whole = instruction.join(" ");
        let sentence = whole.split(". ").next().unwrap_or_default().trim_end_matches('.');
        lines.push(format!("todo!({:?})", sentence.replace('{', "{{").replace('}', "}}")));
    }
    lines
}

/// The lines without the blank ones that a cut leaves doubled, or at the edge of a block.
fn tidy(lines: &[String]) -> String {
    let mut text = String::new();
    for (index, line) in lines.iter().map(|line| line.trim_end_matches('\r')).enumerate() {
        let next = lines.get(index + 1).map_or("", |next| next.trim());
        let is_at_edge = text.is_empty() || text.ends_with("{\n") || ["", "}"].contains(&next);
        match line.trim() {
            "" if is_at_edge => {}
            "" => text.push('\n'),
            _ => text.extend([line, "\n"]),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use framework_materials::embedded;

    use super::*;

    const REFERENCE: &str = "\
fn f() {
    // skeleton: example();
    // hole: Return {1}. It is
    // hole: easy.
    one()
    // end hole
}

// solution
fn one() {}
// end solution
";

    #[test]
    fn a_skeleton_has_the_instruction_and_no_answer() {
        let skeleton = "fn f() {\n    example();\n    // TODO: Return {1}. It is\n    // easy.\n    \
                        todo!(\"Return {{1}}\")\n}\n";
        assert_eq!(cut("a.rs", REFERENCE, Edition::Skeleton).unwrap(), skeleton);
    }

    #[test]
    fn a_solution_has_no_markers() {
        let solution = "fn f() {\n    one()\n}\n\nfn one() {}\n";
        assert_eq!(cut("a.rs", REFERENCE, Edition::Solution).unwrap(), solution);
    }

    #[test]
    fn markers_stay_within_a_body_or_enclose_whole_items() {
        // `<` and `>` stand for the two markers.
        let cut = |text: &str| {
            let text = text.replace('<', "\n// solution\n").replace('>', "\n// end solution\n");
            cut("a.rs", &text, Edition::Skeleton)
        };
        for text in ["fn f() { a(); <b();> }", "<fn f() {} struct S;>", "impl S { <fn f() {}> }"] {
            assert!(cut(text).is_ok(), "{text}");
        }
        for text in [
            "fn f() { <a() } fn g() { b()> }",
            "impl S { fn f() { <a() } fn g() {> } }",
            "fn f(<a: A>) {}",
            "/// Its text.<fn f() {}>",
            "const PASSES: &[Pass] = &[a, <b>];",
        ] {
            assert!(cut(text).unwrap_err().to_string().contains("cut through"), "{text}");
        }
    }

    #[test]
    fn every_solution_can_be_cut() {
        let mut mistakes = Vec::new();
        for folder in ["dialects", "framework/reference/solutions"] {
            let files = embedded::under(folder).map(|(file, _)| format!("{folder}/{file}"));
            let sources: Vec<String> = files.filter(|path| path.ends_with(".rs")).collect();
            assert!(!sources.is_empty(), "{folder} has no Rust");
            for path in sources {
                let cut = cut(&path, embedded::required(&path).unwrap(), Edition::Skeleton);
                mistakes.extend(cut.err().map(|mistake| mistake.to_string()));
            }
        }
        assert!(mistakes.is_empty(), "{mistakes:#?}");
    }

    #[test]
    fn markers_must_pair_up() {
        for text in ["// solution\n", "// end hole\n", "// solution\n// hole: x\n// end solution\n"]
        {
            assert!(cut("a.rs", text, Edition::Skeleton).is_err(), "{text}");
        }
    }
}
