//! Files in memory, and writing them out.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result};
use framework_syntax::Source;

/// Contents by path from some folder, with forward slashes.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Writes `files` into `folder`. Scripts are made executable, since archives often forget that.
pub fn write_all<'a>(
    folder: &Path,
    files: impl IntoIterator<Item = (&'a String, &'a Vec<u8>)>,
) -> Result<()> {
    for (name, contents) in files {
        let path = folder.join(name);
        let write = || {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(&path, contents)?;
            if is_executable(contents) { set_mode(&path, 0o755) } else { Ok(()) }
        };
        write().with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// Text becomes UTF-8 with line feeds, as a script's interpreter needs it.
pub fn with_plain_line_ends(bytes: &[u8]) -> Vec<u8> {
    let text = Source::decode("", bytes).ok().filter(|source| !source.text().contains('\0'));
    text.map_or_else(|| bytes.to_owned(), |source| source.text().into())
}

/// Whether `contents` are a script or a program for Linux.
pub fn is_executable(contents: &[u8]) -> bool {
    [&b"#!/"[..], b"#! /", b"\x7fELF"].iter().any(|start| contents.starts_with(start))
}

/// Sets the permissions of `path`.
#[cfg(unix)]
pub fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode))
}

/// Does nothing, since only Unix has modes.
#[cfg(not(unix))]
pub fn set_mode(_: &Path, _: u32) -> io::Result<()> {
    Ok(())
}
