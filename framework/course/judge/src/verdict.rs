//! What the judge says of one test.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{digest, text};

const REASON_LINES: usize = 20;
const FINGERPRINT_DIGITS: usize = 16;

/// The result of one test.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Verdict {
    /// The stage is right on this program.
    Passed,
    /// It is wrong.
    Failed(Failure),
    /// The test cannot be judged here, which is no fault of the stage.
    Skipped {
        /// Why.
        reason: String,
    },
}

impl Verdict {
    /// The failure, if it is one.
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Verdict::Failed(failure) => Some(failure),
            _ => None,
        }
    }
}

/// The ways of failing. Two programs fail in the same way if their kinds are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FailureKind {
    /// The stage does not compile.
    BuildFailed,
    /// It reached a hole.
    Unfinished,
    /// It panicked.
    Panicked,
    /// It ended by a signal or with a status other than 0.
    Crashed,
    /// It ran for too long.
    OutOfTime,
    /// It used too much memory or too many processes.
    OutOfMemory,
    /// It printed or wrote too much.
    TooMuchOutput,
    /// What it wrote is not an artifact of its stage.
    Malformed,
    /// The verifier, the assembler, the linker or the check of allocations refuses its code.
    InvalidCode,
    /// It accepts a wrong program.
    WronglyAccepted,
    /// It refuses a right program.
    WronglyRefused,
    /// It refuses a wrong program, but at another place or with another code.
    WrongError,
    /// Its tokens differ.
    WrongTokens,
    /// Its tree differs.
    WrongTree,
    /// The program prints something else.
    WrongOutput,
    /// The program ends in another way.
    WrongEnding,
    /// The program does not end.
    Endless,
    /// The program is right, but misses the bound of `opt` or `regalloc`.
    TooCostly,
}

/// Why a test failed. Its texts are short and hold no control characters but line feeds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    /// The way in which it failed.
    pub kind: FailureKind,
    /// What went wrong.
    pub reason: String,
    /// The line of the program that it is about.
    pub line: Option<u32>,
    /// The reference's side of the smallest difference.
    pub expected: Option<String>,
    /// The student's side of it.
    pub actual: Option<String>,
    /// Equal for two compilers that are wrong on a test in just the same way.
    pub fingerprint: String,
}

impl Failure {
    pub(crate) fn new(kind: FailureKind, reason: impl AsRef<str>) -> Failure {
        let reason = text::first_lines(reason.as_ref(), REASON_LINES);
        let fingerprint = String::new();
        Failure {
            kind,
            reason: reason.clone(),
            line: None,
            expected: None,
            actual: None,
            fingerprint,
        }
        .identified_by(reason)
    }

    pub(crate) fn at(self, line: Option<u32>) -> Failure {
        Failure { line, ..self }
    }

    pub(crate) fn between(self, expected: &str, actual: &str) -> Failure {
        let (expected, actual) = text::around_difference(expected, actual);
        let (expected, actual) = (Some(text::escaped(&expected)), Some(text::escaped(&actual)));
        Failure { expected, actual, ..self }
    }

    /// Makes the fingerprint that of `wrong`, not of the reason.
    pub(crate) fn identified_by(self, wrong: impl fmt::Debug) -> Failure {
        let mut fingerprint = digest(format!("{:?} {wrong:?}", self.kind).as_bytes());
        fingerprint.truncate(FINGERPRINT_DIGITS);
        Failure { fingerprint, ..self }
    }
}

/// The reason, and the difference under it.
impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.reason)?;
        match (&self.expected, &self.actual) {
            (Some(expected), Some(actual)) => {
                write!(formatter, "\nexpected  {expected}\nyours     {actual}")
            }
            _ => Ok(()),
        }
    }
}
