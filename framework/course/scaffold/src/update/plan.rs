//! Works out the steps of an update.
//!
//! A given file is replaced or removed only if it is still as it was handed out, or after it
//! has been copied aside. The files that students edit go by stages: a stage that nobody has
//! touched is replaced whole, and any other is kept whole.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use framework_judge::digest;
use framework_repository::{Digests, Files, Record, StageFiles, digests};

use super::change::Change;
use super::folder::{Folder, Step};

pub(super) struct Plan<'a> {
    folder: &'a Folder<'a>,
    /// The record as it is on disk after the steps so far.
    old: Record,
    /// The record after the last step.
    new: Record,
    pub(super) steps: Vec<Step>,
    pub(super) changes: Vec<Change>,
}

impl<'a> Plan<'a> {
    /// How `folder`, whose record is `old`, comes to hold `files`.
    pub(super) fn new(
        folder: &'a Folder<'a>,
        old: Record,
        files: &Files,
        stages: &[StageFiles],
    ) -> Result<Plan<'a>> {
        let new = Record::of(files, old.edition);
        let mut plan = Plan { folder, old, new, steps: Vec::new(), changes: Vec::new() };
        let paths: BTreeSet<String> = files.keys().chain(plan.old.files.keys()).cloned().collect();
        for path in paths.iter().filter(|path| !stages.iter().any(|stage| stage.holds(path))) {
            plan.given_file(path, files.get(path))?;
        }
        for &stage in stages {
            plan.stage(stage, &stage.select(files))?;
        }
        plan.write_record(plan.new.to_toml());
        Ok(plan)
    }

    /// `contents` are `None` for a file that is handed out no more.
    fn given_file(&mut self, path: &str, contents: Option<&Vec<u8>>) -> Result<()> {
        let (present, handed_out) = (self.folder.read(path)?, self.old.files.get(path));
        let is_untouched = present.as_deref().map(digest).as_ref() == handed_out;
        let is_news = handed_out != self.new.files.get(path);
        match (present, contents) {
            (present, _) if present.as_ref() == contents => {}
            (None, Some(contents)) => self.write(path, contents, Change::Added),
            (Some(_), Some(contents)) if is_untouched => {
                self.write(path, contents, Change::Replaced);
            }
            // A stage's `main`, in which the student may have declared a module.
            (Some(_), Some(contents)) if is_news && path.starts_with("src/") => {
                let offered = Files::from([(path.to_owned(), contents.clone())]);
                let aside = self.put_aside(&[path], &offered, "new")?;
                self.changes.push(Change::Kept(vec![path.to_owned()], aside));
            }
            (Some(edited), Some(contents)) if is_news => {
                let edited = Files::from([(path.to_owned(), edited)]);
                let aside = self.put_aside(&[path], &edited, "old")?.concat();
                self.write(path, contents, |path| Change::SetAside(path, aside));
            }
            (Some(_), None) if is_untouched => self.remove(path),
            _ => {}
        }
        Ok(())
    }

    fn stage(&mut self, stage: StageFiles, files: &Files) -> Result<()> {
        let (handed_out, wanted) = (stage.select(&self.old.files), digests(files));
        let arriving = stage.select(&self.old.arriving);
        if handed_out == wanted && arriving.is_empty() {
            return Ok(());
        }
        let known = || handed_out.keys().chain(arriving.keys()).chain(wanted.keys());
        let present = self.folder.survey(stage.0, known())?;
        let is_untouched = |path: &String| {
            present.get(path) == handed_out.get(path)
                || (!arriving.is_empty() && present.get(path) == arriving.get(path))
        };
        if present == wanted || known().chain(present.keys()).all(is_untouched) {
            self.replace_stage(stage, &present, files);
            return Ok(());
        }
        if stage.select(&self.old.offered) != wanted {
            let kept = places_with(stage.0, present.keys().chain(handed_out.keys()));
            let aside = self.put_aside(stage.0, files, "new")?;
            self.changes.push(Change::Kept(kept, aside));
        }
        set_stage(&mut self.new.files, stage, handed_out);
        self.new.offered.extend(wanted);
        Ok(())
    }

    fn replace_stage(&mut self, stage: StageFiles, present: &Digests, files: &Files) {
        // Without this, the next run would take a stage that is half replaced for an edited one.
        set_stage(&mut self.old.files, stage, present.clone());
        set_stage(&mut self.old.arriving, stage, digests(files));
        self.write_record(self.old.to_toml());

        for path in present.keys().filter(|path| !files.contains_key(*path)) {
            self.remove(path);
        }
        for (path, contents) in files {
            match present.get(path) {
                None => self.write(path, contents, Change::Added),
                Some(old) if *old != digest(contents) => {
                    self.write(path, contents, Change::Replaced);
                }
                Some(_) => {}
            }
        }
    }

    /// Writes `files`, which are at or under `places`, to each `PLACE.SUFFIX` instead. The
    /// suffix gets a number if those hold anything else. Gives the new places.
    fn put_aside(&mut self, places: &[&str], files: &Files, suffix: &str) -> Result<Vec<String>> {
        let mut number = 1;
        loop {
            let suffix = if number == 1 { suffix.to_owned() } else { format!("{suffix}{number}") };
            let renamed: Vec<String> = places.iter().map(|it| format!("{it}.{suffix}")).collect();
            let mut moved = Files::new();
            for (place, renamed) in places.iter().zip(&renamed) {
                let inside = files.iter().filter(|(path, _)| Path::new(path).starts_with(place));
                moved.extend(
                    inside.map(|(path, it)| (path.replacen(place, renamed, 1), it.clone())),
                );
            }
            let (wanted, present) = (digests(&moved), self.folder.survey(&renamed, moved.keys())?);
            if present.iter().all(|(path, digest)| wanted.get(path) == Some(digest)) {
                self.steps.extend(moved.into_iter().map(|(path, it)| Step::Write(path, it)));
                return Ok(places_with(&renamed, wanted.keys()));
            }
            number += 1;
        }
    }

    fn write(&mut self, path: &str, contents: &[u8], change: impl FnOnce(String) -> Change) {
        self.steps.push(Step::Write(path.to_owned(), contents.to_owned()));
        self.changes.push(change(path.to_owned()));
    }

    fn remove(&mut self, path: &str) {
        self.steps.push(Step::Remove(path.to_owned()));
        self.changes.push(Change::Removed(path.to_owned()));
    }

    fn write_record(&mut self, text: String) {
        self.steps.push(Step::Write(Record::PATH.to_owned(), text.into()));
    }
}

/// Puts `entries` in place of those that `all` has for `stage`.
fn set_stage(all: &mut Digests, stage: StageFiles, entries: Digests) {
    all.retain(|path, _| !stage.holds(path));
    all.extend(entries);
}

/// Those of `places` that have any of `paths`. A folder ends in a slash.
fn places_with<'a>(
    places: &[impl AsRef<str>],
    paths: impl Iterator<Item = &'a String> + Clone,
) -> Vec<String> {
    let shown = |place: &str| {
        let path = paths.clone().find(|path| Path::new(path).starts_with(place))?;
        Some(if path == place { place.to_owned() } else { format!("{place}/") })
    };
    places.iter().filter_map(|place| shown(place.as_ref())).collect()
}

#[cfg(test)]
mod tests;
