//! Paths within a submission, which are text with forward slashes.

/// UTF-8 if it can be, and otherwise Latin-1, which keeps different names different.
pub(super) fn decode_name(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().map(|&it| char::from(it)).collect(), From::from)
}

/// Whether the path is of something that a tool left behind.
pub(super) fn is_litter(path: &str) -> bool {
    let mut is_in_source = false;
    path.split('/').any(|word| {
        // A compiler may well have a module called `target`.
        is_in_source |= word == "src";
        matches!(word, "__MACOSX" | ".git" | ".DS_Store" | "Thumbs.db" | "__pycache__")
            || word.starts_with("._")
            || (word == "target" && !is_in_source && path != word)
    })
}

pub(super) fn join(folder: &str, name: &str) -> String {
    [folder, name].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("/")
}
