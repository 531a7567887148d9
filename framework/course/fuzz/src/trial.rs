//! Puts programs that are in memory to a student's stage, through the judge of the tests.

use std::num::NonZeroU32;

use anyhow::{Result, bail};
use framework_cases::input_of;
use framework_judge::{Assignment, Case, Failure, Judge, StudentCompiler, Unsuitable};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;
use framework_syntax::Source;

use crate::reduce::reduce;

/// One stage of one student's compiler, under test.
pub struct Trial {
    assignment: Assignment,
    stage: Stage,
    compiler: StudentCompiler,
    judge: Judge,
}

/// A program and how the stage fails on it.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The program.
    pub source: Source,
    /// The judge's account.
    pub failure: Failure,
}

impl Trial {
    /// `compiler` must have `stage` built. It is an error if this machine cannot judge that.
    pub fn new(assignment: &Assignment, stage: Stage, compiler: StudentCompiler) -> Result<Trial> {
        let judge = Judge::new(Sandbox::unconfined());
        if let Some(reason) = judge.obstacle(stage) {
            bail!(reason);
        }
        Ok(Trial { assignment: assignment.clone(), stage, compiler, judge })
    }

    /// How the stage is wrong on `source`, if it is. What its code costs is not judged.
    pub fn try_program(&self, source: &Source) -> Result<Result<Option<Finding>, Unsuitable>> {
        self.try_under(&self.assignment, source)
    }

    fn try_under(
        &self,
        rules: &Assignment,
        source: &Source,
    ) -> Result<Result<Option<Finding>, Unsuitable>> {
        let case = match Case::prepare(rules, self.stage, source, &input_of(source)) {
            Ok(case) => case.without_bound(),
            Err(reason) => return Ok(Err(reason)),
        };
        let failure = self.judge.judge(&case, &self.compiler)?.failure().cloned();
        Ok(Ok(failure.map(|failure| Finding { source: source.clone(), failure })))
    }

    /// The smallest program that was found on which the stage fails in the same way.
    /// Before each try, `goes_on` is shown the best so far and may stop the search.
    pub fn reduce(
        &self,
        first: Finding,
        goes_on: &mut dyn FnMut(&Source) -> bool,
    ) -> Result<Finding> {
        // Wrong code often never ends, and waiting the tests' full time for each try would
        // take minutes. The result is judged again under the real limits.
        let mut hasty = self.assignment.clone();
        hasty.settings.limits.extra_steps = hasty.settings.limits.extra_steps.min(200_000);
        hasty.settings.limits.program_seconds = NonZeroU32::MIN;
        // A compiler in another language may need longer than that just to start.
        if hasty.settings.commands.is_none() {
            hasty.settings.limits.compiler_seconds = NonZeroU32::MIN;
        }

        let alike = |found: Result<Option<Finding>, Unsuitable>| {
            found.ok().flatten().filter(|found| found.failure.kind == first.failure.kind)
        };
        let (mut best, mut error) = (first.source.clone(), None);
        let mut still_fails = |smaller: &Source| {
            let tried = goes_on(&best).then(|| self.try_under(&hasty, smaller))?;
            let found = alike(tried.map_err(|found| error = Some(found)).ok()?);
            Some(found.map(|found| best = found.source).is_some())
        };
        let text =
            reduce(&self.assignment.reference(), self.stage, &first.source, &mut still_fails);
        if let Some(error) = error {
            return Err(error);
        }
        let confirmed = text.map(|text| self.try_program(&Source::new(first.source.name(), text)));
        Ok(confirmed.transpose()?.and_then(alike).unwrap_or(first))
    }
}
