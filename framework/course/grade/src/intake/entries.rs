//! One list of a submission's files, whether they are in folders or in archives.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufReader, Cursor};
use std::mem;
use std::path::{Path, PathBuf};

use anyhow::Context;
use walkdir::WalkDir;

use super::archive::{self, Kind, Member};
use super::paths::{decode_name, is_litter, join};
use super::trouble::Trouble;

/// No source file is larger, so a larger one is not even read.
pub(super) const MOST_FILE_BYTES: u64 = 8 << 20;
const MOST_HELD_BYTES: u64 = 512 << 20;

pub(super) enum Contents {
    OnDisk(PathBuf),
    Held(Vec<u8>),
    TooLarge,
    /// Never followed, since it could point at anything of the grader's.
    Link,
}

impl Contents {
    /// The bytes, or `None` for a link.
    pub fn read(&self, path: &str) -> Result<Option<Cow<'_, [u8]>>, Trouble> {
        let too_large = || {
            let most = MOST_FILE_BYTES >> 20;
            Trouble::Refused(format!("`{path}` is too large: a file may have {most} MiB"))
        };
        match self {
            Contents::OnDisk(file) if file.metadata()?.len() > MOST_FILE_BYTES => Err(too_large()),
            Contents::OnDisk(file) => {
                let bytes =
                    fs::read(file).with_context(|| format!("cannot read {}", file.display()));
                Ok(Some(bytes.map_err(Trouble::Fault)?.into()))
            }
            Contents::Held(bytes) => Ok(Some(bytes.into())),
            Contents::TooLarge => Err(too_large()),
            Contents::Link => Ok(None),
        }
    }
}

#[derive(Default)]
pub(super) struct Entries {
    /// By path, with forward slashes. An opened archive counts as a folder.
    pub files: BTreeMap<String, Contents>,
    held_bytes: u64,
}

impl Entries {
    pub fn add_from_disk(&mut self, name: &str, place: &Path) -> Result<(), Trouble> {
        let path_of = |file: &Path| {
            let words = file.strip_prefix(place).unwrap_or(file).iter();
            let words = words.map(|word| decode_name(word.as_encoded_bytes()));
            words.fold(name.to_owned(), |path, word| join(&path, &word))
        };
        let walk = WalkDir::new(place).into_iter();
        for entry in walk.filter_entry(|entry| !is_litter(&path_of(entry.path()))) {
            let entry = entry.map_err(|error| Trouble::Fault(error.into()))?;
            // A link that stands for the whole submission is the grader's own.
            if entry.file_type().is_file() || (entry.depth() == 0 && place.is_file()) {
                self.files.insert(path_of(entry.path()), Contents::OnDisk(entry.into_path()));
            } else if entry.depth() > 0 && !entry.file_type().is_dir() {
                self.files.insert(path_of(entry.path()), Contents::Link);
            }
        }
        Ok(())
    }

    /// Replaces each archive with what is in it.
    pub fn open_archives(&mut self) -> Result<(), Trouble> {
        let archives: BTreeMap<_, _>;
        (archives, self.files) =
            mem::take(&mut self.files).into_iter().partition(|(it, _)| archive::stem(it).is_some());
        for (path, contents) in archives {
            let add = |member: Member<'_>| self.add_member(&path, member);
            let opened = match contents {
                Contents::OnDisk(file) => archive::for_each(BufReader::new(File::open(file)?), add),
                Contents::Held(bytes) => archive::for_each(Cursor::new(bytes), add),
                Contents::TooLarge | Contents::Link => Ok(()),
            };
            if let Err(Trouble::Refused(reason)) = opened {
                return Err(Trouble::Refused(format!("{path}: {reason}")));
            }
            opened?;
        }
        Ok(())
    }

    fn add_member(&mut self, archive: &str, mut member: Member<'_>) -> Result<(), Trouble> {
        let Some(path) = member.path().map_err(Trouble::Refused)? else { return Ok(()) };
        let is_worth_reading = member.size <= MOST_FILE_BYTES || archive::stem(&path).is_some();
        let contents = match member.kind {
            Kind::Folder => return Ok(()),
            Kind::Other => Contents::Link,
            Kind::File if !is_worth_reading => Contents::TooLarge,
            Kind::File => {
                self.held_bytes += member.size;
                Contents::Held(member.read().map_err(Trouble::Refused)?)
            }
        };
        self.held_bytes += path.len() as u64;
        if self.held_bytes > MOST_HELD_BYTES {
            return Err(Trouble::Refused("it is too large once unpacked".to_owned()));
        }
        self.files.insert(join(archive, &path), contents);
        Ok(())
    }
}
