//! A repository on disk. It may be a student's, so no path is followed out of it.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Component, Path};

use anyhow::{Context, Result, bail};
use framework_judge::{digest, files_under};
use framework_repository::{Digests, Record};

/// Where a file waits, unseen by git, until it is whole.
const UNFINISHED: &str = ".framework/progress/unfinished";

/// A change to one file, which happens wholly or not at all.
pub(super) enum Step {
    Write(String, Vec<u8>),
    Remove(String),
}

pub(super) struct Folder<'a>(pub(super) &'a Path);

impl Folder<'_> {
    pub(super) fn record(&self) -> Result<Record> {
        Record::parse(self.read(Record::PATH)?.as_deref())
    }

    pub(super) fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        self.refuse_way_out(path)?;
        match fs::read(self.0.join(path)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            contents => contents.map(Some).context(format!("cannot read {path}")),
        }
    }

    /// The digests of the `known` files that exist. Any other file at or under one of `places`
    /// is listed with an empty digest, unless it is hidden, as an editor's files are.
    pub(super) fn survey<'a>(
        &self,
        places: &[impl AsRef<str>],
        known: impl IntoIterator<Item = &'a String>,
    ) -> Result<Digests> {
        let mut found = Digests::new();
        for place in places.iter().map(AsRef::as_ref) {
            if self.0.join(place).is_dir() {
                for file in files_under(&self.0.join(place))? {
                    let path = format!("{place}/{}", file.display()).replace('\\', "/");
                    found.insert(path, String::new());
                }
            } else if self.0.join(place).exists() {
                found.insert(place.to_owned(), String::new());
            }
        }
        for path in known {
            found.extend(self.read(path)?.map(|contents| (path.clone(), digest(&contents))));
        }
        Ok(found)
    }

    pub(super) fn take(&self, step: &Step) -> Result<()> {
        match step {
            Step::Write(path, contents) => self.write(path, contents),
            Step::Remove(path) => self.remove(path),
        }
    }

    fn write(&self, path: &str, contents: &[u8]) -> Result<()> {
        self.refuse_way_out(UNFINISHED)?;
        let (unfinished, target) = (self.0.join(UNFINISHED), self.0.join(path));
        let write = || {
            for file in [&unfinished, &target] {
                fs::create_dir_all(file.parent().unwrap_or(self.0))?;
            }
            let mut file = fs::File::create(&unfinished)?;
            file.write_all(contents)?;
            file.sync_all()?;
            fs::rename(&unfinished, &target)
        };
        write().with_context(|| format!("cannot write {path}"))
    }

    /// Removes the file, and its folder if that is then empty.
    fn remove(&self, path: &str) -> Result<()> {
        let file = self.0.join(path);
        fs::remove_file(&file).with_context(|| format!("cannot remove {path}"))?;
        let _ = file.parent().map(fs::remove_dir);
        Ok(())
    }

    fn refuse_way_out(&self, path: &str) -> Result<()> {
        let is_plain =
            Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        let mut steps = Path::new(path).ancestors().filter(|step| *step != Path::new(""));
        if !is_plain || steps.any(|step| self.0.join(step).is_symlink()) {
            bail!("{path} is behind a link or outside the repository, so it is not updated");
        }
        Ok(())
    }
}
