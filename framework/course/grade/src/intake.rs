//! From what a platform or a teaching assistant collected to each student's files.
//!
//! [`Class::find`] says who handed in what. [`Submission::take`] then picks out the files
//! that the assignment wants. A student's archive is read into memory and never unpacked
//! by the names in it, so no entry can land anywhere that we did not choose.

mod archive;
mod entries;
mod names;
mod paths;
mod select;
mod trouble;

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use crate::marks::Student;
use entries::Entries;
pub(crate) use select::{Taken, Wanted};
pub(crate) use trouble::Trouble;

/// Everything that one student handed in.
#[derive(Debug)]
pub(crate) struct Submission {
    pub student: Student,
    /// Files and folders, each with the name that the student gave it.
    parts: Vec<(String, PathBuf)>,
    /// Set if a bulk download had a bad entry for this student.
    refusal: Option<String>,
}

impl Submission {
    pub fn take(&self, wanted: &Wanted<'_>) -> Result<Taken, Trouble> {
        if let Some(reason) = &self.refusal {
            return Err(Trouble::Refused(reason.clone()));
        }
        let mut entries = Entries::default();
        for (name, path) in &self.parts {
            entries.add_from_disk(name, path)?;
        }
        // Moodle puts an archive in a folder, and some students put that in an archive.
        for _ in 0..3 {
            if select::has_project(&entries, wanted) {
                break;
            }
            entries.open_archives()?;
        }
        select::take(&entries, wanted)
    }
}

/// The submissions of a class, in the order of their students' names.
#[derive(Debug)]
pub struct Class {
    pub(crate) submissions: Vec<Submission>,
    ignored: Vec<String>,
    place: PathBuf,
    _unpacked: Option<TempDir>,
}

impl Class {
    /// Reads a folder or an archive that has a folder or an archive for each student, or
    /// is a bulk download from Canvas or Moodle. The folders in `others` are nobody's.
    pub fn find(place: &Path, others: &[&Path]) -> Result<Class> {
        let cannot_read = || format!("cannot read the submissions in {}", place.display());
        let (mut folder, mut refusals) = (place.to_owned(), BTreeMap::new());
        let mut unpacked = None;
        if !place.metadata().with_context(cannot_read)?.is_dir() {
            let private = unpacked.insert(crate::files::private_folder()?);
            refusals = archive::unpack_bulk(place, private.path()).with_context(cannot_read)?;
            folder = private.path().to_owned();
        } else if place.join("assignment.toml").is_file() && place.join("src").is_dir() {
            bail!(
                "{} is one repository, not a folder of them; to grade it, add `--student NAME`",
                place.display()
            );
        }

        let others: Vec<PathBuf> = others.iter().flat_map(fs::canonicalize).collect();
        let mut found: Vec<Submission> = Vec::new();
        let mut ignored = Vec::new();
        for (name, path) in listing(&folder).with_context(cannot_read)? {
            let is_other = path.canonicalize().is_ok_and(|path| others.contains(&path));
            let Some((student, own_name)) = names::read(&name, path.is_dir()).filter(|_| !is_other)
            else {
                ignored.push(name);
                continue;
            };
            let is_same = |earlier: &Submission| earlier.student.is_same_account(&student);
            let index = found.iter().position(is_same).unwrap_or(found.len());
            if index == found.len() {
                found.push(Submission { student, parts: Vec::new(), refusal: None });
            }
            found[index].parts.push((own_name, path));
            found[index].refusal = refusals.remove(&name).or(found[index].refusal.take());
        }
        if found.is_empty() {
            bail!("{} holds no submission: no folder, zip or tar.gz", place.display());
        }
        ignored.extend(refusals.into_keys());
        tell_namesakes_apart(&mut found);
        found.sort_by(|left, right| left.student.name.cmp(&right.student.name));
        Ok(Class { submissions: found, ignored, place: place.to_owned(), _unpacked: unpacked })
    }

    /// A class of one, whose work is the folder, archive or file at `place`.
    pub fn of_one(name: &str, place: &Path) -> Result<Class> {
        let metadata = place.metadata();
        let metadata = metadata.with_context(|| format!("cannot read {}", place.display()))?;
        let own_name = place.file_name().filter(|_| !metadata.is_dir()).unwrap_or_default();
        let parts = vec![(own_name.to_string_lossy().into_owned(), place.to_owned())];
        let submissions = vec![Submission { student: Student::named(name), parts, refusal: None }];
        Ok(Class { submissions, ignored: Vec::new(), place: place.to_owned(), _unpacked: None })
    }

    /// The names of what was found beside the submissions and is nobody's.
    pub fn ignored(&self) -> &[String] {
        &self.ignored
    }

    /// Where the submissions are, which no submission may read.
    pub(crate) fn places(&self) -> Vec<PathBuf> {
        let parts = self.submissions.iter().flat_map(|submission| &submission.parts);
        let elsewhere = parts.map(|(_, path)| path).filter(|path| path.is_symlink());
        elsewhere.chain([&self.place]).cloned().collect()
    }
}

/// The entries of a folder by name, without those that tools leave behind.
fn listing(folder: &Path) -> io::Result<BTreeMap<String, PathBuf>> {
    let mut entries = BTreeMap::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = paths::decode_name(entry.file_name().as_encoded_bytes());
        if !name.starts_with('.') && !paths::is_litter(&name) {
            entries.insert(name, entry.path());
        }
    }
    Ok(entries)
}

/// Two submissions never share a name: we cannot know which of them should count.
fn tell_namesakes_apart(submissions: &mut [Submission]) {
    let names: Vec<String> = submissions.iter().map(|it| it.student.name.clone()).collect();
    for submission in submissions {
        let student = &mut submission.student;
        if names.iter().filter(|&name| *name == student.name).count() > 1 {
            let file = submission.parts[0].1.file_name().unwrap_or_default().to_string_lossy();
            student.name = match &student.account {
                Some(account) => format!("{} ({})", student.name, account.id),
                None => file.into_owned(),
            };
        }
    }
}
