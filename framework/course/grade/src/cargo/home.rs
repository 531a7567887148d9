//! A cargo home for one lock file, filled from ours so that nothing is downloaded twice.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use serde::Deserialize;
use walkdir::WalkDir;

/// The settings that say where crates come from. Others could change a build, or hold a token.
const SETTINGS: [&str; 1] = ["source"];

#[derive(Deserialize)]
struct LockFile {
    #[serde(default)]
    package: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    source: Option<String>,
}

pub(super) fn make(home: &Path, lock_file: &str) -> Result<()> {
    fs::create_dir_all(home)?;
    let ours = env::var_os("CARGO_HOME").map(PathBuf::from);
    let Some(ours) = ours.or_else(|| Some(env::home_dir()?.join(".cargo"))) else { return Ok(()) };

    let text =
        ["config.toml", "config"].iter().find_map(|it| fs::read_to_string(ours.join(it)).ok());
    let mut settings: toml::Table = text.and_then(|text| text.parse().ok()).unwrap_or_default();
    settings.retain(|key, _| SETTINGS.contains(&key));
    fs::write(home.join("config.toml"), settings.to_string())?;

    let LockFile { package } = toml::from_str(lock_file).context("cannot read Cargo.lock")?;
    // A crate's archive, its entry in an index, and the index's own settings.
    let mut wanted = BTreeSet::from(["config.json".to_owned()]);
    for Package { name, version, .. } in package.iter().filter(|it| it.source.is_some()) {
        wanted.extend([format!("{name}-{version}.crate"), name.to_lowercase()]);
    }
    let folders =
        ["registry/index", "registry/cache"].map(|folder| WalkDir::new(ours.join(folder)));
    for entry in folders.into_iter().flatten().flatten().filter(|it| it.file_type().is_file()) {
        if entry.file_name().to_str().is_some_and(|name| wanted.contains(name)) {
            let copy = home.join(entry.path().strip_prefix(&ours)?);
            fs::create_dir_all(copy.parent().unwrap_or(home))?;
            // Written anew, so that its mode is not that of a private home.
            fs::write(copy, fs::read(entry.path())?)?;
        }
    }
    Ok(())
}
