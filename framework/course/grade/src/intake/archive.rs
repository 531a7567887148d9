//! Reads zip, tar and tar.gz archives entry by entry, trusting none of what they say.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use anyhow::{Result, bail};
use flate2::read::MultiGzDecoder;

use super::paths::{decode_name, is_litter};
use super::trouble::Trouble;

/// No entry may be larger, even one that we would not take.
pub(super) const MOST_ENTRY_BYTES: u64 = 256 << 20;
/// Build folders and other litter may be large, but a tar must still be read through them.
const MOST_UNPACKED_BYTES: u64 = 8 << 30;
const MOST_ENTRIES: usize = 1 << 20;

/// With some that we cannot read, so that their authors are told instead of overlooked.
const EXTENSIONS: [&str; 9] =
    [".zip", ".tar.gz", ".tgz", ".tar", ".gz", ".7z", ".rar", ".tar.xz", ".tar.bz2"];

/// The name without its extension, if it is an archive's.
pub(super) fn stem(name: &str) -> Option<&str> {
    let lower_case = name.to_ascii_lowercase();
    let extension = EXTENSIONS.iter().find(|&extension| lower_case.ends_with(extension))?;
    Some(&name[..name.len() - extension.len()])
}

pub(super) struct Member<'archive> {
    /// As the archive has it, but with forward slashes.
    pub name: String,
    pub kind: Kind,
    pub size: u64,
    pub contents: &'archive mut dyn Read,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    File,
    Folder,
    /// A link, a device or a pipe.
    Other,
}

impl Member<'_> {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.name.split('/').filter(|word| !matches!(*word, "" | "."))
    }

    /// Its path within the archive's folder, or `None` for litter.
    pub fn path(&self) -> Result<Option<String>, String> {
        let has_drive = matches!(self.name.as_bytes(), [b'A'..=b'z', b':', b'/', ..]);
        if self.name.starts_with('/') || has_drive || self.words().any(|word| word == "..") {
            return Err(format!("the entry `{}` would leave its folder", self.name));
        }
        let path = self.words().collect::<Vec<_>>().join("/");
        if path.is_empty() || is_litter(&path) {
            return Ok(None);
        }
        if path.contains('\0') || path.len() > 1000 || self.words().any(|word| word.len() > 255) {
            return Err(format!("the entry `{path:.60}` has a name that no file can have"));
        }
        if self.size > MOST_ENTRY_BYTES {
            let (size, most) = (self.size >> 20, MOST_ENTRY_BYTES >> 20);
            return Err(format!("the entry `{path}` is too large: {size} MiB, against {most}"));
        }
        Ok(Some(path))
    }

    /// Reads no more than the size that the entry states.
    pub fn read(&mut self) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        match self.contents.take(self.size + 1).read_to_end(&mut bytes) {
            Ok(length) if length as u64 == self.size => Ok(bytes),
            Ok(_) => Err(format!("the entry `{}` is not of the size that it states", self.name)),
            Err(error) => Err(format!("the entry `{}` is damaged: {error}", self.name)),
        }
    }
}

/// Calls `visit` on each entry. The kind of archive is told from its first bytes.
pub(super) fn for_each(
    mut archive: impl Read + Seek,
    mut visit: impl FnMut(Member<'_>) -> Result<(), Trouble>,
) -> Result<(), Trouble> {
    let mut start = Vec::new();
    archive.by_ref().take(512).read_to_end(&mut start)?;
    archive.rewind()?;
    let (mut count, mut total) = (0, 0u64);
    let mut visit = |name: &[u8], kind, size, contents: &mut dyn Read| {
        (count, total) = (count + 1, total.saturating_add(size));
        visit(Member { name: decode_name(name).replace('\\', "/"), kind, size, contents })?;
        if count > MOST_ENTRIES || total > MOST_UNPACKED_BYTES {
            return Err(Trouble::Refused("it is too large once unpacked".to_owned()));
        }
        Ok(())
    };
    if start.starts_with(b"PK") {
        for_each_in_zip(archive, &mut visit)
    } else if start.starts_with(&[0x1f, 0x8b]) {
        for_each_in_tar(MultiGzDecoder::new(archive), &mut visit)
    } else if start.get(257..262) == Some(b"ustar") {
        for_each_in_tar(archive, &mut visit)
    } else {
        Err(Trouble::Refused("it is not a zip, tar or tar.gz archive".to_owned()))
    }
}

type Visit<'a> = dyn FnMut(&[u8], Kind, u64, &mut dyn Read) -> Result<(), Trouble> + 'a;

fn damaged(error: impl std::fmt::Display) -> Trouble {
    Trouble::Refused(format!("it cannot be unpacked: {error}"))
}

fn for_each_in_zip(archive: impl Read + Seek, visit: &mut Visit<'_>) -> Result<(), Trouble> {
    let mut archive = zip::ZipArchive::new(archive).map_err(damaged)?;
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).map_err(damaged)?;
        // macOS writes UTF-8 without saying so.
        let name = str::from_utf8(file.name_raw()).unwrap_or(file.name()).to_owned();
        let kind = match (file.is_dir(), file.is_symlink()) {
            (true, _) => Kind::Folder,
            (_, true) => Kind::Other,
            _ => Kind::File,
        };
        visit(name.as_bytes(), kind, file.size(), &mut file)?;
    }
    Ok(())
}

