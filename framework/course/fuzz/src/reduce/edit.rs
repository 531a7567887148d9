//! One step towards a simpler program, in terms of its tokens.

use std::ops::Range;

/// What becomes of a run of tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Cut,
    /// Only this part of it stays.
    Keep(Range<usize>),
    /// One other token takes its place.
    Replace(String),
}

/// Changes to runs of tokens that are in order and do not overlap.
pub(super) struct Edit {
    pub(super) changes: Vec<(Range<usize>, Change)>,
}

impl Edit {
    pub(super) fn one(words: Range<usize>, change: Change) -> Edit {
        Edit { changes: vec![(words, change)] }
    }

    /// How many tokens it removes, and where. Of two edits of one size the later is
    /// better, since a use comes after its declaration.
    pub(super) fn rank(&self) -> (usize, usize) {
        let removed = self.changes.iter().map(|(words, change)| match change {
            Change::Cut => words.len(),
            Change::Keep(inner) => words.len() - inner.len(),
            Change::Replace(_) => words.len() - 1,
        });
        (removed.sum(), self.changes[0].0.start)
    }
}
