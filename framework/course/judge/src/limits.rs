//! The `[limits]` table: how much a student's compiler, and the code that it makes, may use.
//!
//! No limit is on wall time, so a busy machine changes no verdict.

use std::num::NonZeroU32;
use std::time::Duration;

use framework_pipeline::Stage;
use serde::{Deserialize, Deserializer, Serialize, de};

/// So many steps, or stack accesses, are let pass, so that a tiny count is not held to a factor.
const OPT_SLACK: u64 = 5;
const REGALLOC_SLACK: u64 = 12;

/// The model answer's allocation often costs nothing in a loop where another tie-break leaves a
/// copy, or takes one more callee-saved register. No factor makes room for that. On the tests in
/// IR, leaving out a step of the handout costs 15 percent or more.
const REGALLOC_ROOM_PERCENT: u64 = 8;

/// The limits of one assignment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// CPU seconds for building the student's compiler.
    pub build_seconds: NonZeroU32,
    /// CPU seconds for the student's compiler on one test.
    pub compiler_seconds: NonZeroU32,
    /// CPU seconds for one run of an executable, or of a program in the student's interpreter.
    pub program_seconds: NonZeroU32,
    /// Memory for one process of a test.
    pub memory_megabytes: NonZeroU32,
    /// Code on the IR interpreter or the stack machine may take this many times the reference's steps,
    pub step_factor: NonZeroU32,
    /// and this many more.
    pub extra_steps: u32,
    /// Optimised code may execute this many times the instructions of the model answer's.
    #[serde(deserialize_with = "factor")]
    pub opt_factor: f64,
    /// An allocation may cause this many times the stack accesses and copies of the reference's.
    #[serde(deserialize_with = "factor")]
    pub regalloc_factor: f64,
}

impl Default for Limits {
    fn default() -> Limits {
        let positive = |number| NonZeroU32::new(number).expect("no default is zero");
        Limits {
            build_seconds: positive(600),
            compiler_seconds: positive(5),
            program_seconds: positive(5),
            memory_megabytes: positive(2048),
            step_factor: positive(50),
            extra_steps: 50_000_000,
            opt_factor: 1.25,
            regalloc_factor: 2.5,
        }
    }
}

fn factor<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    let factor = f64::deserialize(deserializer)?;
    if (1.0..=1000.0).contains(&factor) {
        Ok(factor)
    } else {
        Err(de::Error::custom("a factor is a number from 1 to 1000, such as 1.5"))
    }
}

impl Limits {
    /// The factor and the slack of a stage that is also judged by what its code costs.
    pub fn bound_of(&self, stage: Stage) -> Option<(f64, u64)> {
        match stage {
            Stage::Opt => Some((self.opt_factor, OPT_SLACK)),
            Stage::Regalloc => Some((self.regalloc_factor, REGALLOC_SLACK)),
            _ => None,
        }
    }

    /// What a bound allows besides, in percent of what the laziest right answer costs.
    pub fn room_percent(stage: Stage) -> u64 {
        if stage == Stage::Regalloc { REGALLOC_ROOM_PERCENT } else { 0 }
    }

    /// The steps after which code is taken to be in an endless loop.
    pub(crate) fn steps(&self, reference_steps: u64) -> u64 {
        reference_steps * u64::from(self.step_factor.get()) + u64::from(self.extra_steps)
    }

    pub(crate) fn for_build(&self) -> framework_sandbox::ProcessLimits {
        let cpu_time = Duration::from_secs(self.build_seconds.get().into());
        framework_sandbox::ProcessLimits { cpu_time, ..framework_sandbox::ProcessLimits::BUILD }
    }

    pub(crate) fn for_compiler(&self, stage: Stage) -> framework_sandbox::ProcessLimits {
        let running = if stage == Stage::Interpreter { self.program_seconds.get() } else { 0 };
        self.for_process(self.compiler_seconds.get().saturating_add(running))
    }

    pub(crate) fn for_program(&self) -> framework_sandbox::ProcessLimits {
        self.for_process(self.program_seconds.get())
    }

    fn for_process(&self, seconds: u32) -> framework_sandbox::ProcessLimits {
        let (usual, cpu_time) =
            (framework_sandbox::ProcessLimits::TEST, Duration::from_secs(seconds.into()));
        framework_sandbox::ProcessLimits {
            cpu_time,
            wall_time: usual.wall_time.max(3 * cpu_time),
            memory_bytes: u64::from(self.memory_megabytes.get()) << 20,
            ..usual
        }
    }
}
