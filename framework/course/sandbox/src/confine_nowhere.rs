//! Confinement on systems other than Linux, where there is none to be had.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Finished, Guards, Job};

pub(crate) fn available_guards() -> Guards {
    Guards::default()
}

#[derive(Debug)]
pub(crate) enum Confinement {}

impl Confinement {
    pub fn new(_: Guards, _: &[PathBuf], _: &[PathBuf]) -> io::Result<Confinement> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "the sandbox needs Linux"))
    }

    pub fn for_author(&self, _: &Path) -> io::Result<Confinement> {
        match *self {}
    }

    pub fn can_reach(&self, _: &Path) -> bool {
        match *self {}
    }

    pub fn run(&self, _: &Job) -> io::Result<Finished> {
        match *self {}
    }
}