fn for_each_in_tar(archive: impl Read, visit: &mut Visit<'_>) -> Result<(), Trouble> {
    // The library reads a long name into memory before we see its entry.
    const MOST_HEADER_BYTES: u64 = 1 << 20;
    let allowance = std::cell::Cell::new(MOST_HEADER_BYTES);
    let mut archive = tar::Archive::new(Rationed { reader: archive, allowance: &allowance });
    for entry in archive.entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        let kind = match entry.header().entry_type() {
            tar::EntryType::Regular | tar::EntryType::Continuous => Kind::File,
            tar::EntryType::Directory => Kind::Folder,
            _ => Kind::Other,
        };
        allowance.set(entry.size().saturating_add(MOST_HEADER_BYTES));
        if !entry.header().entry_type().is_pax_global_extensions() {
            let name = entry.path_bytes().into_owned();
            visit(&name, kind, entry.size(), &mut entry)?;
        }
    }
    Ok(())
}

struct Rationed<'a, Reader> {
    reader: Reader,
    allowance: &'a std::cell::Cell<u64>,
}

impl<Reader: Read> Read for Rationed<'_, Reader> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(buffer)?;
        let left = self.allowance.get().checked_sub(length as u64);
        self.allowance.set(left.ok_or_else(|| io::Error::other("a header is too large"))?);
        Ok(length)
    }
}

/// Unpacks the archive of a whole class into `folder`, without any folder that encloses it.
/// Gives the reasons against those of its top-level names that have a bad entry.
pub(super) fn unpack_bulk(archive: &Path, folder: &Path) -> Result<BTreeMap<String, String>> {
    let each = |visit: &mut dyn FnMut(Member<'_>) -> Result<(), Trouble>| match for_each(
        BufReader::new(File::open(archive)?),
        visit,
    ) {
        Ok(()) => Ok(()),
        Err(Trouble::Refused(reason)) => bail!(reason),
        Err(Trouble::Fault(error)) => Err(error),
    };
    let mut paths = Vec::new();
    each(&mut |member| {
        paths.extend(member.path().ok().flatten().filter(|_| member.kind == Kind::File));
        Ok(())
    })?;
    let depth = usize::from(has_enclosing_folder(&paths));

    let mut refusals = BTreeMap::new();
    each(&mut |mut member| {
        let Some(owner) = member.words().nth(depth).map(str::to_owned) else { return Ok(()) };
        let path = member.words().skip(depth).fold(folder.to_owned(), |path, it| path.join(it));
        let contents = match (member.path(), member.kind) {
            (Ok(None), _) | (Ok(_), Kind::Other) => return Ok(()),
            (Ok(_), Kind::Folder) => Ok(None),
            (Ok(_), Kind::File) => member.read().map(Some),
            (Err(reason), _) => Err(reason),
        };
        let written = contents.and_then(|contents| match write(&path, contents) {
            Err(error) if is_clash(&error) => Err(format!("`{}` is there twice", member.name)),
            result => Ok(result),
        });
        match written {
            Ok(result) => result?,
            Err(reason) => {
                // The student must be listed, even with nothing else to their name.
                let stand_in = folder.join(&owner);
                if !stand_in.exists() && owner.len() < 255 && !owner.contains([':', '\0']) {
                    write(&stand_in, (path == stand_in).then(Vec::new))?;
                }
                refusals.entry(owner).or_insert(reason);
            }
        }
        Ok(())
    })?;
    Ok(refusals)
}

fn write(path: &Path, contents: Option<Vec<u8>>) -> io::Result<()> {
    let Some(contents) = contents else { return fs::create_dir_all(path) };
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, contents)
}

/// Whether a name is both a file and a folder.
fn is_clash(error: &io::Error) -> bool {
    use io::ErrorKind::{AlreadyExists, IsADirectory, NotADirectory};
    matches!(error.kind(), AlreadyExists | IsADirectory | NotADirectory)
}

/// One folder holds everything, and it is not one student's.
fn has_enclosing_folder(paths: &[String]) -> bool {
    let Some((first, _)) = paths.first().and_then(|path| path.split_once('/')) else {
        return false;
    };
    let is_inside = |path: &String| {
        path.split_once('/').is_some_and(|(top, rest)| top == first && !rest.starts_with("src/"))
    };
    !first.contains("_assignsubmission_") && paths.iter().all(is_inside)
}
