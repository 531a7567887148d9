//! Keeps an audit's new tests, in the layout that `[tests]` in `course.toml` takes.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::StageAudit;

impl StageAudit {
    /// Writes each new test into its group's folder in `folder`, and gives the files' paths.
    /// No file is overwritten, and a test that is there already is not written again.
    pub fn save(&self, folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
        let folder = folder.join(&self.group);
        let name = |number| folder.join(format!("audit_{}_{number}.{extension}", self.stage));
        let save = |program: &String| {
            fs::create_dir_all(&folder)?;
            let mut number = 1;
            loop {
                let path = name(number);
                match File::create_new(&path) {
                    Ok(mut file) => return file.write_all(program.as_bytes()).map(|()| path),
                    Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                        return Err(error);
                    }
                    _ if fs::read(&path).is_ok_and(|old| old == program.as_bytes()) => {
                        return Ok(path);
                    }
                    _ => number += 1,
                }
            }
        };
        let saved: io::Result<_> = self.programs.iter().map(save).collect();
        saved.with_context(|| format!("cannot save a test in {}", folder.display()))
    }
}
