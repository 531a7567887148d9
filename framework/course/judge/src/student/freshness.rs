//! Finds the edits that cargo would miss.
//!
//! cargo rebuilds a file only if it is newer than the last build. A file that is moved into
//! place, or unpacked from an archive, keeps its old time. So each build notes what the files
//! held, and the next one compares contents.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::{digest, files_under};

const STUDENTS_PACKAGE: &str = "compiler";

/// The digest of each source file of a repository, by its path from the root.
pub(super) struct Sources {
    folder: PathBuf,
    /// Where those of the last build are kept. The time of this file is that of the build.
    note: PathBuf,
    digests: BTreeMap<String, String>,
}

impl Sources {
    pub(super) fn read(folder: &Path, target: &Path) -> Result<Sources> {
        let mut paths = vec![PathBuf::from("build.rs")];
        for part in ["src", "support"].map(Path::new) {
            paths.extend(files_under(&folder.join(part))?.iter().map(|path| part.join(path)));
        }
        let digests = paths.iter().filter_map(|path| {
            Some((path.to_str()?.to_owned(), digest(&fs::read(folder.join(path)).ok()?)))
        });
        let note = target.join("sources.json");
        Ok(Sources { folder: folder.to_owned(), note, digests: digests.collect() })
    }

    /// The packages whose files have changed in a way that their times do not show.
    /// `has_executables` says whether there is an earlier build to be mistaken for this one.
    pub(super) fn stale_packages(&self, has_executables: bool) -> BTreeSet<String> {
        let time_of = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let noted = fs::read(&self.note).ok();
        let noted = noted.and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let Some::<BTreeMap<String, String>>(noted) = noted else {
            return has_executables.then(|| STUDENTS_PACKAGE.to_owned()).into_iter().collect();
        };
        let built_at = time_of(&self.note);
        let is_missed = |(path, now): &(&String, &String)| match noted.get(*path) {
            Some(then) => then != *now && time_of(&self.folder.join(path)) <= built_at,
            // A build script does not watch a grammar that was missing.
            None => true,
        };
        self.digests
            .iter()
            .filter(is_missed)
            .filter_map(|(path, _)| self.package_of(path))
            .collect()
    }

    /// Notes that these are the files that are being built, or have just been.
    pub(super) fn note(&self) -> Result<()> {
        fs::write(&self.note, serde_json::to_vec(&self.digests)?)
            .with_context(|| format!("cannot write {}", self.note.display()))
    }

    fn package_of(&self, path: &str) -> Option<String> {
        let Ok(vendored) = Path::new(path).strip_prefix("support") else {
            return Some(STUDENTS_PACKAGE.to_owned());
        };
        let manifest = self.folder.join("support").join(vendored.iter().next()?).join("Cargo.toml");
        let manifest: toml::Table = fs::read_to_string(manifest).ok()?.parse().ok()?;
        Some(manifest.get("package")?.get("name")?.as_str()?.to_owned())
    }
}
