//! Puts one case to a student's compiler: runs the stage, runs the code that it made, and
//! compares what that means with the reference's answer.

mod answer;
mod compare;
mod cost;
pub(crate) mod engines;
mod guard;
mod kinds;
mod mistakes;

use std::sync::OnceLock;

use anyhow::Result;
use framework_compiler::AllocatedModule;
use framework_native::{Toolchain, Unavailable};
use framework_pipeline::{Artifact, Behaviour, Outcome, Stage};
use framework_runtime::{Ending, FaultKind};
use framework_sandbox::Sandbox;

pub(crate) use self::answer::Answer;
pub(crate) use self::compare::behaves_alike;
pub(crate) use self::cost::Cost;
pub(crate) use self::guard::catching;
use self::guard::without_blame;
pub(crate) use self::mistakes::Mistake;
use crate::student::StageRun;
use crate::{Case, Failure, FailureKind, StudentCompiler, Transcript, Verdict};

/// Gives verdicts. Threads may share one.
pub struct Judge {
    sandbox: Sandbox,
    toolchain: OnceLock<Result<Toolchain, Unavailable>>,
}

/// A verdict, and all that led to it.
pub struct Attempt {
    /// The verdict.
    pub verdict: Verdict,
    /// What the student's compiler printed, cut short.
    pub printed: String,
    /// The student's artifact as `framework emit` prints it, if there is one.
    pub artifact: Option<Transcript>,
    /// What was compared with [`Case::transcript`], if it came to that.
    pub transcript: Option<Transcript>,
}

impl Attempt {
    fn new(verdict: Verdict, printed: String) -> Attempt {
        Attempt { verdict, printed, artifact: None, transcript: None }
    }
}

impl Judge {
    /// A judge that runs compilers, assemblers and executables in `sandbox`.
    pub fn new(sandbox: Sandbox) -> Judge {
        Judge { sandbox, toolchain: OnceLock::new() }
    }

    /// Why `stage` cannot be judged on this machine, if it cannot.
    pub fn obstacle(&self, stage: Stage) -> Option<String> {
        let is_native = matches!(stage, Stage::X86 | Stage::Regalloc);
        is_native.then(|| self.toolchain().as_ref().err()).flatten().map(Unavailable::to_string)
    }

    /// The verdict on `compiler` for `case`.
    pub fn judge(&self, case: &Case, compiler: &StudentCompiler) -> Result<Verdict> {
        Ok(self.hear(case, compiler, false)?.verdict)
    }

    /// Like [`judge`](Self::judge), and keeps what a person may want to look at.
    pub fn attempt(&self, case: &Case, compiler: &StudentCompiler) -> Result<Attempt> {
        self.hear(case, compiler, true)
    }

    /// What `compiler` makes of `case`, not yet judged.
    pub fn outcome(
        &self,
        case: &Case,
        compiler: &StudentCompiler,
    ) -> Result<Result<Outcome, Failure>> {
        Ok(self.run(case, compiler)?.outcome)
    }

    /// The verdict on a stage that gave `outcome` for `case`.
    pub fn judge_outcome(&self, case: &Case, outcome: Result<Outcome, Failure>) -> Result<Verdict> {
        Ok(self.examine(case, StageRun { outcome, printed: String::new() }, false)?.verdict)
    }

    pub(crate) fn hear(
        &self,
        case: &Case,
        compiler: &StudentCompiler,
        keeps_transcripts: bool,
    ) -> Result<Attempt> {
        if let Some(reason) = self.obstacle(case.stage) {
            return Ok(Attempt::new(Verdict::Skipped { reason }, String::new()));
        }
        self.examine(case, self.run(case, compiler)?, keeps_transcripts)
    }

    fn run(&self, case: &Case, compiler: &StudentCompiler) -> Result<StageRun> {
        let Case { stage, input_file, source, limits, .. } = case;
        without_blame(|| compiler.run(*stage, input_file, source, limits, &self.sandbox))
    }

