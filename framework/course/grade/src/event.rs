//! What a run of the grader tells its caller while it works.

/// What happens during a run.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// Something that the user should know.
    Notice(&'a str),
    /// So many submissions are to be gone through.
    Started(usize),
    /// A wait of a minute or so begins, which later runs are spared.
    BuildingDependencies,
    /// This student's submission was gone through.
    Done(&'a str),
    /// This student's submission is as an earlier run saw it.
    Unchanged(&'a str),
}
