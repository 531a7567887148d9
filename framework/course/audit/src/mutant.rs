//! What all kinds of mutants have in common.

use std::fmt;
use std::ops::Range;

use anyhow::Result;
use framework_judge::{Case, Judge};
use framework_pipeline::Outcome;

/// One planted mistake, at its place in the repository that `new --solution` makes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mutant {
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) change: String,
}

impl fmt::Display for Mutant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Mutant { file, line, column, change } = self;
        write!(formatter, "{file}:{line}:{column}: {change}")
    }
}

/// What a mutant does with one program.
pub(crate) enum Effect {
    /// The changed code does not run.
    NotReached,
    /// The result is just the model answer's, so there is nothing to judge.
    Same,
    /// The result is for the judge to decide on.
    Gave(Outcome),
    /// It fails in a way that never passes, such as a panic.
    Failed(String),
}

/// The mutants that are made and run in one way. Each is known by its index in the list.
pub(crate) trait Mutants: Sync {
    fn list(&self) -> &[Mutant];

    /// The effect of each of the `chosen` mutants on `case`, in that order.
    fn run(&self, judge: &Judge, case: &Case, chosen: &[usize]) -> Result<Vec<Effect>>;

    /// Programs that are likely to tell a mutant from the model answer.
    fn aimed_at(&self, _mutant: usize) -> Vec<String> {
        Vec::new()
    }
}

/// `text` with `new` in place of `range`.
pub(crate) fn replaced(text: &str, range: Range<usize>, new: &str) -> String {
    [&text[..range.start], new, &text[range.end..]].concat()
}

/// A piece of code in backquotes, short and on one line.
pub(crate) fn quoted(code: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    let line = code.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("`{} ...`", &line[..cut]),
        None => format!("`{line}`"),
    }
}

/// The words for a replacement.
pub(crate) fn becomes(old: &str, new: &str) -> String {
    format!("{} becomes {}", quoted(old), quoted(new))
}

/// The words for a removal.
pub(crate) fn dropped(old: &str) -> String {
    format!("{} is dropped", quoted(old))
}
