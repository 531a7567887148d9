//! The files that students edit for one stage.

use std::collections::BTreeMap;
use std::path::Path;

use framework_judge::Assignment;
use framework_pipeline::Stage;

/// The files and folders that hold the work on one stage. They call each other, so those of
/// two releases are never mixed. In a language other than Rust, all stages share one folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StageFiles(pub &'static [&'static str]);

impl StageFiles {
    /// Those of `stage`.
    pub fn of(assignment: &Assignment, stage: Stage) -> StageFiles {
        StageFiles(assignment.editable_paths(stage))
    }

    /// Those of every stage, each once.
    pub fn all(assignment: &Assignment) -> Vec<StageFiles> {
        let stages = assignment.settings.stages.iter();
        let mut all: Vec<_> = stages.map(|&stage| StageFiles::of(assignment, stage)).collect();
        all.dedup();
        all
    }

    /// Whether the file at `path`, from the repository's root, is among them.
    pub fn holds(self, path: &str) -> bool {
        self.0.iter().any(|place| Path::new(path).starts_with(place))
    }

    /// The entries of `by_path` that are among them.
    pub fn select<T: Clone>(self, by_path: &BTreeMap<String, T>) -> BTreeMap<String, T> {
        let held = by_path.iter().filter(|(path, _)| self.holds(path));
        held.map(|(path, value)| (path.clone(), value.clone())).collect()
    }
}
