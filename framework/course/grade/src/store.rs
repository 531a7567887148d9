//! Keeps each student's report as soon as it is made, so that a later run can skip them.
//!
//! A report is reused only under the same key, a digest of all that went into it.
//! Faults are never kept.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use framework_judge::Report;
use serde::{Deserialize, Serialize};

use crate::files::{file_stem, write_atomically};
use crate::marks::Student;

#[derive(Serialize, Deserialize)]
struct Kept<Report> {
    key: String,
    report: Report,
}

pub(crate) struct Store(PathBuf);

impl Store {
    pub fn within(out: &Path) -> Store {
        Store(out.join(".progress"))
    }

    /// A file that cannot be read only means that the student is graded again.
    pub fn find(&self, student: &Student, key: &str) -> Option<Report> {
        let kept: Kept<Report> =
            serde_json::from_slice(&fs::read(self.path(student)).ok()?).ok()?;
        (kept.key == key).then_some(kept.report)
    }

    pub fn keep(&self, student: &Student, key: String, report: &Report) -> Result<()> {
        write_atomically(&self.path(student), serde_json::to_vec(&Kept { key, report })?)
    }

    fn path(&self, student: &Student) -> PathBuf {
        self.0.join(file_stem(&student.name) + ".json")
    }
}
