//! Fills the `{{name}}` blanks of the files in `assignments/template`.

use anyhow::Result;
use framework_materials::embedded;

/// The template `name` with its blanks filled. A value is never searched for more blanks.
pub(crate) fn fill(name: &str, values: &[(&str, &str)]) -> Result<String> {
    let mut pieces = embedded::required(&format!("assignments/template/{name}"))?.split("{{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let filled = piece.split_once("}}").and_then(|(blank, rest)| {
            Some([values.iter().find(|(name, _)| *name == blank)?.1, rest])
        });
        text.extend(filled.unwrap_or(["{{", piece]));
    }
    Ok(text)
}
