//! `--mine`: a whole pipeline in which some stages are the student's.
//!
//! Here, unlike in a test, the reference's later stages take what a student's stage made,
//! so they run guarded and the IR that they give is verified.

use anyhow::{Error, Result};
use framework_compiler::Compiler;
use framework_pipeline::{Artifact, Outcome, Stage};
use framework_sandbox::Sandbox;
use framework_syntax::Source;

use crate::case::input_file;
use crate::judge::catching;
use crate::{Failure, FailureKind, StudentCompiler};

/// A student's compiler, and the stages of it that stand in for the reference's.
pub struct Mine {
    /// The compiler, with these stages built.
    pub compiler: StudentCompiler,
    /// The stages.
    pub stages: Vec<Stage>,
}

impl Mine {
    /// What [`Compiler::compile`] gives with the student's stages in place, or how one of
    /// them failed. `ran` is told of each of them that runs, and what it printed.
    pub fn compile(
        &self,
        reference: &Compiler,
        source: &Source,
        last: Stage,
        mut ran: impl FnMut(Stage, &str),
    ) -> Result<Result<Outcome, Failure>> {
        let Some(&first) = self.stages.iter().min() else {
            return Ok(Ok(reference.compile(source, last)));
        };
        let sandbox = Sandbox::unconfined();
        let mut substitute = |stage,
                              given: Option<&Artifact>|
         -> Result<_, Result<Failure, Error>> {
            verified(first, given).map_err(Ok)?;
            if !self.stages.contains(&stage) {
                return Ok(None);
            }
            let input = input_file(reference, stage, given, source);
            let limits = &self.compiler.assignment.settings.limits;
            let run = self.compiler.run(stage, &input, source, limits, &sandbox).map_err(Err)?;
            ran(stage, &run.printed);
            run.outcome.map(Some).map_err(Ok)
        };
        match guarded(first, || reference.compile_with(source, last, &mut substitute)) {
            Ok(Ok(outcome)) => Ok(verified(first, outcome.artifact.as_ref()).map(|()| outcome)),
            Ok(Err(stopped)) => stopped.map(Err),
            Err(failure) => Ok(Err(failure)),
        }
    }
}

/// The result of our `work` on what the student's `stage` made. The reference's stages trust
/// their input, so here a panic shows an index that leads nowhere. No mark depends on this.
fn guarded<T>(stage: Stage, work: impl FnOnce() -> T) -> Result<T, Failure> {
    catching(work).map_err(|message| {
        let reason = format!("the result of your {stage} stage cannot be used: {message}");
        Failure::new(FailureKind::Malformed, reason)
    })
}

/// Refuses IR that the reference made of a tree that no right `stage` would give.
fn verified(stage: Stage, artifact: Option<&Artifact>) -> Result<(), Failure> {
    let Some(Artifact::Ir(module)) = artifact else { return Ok(()) };
    guarded(stage, || framework_ir::verify(module))?.map_err(|error| {
        let reason = format!("the result of your {stage} stage leads to invalid IR: {error}");
        Failure::new(FailureKind::Malformed, reason)
    })
}
