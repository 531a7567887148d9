//! The model answer's files, and which of their lines students write.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use framework_judge::stage_paths;
use framework_pipeline::Stage;
use framework_syntax::Source;
use similar::{DiffTag, TextDiff};

use crate::mutant::Mutant;

/// The source files of an assignment in Rust, by their paths in its repository.
pub struct ModelAnswer {
    /// As `framework new --solution` makes them.
    pub solution: BTreeMap<String, Vec<u8>>,
    /// As students get them.
    pub skeleton: BTreeMap<String, Vec<u8>>,
}

/// One file of a stage's model answer.
pub(crate) struct StageFile {
    /// Its text, named by its path.
    pub(crate) source: Source,
    /// For each line, whether the skeleton lacks it.
    is_students: Vec<bool>,
}

impl ModelAnswer {
    pub(crate) fn files_of(&self, stage: Stage) -> Result<Vec<StageFile>> {
        let is_in_stage =
            |path: &str| stage_paths(stage).iter().any(|start| Path::new(path).starts_with(start));
        let read = |(path, solution): (&String, &Vec<u8>)| {
            let skeleton = self.skeleton.get(path).map_or(&[][..], Vec::as_slice);
            Ok(StageFile::new(path, str::from_utf8(solution)?, str::from_utf8(skeleton)?))
        };
        self.solution.iter().filter(|(path, _)| is_in_stage(path)).map(read).collect()
    }
}

impl StageFile {
    pub(crate) fn new(path: &str, solution: &str, skeleton: &str) -> StageFile {
        let mut is_students = vec![true; solution.lines().count()];
        let difference = TextDiff::from_lines(skeleton, solution);
        for given in difference.ops().iter().filter(|piece| piece.tag() == DiffTag::Equal) {
            is_students[given.new_range()].fill(false);
        }
        StageFile { source: Source::new(path, solution), is_students }
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text()
    }

    /// The mutant that makes `change` at `offset`, unless students are given that line.
    pub(crate) fn mutant(&self, offset: usize, change: String) -> Option<Mutant> {
        let position = self.source.position(offset as u32);
        let file = self.source.name().to_owned();
        let is_students = *self.is_students.get(position.line as usize - 1)?;
        is_students.then_some(Mutant { file, line: position.line, column: position.column, change })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_skeleton_lacks_is_mutated() {
        let file = StageFile::new("a.rs", "given\nanswer\nend\n", "given\ntodo!()\nend\n");
        let line_at = |offset| file.mutant(offset, String::new()).map(|mutant| mutant.line);
        assert_eq!([0, 6, 13].map(line_at), [None, Some(2), None]);
    }
}