    fn examine(&self, case: &Case, run: StageRun, keeps_transcripts: bool) -> Result<Attempt> {
        let mut attempt = Attempt::new(Verdict::Passed, run.printed);
        let examine = |outcome: Outcome| {
            if let (true, Some(artifact)) = (keeps_transcripts, &outcome.artifact) {
                attempt.artifact = Some(Transcript::of(&artifact.display(&case.source)));
            }
            Ok(match self.answer(case, outcome)? {
                Ok(answer) => {
                    attempt.transcript = keeps_transcripts.then(|| answer.transcript(case));
                    compare::compare(case, &answer)
                }
                Err(failure) => Some(failure),
            })
        };
        attempt.verdict = match run.outcome {
            Err(failure) => Verdict::Failed(failure),
            Ok(outcome) => match without_blame(move || { examine }(outcome))? {
                None => Verdict::Passed,
                Some(failure) if without_blame(|| self.reference_passes(case))? => {
                    Verdict::Failed(failure)
                }
                Some(_) => Verdict::Skipped { reason: why_the_reference_fails(case).to_owned() },
            },
        };
        Ok(attempt)
    }

    /// What `outcome` means. Code is run to find out.
    fn answer(&self, case: &Case, outcome: Outcome) -> Result<Result<Answer, Failure>> {
        let ran = |behaviour, cost| Answer::Ran { behaviour, cost };
        Ok(match outcome.artifact {
            None => Ok(Answer::refusal(outcome.diagnostics)),
            Some(Artifact::Tokens(tokens)) => Ok(Answer::Tokens(tokens)),
            Some(Artifact::Tree(tree)) => Ok(Answer::tree(&*tree, case.stage)),
            Some(Artifact::Behaviour(behaviour)) => Ok(ran(behaviour, None)),
            Some(Artifact::Ir(module)) => {
                let (behaviour, steps, counts) =
                    engines::interpret(&module, &case.input, case.budget);
                let is_costed = case.stage == Stage::Opt;
                Ok(ran(
                    behaviour,
                    is_costed.then(|| Cost::of_instructions(&module, steps, &counts)),
                ))
            }
            Some(Artifact::Assembly(listing)) if case.stage == Stage::Ssm => {
                engines::on_stack_machine(case, listing.text()).map(|(run, _)| ran(run, None))
            }
            Some(Artifact::Assembly(listing)) => {
                self.natively(case, listing.text())?.map(|behaviour| ran(behaviour, None))
            }
            Some(Artifact::Allocations(allocations)) => {
                let (module, counts) = case.allocated.as_ref().expect("it is a regalloc case");
                let allocated = match AllocatedModule::new(module, &allocations) {
                    Ok(allocated) => allocated,
                    Err(error) => {
                        let reason = format!("the allocation is not valid: {}", error.message);
                        return Ok(Err(Failure::new(FailureKind::InvalidCode, reason)));
                    }
                };
                let (assembly, cost) = (
                    allocated.assembly(),
                    Some(Cost::of_stack_accesses(module, &allocated, counts)),
                );
                self.natively(case, assembly.text())?.map(|behaviour| ran(behaviour, cost))
            }
        })
    }

    /// An executable depends on the machine and its limits, so before one is failed, the
    /// reference's must pass under the same conditions.
    fn reference_passes(&self, case: &Case) -> Result<bool> {
        if !matches!(case.stage, Stage::X86 | Stage::Regalloc) {
            return Ok(true);
        }
        if let Some(&passes) = case.reference_passes_natively.get() {
            return Ok(passes);
        }
        let answer = self.answer(case, case.model_outcome())?;
        let passes = answer.is_ok_and(|answer| compare::compare(case, &answer).is_none());
        Ok(*case.reference_passes_natively.get_or_init(|| passes))
    }

    fn natively(&self, case: &Case, assembly: &str) -> Result<Result<Behaviour, Failure>> {
        let toolchain = self.toolchain().as_ref().map_err(Unavailable::clone)?;
        engines::natively(case, assembly, toolchain, &self.sandbox)
    }

    fn toolchain(&self) -> &Result<Toolchain, Unavailable> {
        self.toolchain.get_or_init(Toolchain::find)
    }
}

fn why_the_reference_fails(case: &Case) -> &'static str {
    match case.expected {
        Answer::Ran { behaviour: Behaviour { ending: Ending::Fault(fault), .. }, .. }
            if fault.kind == FaultKind::UndefinedExternal =>
        {
            "it calls a C function, so the IR interpreter cannot say what it should print; \
             for the x86 stage, a `prints` annotation can"
        }
        _ => "the reference's executable fails this test too",
    }
}
