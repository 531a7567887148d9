//! How a run ended.

use serde::{Deserialize, Serialize};

use crate::Fault;

/// How a program ended. With its output, this is the program's behaviour.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    /// It reached its end.
    Finished,
    /// It stopped with a run-time error of its language.
    Fault(Fault),
    /// Its code broke the machine's own rules, which no correct compiler's code does.
    Crashed(String),
    /// It used up its budget of steps.
    OutOfSteps,
    /// It used up its budget of output.
    TooMuchOutput,
    /// Nobody reads its output any more, as after `| head`.
    OutputClosed,
    /// Its output could not be written, for the reason given.
    OutputFailed(String),
}

/// The result of running a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// How many instructions it executed.
    pub steps: u64,
}
