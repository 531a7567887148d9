//! What one release hands out for students to edit.

use crate::files::Files;
use crate::record::{Digests, Edition, digests};

/// The skeleton of an assignment's stages, in one release.
#[derive(Clone, Default)]
pub struct Skeleton {
    /// Its files, by their paths in the repository.
    pub files: Files,
    /// The files that `--solution` gives in their place, by which such a repository is known.
    pub solution: Digests,
}

impl Skeleton {
    /// What the record of that release's `edition` has for these stages.
    pub fn recorded_as(&self, edition: Edition) -> Digests {
        match edition {
            Edition::Skeleton => digests(&self.files),
            Edition::Solution => self.solution.clone(),
        }
    }
}
