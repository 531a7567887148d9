//! Fills the [MiniJinja](minijinja) templates in `assignments/template`.
//!
//! A value is never read as a template and never escaped, so a title or a command arrives
//! as its author wrote it. A line that holds only a `{% ... %}` tag leaves no blank line.

use anyhow::{Context, Result};
use framework_materials::embedded;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};

const FOLDER: &str = "assignments/template";

/// The template `name`, filled with `values`.
pub(crate) fn fill(name: &str, values: Value) -> Result<String> {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_keep_trailing_newline(true);
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    environment.set_loader(|name| Ok(embedded::text(&format!("{FOLDER}/{name}")).map(Into::into)));
    let filled = environment.get_template(name).and_then(|template| template.render(values));
    filled.with_context(|| format!("cannot fill {FOLDER}/{name}"))
}
