//! What a language's generator of random programs is asked for.

/// Writes the program for a request: the same text on every machine, one statement a line.
pub type ProgramGenerator = fn(&ProgramRequest<'_>) -> String;

/// Which random program to write.
#[derive(Clone, Copy, Debug)]
pub struct ProgramRequest<'a> {
    /// Decides every choice.
    pub seed: u64,
    /// From 1, for a dozen lines, to [`ProgramRequest::LARGEST`], for a few hundred.
    pub size: usize,
    /// The part of the language to keep to, as its `groups.toml` names it.
    pub level: Option<&'a str>,
    /// What the program is for.
    pub purpose: Purpose,
}

impl ProgramRequest<'_> {
    /// The largest size.
    pub const LARGEST: usize = 10;
}

/// What a random program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Judging a student. The program is valid, ends soon, and relies on nothing
    /// that the language leaves to its compilers.
    Students,
    /// Comparing the reference's engines. The program may also rely on the choices of
    /// the reference's front end, such as an order of evaluation.
    References,
    /// Judging a checker. The program is the one for students, but for an error on one
    /// line, which the number picks. Now and then the change is harmless or causes
    /// more errors, so ask the reference.
    Twin(u64),
}
