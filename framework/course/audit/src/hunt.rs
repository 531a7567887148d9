//! Puts programs to mutants until each is caught.
//!
//! Programs go in waves. All of a wave run at once on the mutants that are still alive, and
//! then each mutant's results are judged in order. So threads change nothing in the outcome.

use anyhow::Result;
use framework_judge::{Case, Failure, FailureKind, Judge, Verdict};
use framework_pipeline::Outcome;
use rayon::prelude::*;

use crate::mutant::{Effect, Mutants};

const LARGEST_WAVE: usize = 32;

/// What has been seen of one mutant.
pub(crate) struct Record {
    pub(crate) mutant: usize,
    /// On how many programs its changed code ran.
    pub(crate) reached: usize,
    /// On how many it passed with a result that the judge had to look at.
    pub(crate) judged: usize,
    /// The index of the first case that it failed.
    pub(crate) caught_by: Option<usize>,
}

impl Record {
    pub(crate) fn new(mutant: usize) -> Record {
        Record { mutant, reached: 0, judged: 0, caught_by: None }
    }
}

/// How a mutant fails a case.
pub(crate) struct Fault {
    /// The judge's word for it, if the judge was needed.
    pub(crate) kind: Option<FailureKind>,
    pub(crate) reason: String,
}

/// Some mutants, and their judge.
#[derive(Clone, Copy)]
pub(crate) struct Hunt<'a> {
    pub(crate) mutants: &'a dyn Mutants,
    pub(crate) judge: &'a Judge,
    /// Whether a mutant passes that reports the right error among others. No rule says how to
    /// go on after an error, and the model answer may be keeping quiet about a second mistake.
    pub(crate) forgives_recovery: bool,
}

impl Hunt<'_> {
    /// Puts `cases` in order to the mutants of `records`, none of which is caught yet.
    pub(crate) fn run(&self, cases: &[&Case], records: &mut [Record]) -> Result<()> {
        let mut done = 0;
        while done < cases.len() {
            // The first programs catch most mutants, so the first waves are small.
            let size = (done / 2).clamp(2, LARGEST_WAVE).min(cases.len() - done);
            let wave = &cases[done..done + size];
            let alive: Vec<_> = records.iter_mut().filter(|it| it.caught_by.is_none()).collect();
            let chosen: Vec<usize> = alive.iter().map(|record| record.mutant).collect();
            let run = |case: &&Case| self.mutants.run(self.judge, case, &chosen);
            let by_case: Vec<_> =
                wave.par_iter().with_max_len(1).map(run).collect::<Result<_>>()?;

            let mut by_mutant: Vec<_> = alive.into_iter().map(|it| (it, Vec::new())).collect();
            for effects in by_case {
                by_mutant.iter_mut().zip(effects).for_each(|((_, own), effect)| own.push(effect));
            }
            by_mutant.into_par_iter().with_max_len(1).try_for_each(|(record, effects)| {
                for (index, effect) in effects.into_iter().enumerate() {
                    record.reached += usize::from(!matches!(effect, Effect::NotReached));
                    record.judged += usize::from(matches!(effect, Effect::Gave(_)));
                    if self.fault(wave[index], effect)?.is_some() {
                        record.caught_by = Some(done + index);
                        break;
                    }
                }
                anyhow::Ok(())
            })?;
            done += size;
        }
        Ok(())
    }

    /// How `mutant` fails on `case`, if it does.
    pub(crate) fn try_one(&self, case: &Case, mutant: usize) -> Result<Option<Fault>> {
        let effect = self.mutants.run(self.judge, case, &[mutant])?.pop();
        effect.map_or(Ok(None), |effect| self.fault(case, effect))
    }

    fn fault(&self, case: &Case, effect: Effect) -> Result<Option<Fault>> {
        Ok(match effect {
            Effect::NotReached | Effect::Same => None,
            Effect::Failed(reason) => Some(Fault { kind: None, reason }),
            Effect::Gave(outcome) if self.forgives_recovery && has_right_error(case, &outcome) => {
                None
            }
            Effect::Gave(outcome) => match self.judge.judge_outcome(case, Ok(outcome))? {
                Verdict::Failed(Failure { kind, reason, .. }) => {
                    Some(Fault { kind: Some(kind), reason })
                }
                Verdict::Passed | Verdict::Skipped { .. } => None,
            },
        })
    }
}

/// Whether the model answer's error is among those of `outcome`.
fn has_right_error(case: &Case, outcome: &Outcome) -> bool {
    outcome.artifact.is_none()
        && case.model_outcome().first_error().is_some_and(|right| {
            outcome.diagnostics.iter().any(|it| (&it.code, it.span) == (&right.code, right.span))
        })
}
