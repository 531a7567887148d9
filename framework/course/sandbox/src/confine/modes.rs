//! Owners and modes of files, for jobs that run as users of their own.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown};
use std::path::Path;

use walkdir::WalkDir;

use super::user::Id;

/// Whether any user may read `path`.
pub(super) fn is_open(path: &Path) -> bool {
    let allows = |path: &Path, bit: u32| path.metadata().is_ok_and(|it| it.mode() & bit != 0);
    fs::canonicalize(path).is_ok_and(|path| allows(&path, 0o4) && can_be_entered(&path))
}

fn can_be_entered(path: &Path) -> bool {
    path.ancestors().skip(1).all(|folder| folder.metadata().is_ok_and(|it| it.mode() & 0o1 != 0))
}

/// Keeps other users from `secret`, unless a folder above it does so already.
pub(super) fn close(secret: &Path) -> io::Result<()> {
    let mode = secret.metadata()?.mode();
    if mode & 0o7 == 0 || !can_be_entered(secret) {
        return Ok(());
    }
    let cannot = |reason: &dyn std::fmt::Display| {
        io::Error::other(format!("cannot close {} to other users: {reason}", secret.display()))
    };
    if mode & 0o1000 != 0 || secret.parent().is_none() {
        return Err(cannot(&"everyone uses that folder"));
    }
    fs::set_permissions(secret, Permissions::from_mode(mode & !0o7)).map_err(|error| cannot(&error))
}

/// Lets only `group` into `folder`.
pub(super) fn reserve(folder: &Path, group: &Id) -> io::Result<()> {
    lchown(folder, None, Some(group.number()))?;
    fs::set_permissions(folder, Permissions::from_mode(0o750))
}

/// Gives `path` to the user of a job. Links stay ours, which tells them from the job's own.
pub(super) fn lend(path: &Path, user: &Id) -> io::Result<()> {
    for entry in WalkDir::new(path) {
        let entry = entry?;
        if !entry.path_is_symlink() {
            lchown(entry.path(), Some(user.number()), None)?;
        }
    }
    Ok(())
}

/// Makes `path` ours again, and removes what the job made other than plain files and folders.
pub(super) fn take_back(path: &Path) -> io::Result<()> {
    // What is nested too deeply to be named is out of everyone's way.
    for entry in WalkDir::new(path).into_iter().flatten() {
        let Ok(metadata) = entry.metadata() else { continue };
        if metadata.is_dir() || metadata.is_file() {
            lchown(entry.path(), Some(0), None)?;
        } else if metadata.uid() != 0 {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}
