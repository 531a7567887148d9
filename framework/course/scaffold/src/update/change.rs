//! What an update tells its user.

use std::fmt;

/// What an update did to one file, or to one stage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// It is new, or was missing.
    Added(String),
    /// It had not been edited, and has a new version.
    Replaced(String),
    /// It had not been edited, and is handed out no more.
    Removed(String),
    /// The student has worked on a stage, so its files and folders all stay. Their new
    /// versions are at the second paths.
    Kept(Vec<String>, Vec<String>),
    /// It is not the student's to edit, but they have. Their version is at the second path.
    SetAside(String, String),
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Change::Added(path) => write!(formatter, "added     {path}"),
            Change::Replaced(path) => write!(formatter, "replaced  {path}"),
            Change::Removed(path) => write!(formatter, "removed   {path}"),
            Change::Kept(paths, new) => {
                let was = if paths.len() == 1 { "was" } else { "were" };
                let (paths, new) = (paths.join(" and "), new.join(" and "));
                write!(formatter, "kept      {paths}, which {was} edited; the new version is {new}")
            }
            Change::SetAside(path, old) => {
                write!(formatter, "replaced  {path}, which was edited; that version is {old}")
            }
        }
    }
}
