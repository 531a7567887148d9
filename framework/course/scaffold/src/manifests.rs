//! A repository's `Cargo.toml` files and its `Cargo.lock`, derived from the project's own.

use std::collections::BTreeSet;
use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use framework_materials::embedded;
use framework_repository::{Files, write_all};
use toml::{Table, Value};

/// The manifest of the crate in `folder`, which is empty or ends in a slash.
pub(crate) fn read(folder: &str) -> Result<Table> {
    Ok(embedded::required(&format!("{folder}Cargo.toml"))?.parse()?)
}

/// The crates that `manifest` cannot be built without.
pub(crate) fn dependencies(manifest: &Table) -> BTreeSet<String> {
    let listed = manifest.get("dependencies").and_then(Value::as_table).into_iter().flatten();
    listed
        .filter(|(_, entry)| entry.get("optional").is_none())
        .map(|(name, _)| name.clone())
        .collect()
}

/// The lines of the project's `[workspace.package]`.
pub(crate) fn workspace_package() -> Result<String> {
    Ok(toml::to_string(&read("")?["workspace"]["package"])?)
}

/// The lines of a `[workspace.dependencies]` table with the project's versions of `names`.
pub(crate) fn workspace_dependencies(names: &BTreeSet<String>) -> Result<String> {
    let project = read("")?;
    let line = |name: &String| match name.strip_prefix("framework-") {
        Some(short) => Ok(format!("{name} = {{ path = \"support/{short}\" }}\n")),
        None => {
            let entry = project["workspace"]["dependencies"].get(name);
            Ok(format!("{name} = {}\n", entry.context(format!("the workspace has no {name}"))?))
        }
    };
    names.iter().map(line).collect()
}

/// The project's lock file, from which cargo has dropped what `files` do not use. Without
/// cargo or its index it stays whole, and the first build drops the same.
pub(crate) fn lock_file(files: &Files) -> Result<Vec<u8>> {
    let whole = embedded::required("Cargo.lock")?;
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    let needed = files.iter().filter(|(path, _)| {
        path.ends_with("Cargo.toml") || path.ends_with("lib.rs") || path.ends_with("_main.rs")
    });
    write_all(scratch.path(), needed)?;
    let lock = scratch.path().join("Cargo.lock");
    fs::write(&lock, whole)?;
    let _ = Command::new("cargo")
        .args(["update", "--workspace", "--offline"])
        .current_dir(scratch.path())
        .stdin(Stdio::null())
        .output();
    Ok(fs::read(lock)?)
}
