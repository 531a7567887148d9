//! The audit of one stage, from planting to the report.

use std::fs::File;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, bail};
use framework_judge::{Assignment, Case, Exam, Judge, Test, Visibility};
use framework_pipeline::{DEEP_STACK_BYTES, Stage};
use framework_sandbox::Sandbox;
use rayon::ThreadPoolBuilder;

use crate::ModelAnswer;
use crate::grammar::GrammarMutants;
use crate::hunt::{Hunt, Record};
use crate::lexer::LexerMutants;
use crate::mutant::Mutants;
use crate::proof::Prover;
use crate::report::{Fate, StageAudit};
use crate::rust::RustMutants;

/// Wrong code often never ends, so it is stopped sooner than a student's would be.
const HASTY_EXTRA_STEPS: u32 = 500_000;

/// What is to be audited.
pub struct Audit<'a> {
    /// The assignment, as one in Rust.
    pub assignment: &'a Assignment,
    /// Its tests, visible and hidden.
    pub tests: &'a [Test],
    /// Its model answer.
    pub model: &'a ModelAnswer,
    /// Where mutants are built. What is in this folder is overwritten, by one audit at a time.
    pub folder: &'a Path,
    /// Is told what the audit is busy with.
    pub progress: &'a (dyn Fn(&str) + Sync),
}

impl Audit<'_> {
    /// Audits the tests of `stage`, on all processors.
    pub fn run(&self, stage: Stage) -> Result<StageAudit> {
        self.assignment.require(stage)?;
        let judge = Judge::new(Sandbox::unconfined());
        if let Some(reason) = judge.obstacle(stage) {
            bail!("the {stage} stage cannot be audited here: {reason}");
        }
        let lock = File::create(self.folder.join("lock")).map(fd_lock::RwLock::new);
        let mut lock =
            lock.with_context(|| format!("cannot write in {}", self.folder.display()))?;
        let _turn = lock.write().context("cannot wait for another audit")?;
        let threads = ThreadPoolBuilder::new().stack_size(DEEP_STACK_BYTES).build();
        threads.context("cannot start threads")?.install(|| self.audit(stage, &judge))
    }

    fn audit(&self, stage: Stage, judge: &Judge) -> Result<StageAudit> {
        let mut hasty = self.assignment.clone();
        let limits = &mut hasty.settings.limits;
        limits.extra_steps = limits.extra_steps.min(HASTY_EXTRA_STEPS);
        limits.program_seconds = NonZeroU32::MIN;
        let exam = Exam::prepare(&hasty, &[stage], self.tests, 0)?;
        let questions = exam.questions().iter();
        let mut asked: Vec<(&Test, &Case)> =
            questions.filter_map(|it| Some((&it.test, it.case.as_ref().ok()?))).collect();
        let group = self.group_for_new_tests(&asked);
        let group = group.with_context(|| format!("the assignment has no {stage} test"))?;
        let mut report = StageAudit::new(stage, group, asked.len());
        asked.sort_by_key(|(test, case)| {
            (test.visibility, case.step_limit().checked_ilog2(), case.source().text().len())
        });
        let cases: Vec<&Case> = asked.iter().map(|&(_, case)| case).collect();
        let accepted = cases.iter().filter(|case| !case.is_refusal());
        let accepted: Vec<_> = accepted.map(|case| case.source()).collect();

        (self.progress)(&format!("{stage}: building mutants"));
        for mutants in self.plant(stage)? {
            let hunt = Hunt { mutants: &*mutants, judge, forgives_recovery: false };
            let list = mutants.list();
            (self.progress)(&format!("{stage}: testing {} mutants", list.len()));
            let mut records: Vec<Record> = (0..list.len()).map(Record::new).collect();
            hunt.run(&cases, &mut records)?;

            let survivors = records.iter().filter(|record| record.caught_by.is_none());
            let survivors: Vec<usize> = survivors.map(|record| record.mutant).collect();
            (self.progress)(&format!("{stage}: fuzzing {} survivors", survivors.len()));
            let (assignment, hasty, accepted) = (self.assignment, &hasty, &accepted[..]);
            let hunt = Hunt { forgives_recovery: true, ..hunt };
            let proofs = Prover { hunt, stage, assignment, hasty, accepted }.prove(&survivors)?;

            let fate_of = |record: &Record| match record.caught_by.map(|index| asked[index].0) {
                Some(test) if test.visibility == Visibility::Visible => Fate::Visible,
                Some(test) => Fate::Hidden { test: test.full_name() },
                None if record.reached == 0 => Fate::NotReached,
                None => Fate::Undecided,
            };
            let mut fates: Vec<Fate> = records.iter().map(fate_of).collect();
            for proof in proofs {
                for (mutant, reason) in proof.failures {
                    fates[mutant] = Fate::Wrong { program: report.programs.len(), reason };
                }
                report.programs.push(proof.program);
            }
            report.mutants.extend(list.iter().cloned().zip(fates));
        }
        report.mutants.sort_by(|(left, _), (right, _)| left.cmp(right));
        Ok(report)
    }

    /// A new test may need any part of the stage, and groups go from easy to hard. So this is
    /// the last group that has visible programs in the assignment's language.
    fn group_for_new_tests<'t>(&self, asked: &[(&'t Test, &Case)]) -> Option<&'t str> {
        let extension = self.assignment.language.info().extension;
        let rank = |test: &&Test| {
            let own = Path::new(test.source.name()).extension().is_some_and(|it| it == extension);
            (own, test.visibility == Visibility::Visible)
        };
        asked.iter().map(|&(test, _)| test).max_by_key(rank).map(|test| test.group.as_str())
    }

    fn plant(&self, stage: Stage) -> Result<Vec<Box<dyn Mutants>>> {
        let files = self.model.files_of(stage)?;
        let first =
            files.first().with_context(|| format!("the {stage} stage has no model answer"))?;
        let in_rust = || RustMutants::plant(self.assignment, self.model, stage, self.folder);
        Ok(match stage {
            Stage::Lexer => vec![Box::new(LexerMutants::plant(first)?)],
            Stage::Parser => {
                let productions = GrammarMutants::plant(self.assignment.language, first)?;
                vec![Box::new(productions), Box::new(in_rust()?)]
            }
            _ => vec![Box::new(in_rust()?)],
        })
    }
}
