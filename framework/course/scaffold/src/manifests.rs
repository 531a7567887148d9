//! A repository's `Cargo.toml` files and its `Cargo.lock`, derived from the project's own.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use framework_judge::Crate;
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

/// The lines of a `[dependencies]` table with the course's `crates`, which come after the `given`.
pub(crate) fn further_crates(
    crates: &BTreeMap<String, Crate>,
    given: &BTreeSet<String>,
) -> Result<Vec<String>> {
    let line = |(name, entry): (&String, &Crate)| {
        if given.contains(name) || name == "language" {
            bail!("every repository has the crate `{name}` already; remove it from `[crates]`");
        }
        Ok(format!("{name} = {}", Value::try_from(entry)?))
    };
    crates.iter().map(line).collect()
}

/// The project's lock file, from which cargo has dropped what `files` do not use. Without
/// cargo or its index it stays whole, and the first build drops the same. But if the course
/// `adds_crates`, their versions must be fixed here, so that students and grader have the same.
pub(crate) fn lock_file(files: &Files, adds_crates: bool) -> Result<Vec<u8>> {
    let whole = embedded::required("Cargo.lock")?;
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    let needed = files.iter().filter(|(path, _)| {
        path.ends_with("Cargo.toml") || path.ends_with("lib.rs") || path.ends_with("_main.rs")
    });
    write_all(scratch.path(), needed)?;
    let lock = scratch.path().join("Cargo.lock");
    fs::write(&lock, whole)?;
    let update = |options: &[&str]| {
        let mut cargo = Command::new("cargo");
        cargo.args(["update", "--workspace"]).args(options).current_dir(scratch.path());
        cargo.stdin(Stdio::null()).output()
    };
    if !update(&["--offline"]).is_ok_and(|done| done.status.success()) && adds_crates {
        let done = update(&[]).context("`[crates]` needs cargo, which cannot be run")?;
        if !done.status.success() {
            let said = String::from_utf8_lossy(&done.stderr);
            bail!("cargo cannot find the crates of `[crates]`:\n{}", said.trim_end());
        }
    }
    Ok(fs::read(lock)?)
}
