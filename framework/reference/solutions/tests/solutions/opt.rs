//! The model answer of `opt` stays fit to be printed. What it does is tested in
//! `framework-compiler`, beside the passes that build on it.

use std::fs;

/// The name and the text of each file.
fn files() -> Vec<(String, String)> {
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/opt")).unwrap();
    let read = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    entries.map(Result::unwrap).map(read).collect()
}

#[test]
fn with_the_given_code_it_has_at_most_3000_lines() {
    let lines: usize = files().iter().map(|(_, text)| text.lines().count()).sum();
    assert!((1..=3000).contains(&lines), "it has {lines} lines");
}

#[test]
fn each_algorithm_names_its_source() {
    for (name, text) in files().iter().filter(|(name, _)| name != "mod.rs" && name != "edit.rs") {
        assert!(text.contains("\n//! Source: "), "{name} names no source");
    }
}

/// rustfmt closes a function to the left of its body, so a hole that reached past one would
/// hold a line that is indented less than its marker.
#[test]
fn each_marker_is_a_hole_within_one_function() {
    let indent = |line: &str| line.len() - line.trim_start().len();
    for (name, text) in files() {
        let mut hole = None;
        for line in text.lines().filter(|line| !line.is_empty()) {
            assert!(!["// solution", "// skeleton"].iter().any(|it| line.contains(it)), "{name}");
            if line.trim_start().starts_with("// hole:") {
                hole = hole.or(Some(indent(line)));
            }
            assert!(hole.is_none_or(|depth| depth > 0 && indent(line) >= depth), "{name}: {line}");
            hole = hole.filter(|_| line.trim() != "// end hole");
        }
    }
}
