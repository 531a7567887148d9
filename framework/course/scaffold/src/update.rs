//! Brings a handed-out repository up to date without losing an edit.
//!
//! A file is replaced or removed only if it is still as it was handed out, or after it has
//! been copied aside. Every write is a rename, and the record is written last, so an
//! update that is interrupted can simply be run again.

use std::fmt;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Component, Path};

use anyhow::{Context, Result, bail};
use framework_judge::{Assignment, Course, digest};
use framework_materials::revised;
use framework_pipeline::Stage;
use framework_repository::Record;

use crate::generate::generate;

/// Where a file waits, unseen by git, until it is whole.
const UNFINISHED: &str = ".framework/progress/unfinished";

/// What an update did to one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// It is new, or was missing.
    Added(String),
    /// It had not been edited, and has a new version.
    Replaced(String),
    /// It had not been edited, and is handed out no more.
    Removed(String),
    /// It is the student's to edit, and they have. The new version is at the second path.
    Kept(String, String),
    /// It is not the student's to edit, but they have. Their version is at the second path.
    SetAside(String, String),
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Change::Added(path) => write!(formatter, "added     {path}"),
            Change::Replaced(path) => write!(formatter, "replaced  {path}"),
            Change::Removed(path) => write!(formatter, "removed   {path}"),
            Change::Kept(path, new) => {
                write!(formatter, "kept      {path}, which was edited; the new version is {new}")
            }
            Change::SetAside(path, old) => {
                write!(formatter, "replaced  {path}, which was edited; that version is {old}")
            }
        }
    }
}

/// Updates `assignment` to this release and `course`, and adds `stages` and the course's stages.
pub fn update(
    assignment: &Assignment,
    stages: &[Stage],
    course: Option<&Course>,
) -> Result<Vec<Change>> {
    let folder = Folder(&assignment.folder);
    let old = Record::parse(folder.read(Record::PATH)?.as_deref())?;
    let listed = course.and_then(|course| course.stages.as_ref()).filter(|_| stages.is_empty());
    let added = listed.map_or(stages, |listed| listed.get_ref());
    let assignment = revised(assignment, [&assignment.settings.stages, added].concat(), course)?;
    let files = generate(&assignment, course, old.edition)?;
    let new = Record::of(&files, old.edition);

    let mut changes = Vec::new();
    for (path, contents) in &files {
        let (handed_out, is_students) =
            (old.files.get(path), assignment.is_editable(path.as_ref()));
        let is_news = handed_out != new.files.get(path);
        let change = match folder.read(path)? {
            Some(present) if present == *contents => continue,
            // A student may take a skeleton's file away, as they may rewrite it.
            None if is_students && handed_out.is_some() => continue,
            None => Change::Added(path.clone()),
            Some(present) if handed_out == Some(&digest(&present)) => {
                Change::Replaced(path.clone())
            }
            Some(_) if !is_news => continue,
            Some(_) if is_students => {
                changes.push(Change::Kept(path.clone(), folder.put_beside(path, "new", contents)?));
                continue;
            }
            Some(edited) => {
                Change::SetAside(path.clone(), folder.put_beside(path, "old", &edited)?)
            }
        };
        folder.write(path, contents)?;
        changes.push(change);
    }
    // The student's other files may still declare a module that the skeleton has dropped.
    let dropped = old.files.iter().filter(|(path, _)| !files.contains_key(*path));
    for (path, handed_out) in dropped.filter(|(path, _)| !assignment.is_editable(path.as_ref())) {
        if folder.read(path)?.is_some_and(|present| digest(&present) == *handed_out) {
            fs::remove_file(folder.0.join(path)).context(format!("cannot remove {path}"))?;
            changes.push(Change::Removed(path.clone()));
        }
    }
    folder.write(Record::PATH, new.to_toml().as_bytes())?;
    Ok(changes)
}

/// A repository on disk. It may be a student's, so no path is followed out of it.
struct Folder<'a>(&'a Path);

impl Folder<'_> {
    fn refuse_way_out(&self, path: &str) -> Result<()> {
        let is_plain =
            Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        let mut steps = Path::new(path).ancestors().filter(|step| *step != Path::new(""));
        if !is_plain || steps.any(|step| self.0.join(step).is_symlink()) {
            bail!("{path} is behind a link or outside the repository, so it is not updated");
        }
        Ok(())
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        self.refuse_way_out(path)?;
        match fs::read(self.0.join(path)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            contents => contents.map(Some).context(format!("cannot read {path}")),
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

    /// Writes `contents` to `PATH.SUFFIX`, or with a number if that holds something else.
    fn put_beside(&self, path: &str, suffix: &str, contents: &[u8]) -> Result<String> {
        let (mut beside, mut number) = (format!("{path}.{suffix}"), 1);
        while self.read(&beside)?.is_some_and(|present| present != contents) {
            number += 1;
            beside = format!("{path}.{suffix}{number}");
        }
        self.write(&beside, contents)?;
        Ok(beside)
    }
}
