//! The skeletons of earlier releases, on which students may still be working.
//!
//! `scripts/record-release` makes an archive for a release. It has a folder for each dialect's
//! front end and one for the back ends, each with a skeleton and the record of its solution.

use std::io::Read;

use anyhow::{Context, Result};
use flate2::read::GzDecoder;
use framework_judge::Assignment;
use framework_repository::{Record, Skeleton};

use crate::embedded;

const FOLDER: &str = "framework/course/materials/skeletons";
const BACK_ENDS: &str = "back-ends";

/// What each earlier release handed out for the stages of `assignment`.
pub fn released_skeletons(assignment: &Assignment) -> Result<Vec<Skeleton>> {
    let archives = embedded::under(FOLDER).filter(|_| assignment.settings.commands.is_none());
    let read = |(name, archive)| {
        skeleton_in(archive, assignment).with_context(|| format!("cannot read {FOLDER}/{name}"))
    };
    archives.map(read).collect()
}

fn skeleton_in(archive: &[u8], assignment: &Assignment) -> Result<Skeleton> {
    let mut skeleton = Skeleton::default();
    for entry in tar::Archive::new(GzDecoder::new(archive)).entries()? {
        let mut entry = entry?;
        let name = String::from_utf8(entry.path_bytes().into_owned())?;
        let Some((folder, path)) = name.trim_start_matches("./").split_once('/') else { continue };
        let is_wanted = folder == BACK_ENDS || folder == assignment.settings.dialect;
        if !is_wanted || !entry.header().entry_type().is_file() {
            continue;
        }
        let mut contents = Vec::new();
        entry.read_to_end(&mut contents)?;
        if path == Record::PATH {
            skeleton.solution.extend(Record::parse(Some(&contents))?.files);
        } else if assignment.is_editable(path.as_ref()) {
            skeleton.files.insert(path.to_owned(), contents);
        }
    }
    Ok(skeleton)
}
