//! Tests that are files of IR. A file holds several cases, with a line `---` between them.
//!
//! In `refused/`, the offending line ends in `; error: MESSAGE`. In `programs/`,
//! comments give the `; input:`, what it `; prints:`, its `; fault:` and its `; steps:`.

use std::path::Path;

use framework_ir::{parse, parse_verified};
use framework_runtime::Ending;
use framework_syntax::Source;

/// Each case of a folder, with the version line put before it.
fn cases(folder: &str) -> Vec<Source> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ir").join(folder);
    let mut cases = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.display().to_string();
        cases.extend(text.split("\n---\n").map(|case| Source::new(&name, format!("ir 1\n{case}"))));
    }
    assert!(!cases.is_empty());
    cases
}

/// The line and the text of the comment that starts with `key`.
fn comment<'a>(case: &'a Source, key: &str) -> Option<(u32, &'a str)> {
    let start = case.text().find(&format!("; {key}: "))?;
    Some((case.line_of(start as u32), case.text()[start + key.len() + 4..].lines().next()?))
}

#[test]
fn broken_rules_are_reported_on_their_line() {
    for case in cases("refused") {
        let error = parse_verified(&case).expect_err(case.text());
        let found = (case.line_of(error.span.start), error.message.as_str());
        assert_eq!(Some(found), comment(&case, "error"), "{}:\n{}", case.name(), case.text());
    }
}

#[test]
fn programs_behave_as_their_comments_say() {
    for case in cases("programs") {
        let text = case.text();
        let expected = |key| comment(&case, key).map(|(_, value)| value);
        let module = parse_verified(&case).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
        assert_eq!(parse(&Source::new("", module.to_string())).as_ref(), Ok(&module), "{text}");

        let (output, run) =
            crate::run(&module, expected("input").unwrap_or("").as_bytes(), 1 << 24);
        assert_eq!(output, expected("prints").unwrap_or(""), "{text}");
        let fault = match run.ending {
            Ending::Finished => None,
            Ending::Fault(fault) => Some(format!("{} at {}", fault.kind.name(), fault.line)),
            other => panic!("{other:?}\n{text}"),
        };
        assert_eq!(fault.as_deref(), expected("fault"), "{text}");
        assert!(
            expected("steps").is_none_or(|steps| steps == run.steps.to_string()),
            "{run:?}\n{text}"
        );
    }
}
