//! Looks for programs that prove survivors wrong, and makes small, fair tests of them.
//!
//! A proof never rests on what code costs: a mutant that only makes code slower is not wrong.

use std::collections::BTreeMap;

use anyhow::Result;
use framework_cases::Cases;
use framework_fuzz::reduce;
use framework_judge::{Annotations, Assignment, Case, FailureKind};
use framework_pipeline::Stage;
use framework_syntax::Source;
use rayon::prelude::*;

use crate::hunt::{Fault, Hunt, Record};
use crate::variations::Variations;

/// How many programs are made at a time.
const BATCH: u64 = 50;
/// Larger random programs cost more than they find.
const LARGEST_SIZE: u64 = 4;
/// How often the reducer may run a mutant.
const REDUCTION_TRIES: usize = 300;
/// How many programs are reduced at a time. Each may prove other survivors wrong as well.
const REDUCTIONS: usize = 2;

/// The ways in which languages open and close a comment.
const COMMENTS: [(&str, &str); 3] = [("//", ""), ("#", ""), ("/*", " */")];

/// How far the search goes.
struct Effort {
    random_programs: u64,
    variations: u64,
    /// A survivor is given up on when its result has passed the judge this often.
    judged: usize,
}

impl Effort {
    fn of(stage: Stage) -> Effort {
        let (random_programs, variations, judged) = match stage {
            Stage::Lexer => (500, 0, usize::MAX),
            Stage::Parser => (10_000, 0, usize::MAX),
            Stage::Checker => (400, 1500, usize::MAX),
            Stage::Interpreter | Stage::Ir | Stage::Opt | Stage::Ssm => (300, 0, 100),
            Stage::X86 | Stage::Regalloc => (300, 0, 20),
        };
        Effort { random_programs, variations, judged }
    }
}

/// A test that the assignment lacks.
pub(crate) struct Proof {
    pub(crate) program: String,
    /// The mutants that fail it, and how.
    pub(crate) failures: Vec<(usize, String)>,
}

pub(crate) struct Prover<'a> {
    pub(crate) hunt: Hunt<'a>,
    pub(crate) stage: Stage,
    /// The assignment, under whose limits a proof must hold.
    pub(crate) assignment: &'a Assignment,
    /// The same with tighter limits, for the search.
    pub(crate) hasty: &'a Assignment,
    /// The tests that the stage accepts.
    pub(crate) accepted: &'a [&'a Source],
}

impl Prover<'_> {
    pub(crate) fn prove(&self, survivors: &[usize]) -> Result<Vec<Proof>> {
        let (mut found, mut proofs) = (self.search(survivors)?, Vec::new());
        while !found.is_empty() {
            let next: Vec<_> = found.iter().take(REDUCTIONS).collect();
            let reduce =
                |(&mutant, text): (&usize, &String)| Ok((mutant, self.test_of(mutant, text)?));
            let reduced: Vec<_> = next.into_par_iter().map(reduce).collect::<Result<_>>()?;
            for (mutant, program) in reduced {
                let mut failures = Vec::new();
                if let Some(case) = self.case(self.assignment, &program) {
                    let mut records: Vec<Record> = found.keys().copied().map(Record::new).collect();
                    self.hunt.run(&[&case], &mut records)?;
                    for record in records.iter().filter(|record| record.caught_by.is_some()) {
                        let failure = self.hunt.try_one(&case, record.mutant)?;
                        failures.extend(failure.map(|fault| (record.mutant, fault.reason)));
                    }
                }
                found.retain(|it, _| *it != mutant && failures.iter().all(|(done, _)| done != it));
                if !failures.is_empty() {
                    proofs.push(Proof { program, failures });
                }
            }
        }
        Ok(proofs)
    }

    /// The first program that each survivor fails, if there is one.
    fn search(&self, survivors: &[usize]) -> Result<BTreeMap<usize, String>> {
        let (effort, level) = (Effort::of(self.stage), self.assignment.settings.level.as_deref());
        let mut records: Vec<Record> = survivors.iter().copied().map(Record::new).collect();
        let mut found = BTreeMap::new();
        let mut try_programs = |count: u64, program: &(dyn Fn(u64) -> Option<String> + Sync)| {
            for start in (0..count).step_by(BATCH as usize) {
                if records.is_empty() {
                    break;
                }
                let seeds = (start..count.min(start + BATCH)).into_par_iter();
                let prepare = |text: String| Some((self.case(self.hasty, &text)?, text));
                let batch: Vec<_> = seeds.filter_map(program).filter_map(prepare).collect();
                let cases: Vec<&Case> = batch.iter().map(|(case, _)| case).collect();
                self.hunt.run(&cases, &mut records)?;
                for Record { mutant, caught_by, .. } in &records {
                    found.extend(caught_by.map(|index| (*mutant, batch[index].1.clone())));
                }
                records.retain(|it| it.caught_by.is_none() && it.judged < effort.judged);
            }
            anyhow::Ok(())
        };
        // Only the fuzzer can keep a lexer's text to a part of the language.
        let aimed = survivors.iter().filter(|_| level.is_none());
        let aimed: Vec<String> = aimed.flat_map(|&it| self.hunt.mutants.aimed_at(it)).collect();
        try_programs(aimed.len() as u64, &|index| Some(aimed[index as usize].clone()))?;
        let variations = Variations::of(self.assignment.language, self.accepted);
        try_programs(effort.variations, &|seed| variations.program(seed))?;
        // A dialect without a generator leaves its survivors undecided.
        if let Ok(cases) = Cases::new(self.assignment.reference(), self.stage, level) {
            // An even seed gives an accepted program, which makes the plainer test.
            for parity in [0, 1] {
                let case = |it| cases.case(2 * it + parity, 1 + (it % LARGEST_SIZE) as usize);
                try_programs(effort.random_programs / 2, &case)?;
            }
        }
        Ok(found)
    }

    /// The case of a program that an assignment would use, if it has at most one mistake.
    fn case(&self, rules: &Assignment, text: &str) -> Option<Case> {
        let source = Source::new("program", text);
        let input = Annotations::read(&source).ok()?.input;
        let case = Case::prepare(rules, self.stage, &source, &input).ok()?.without_bound();
        (!case.is_refusal() || case.model_outcome().diagnostics.len() == 1).then_some(case)
    }

    fn fault(&self, mutant: usize, text: &str) -> Result<Option<Fault>> {
        self.case(self.hasty, text).map_or(Ok(None), |case| self.hunt.try_one(&case, mutant))
    }

    /// A small program that `mutant` fails as it does `text`, ready to be a file.
    fn test_of(&self, mutant: usize, text: &str) -> Result<String> {
        let small = self.reduced(mutant, text)?;
        for annotated in self.annotated(&small) {
            if self.fault(mutant, &annotated)?.is_some() {
                return Ok(annotated);
            }
        }
        Ok(small)
    }

    fn reduced(&self, mutant: usize, text: &str) -> Result<String> {
        let kind = self.fault(mutant, text)?.map(|fault| fault.kind);
        // No parser reads on after an error, so reducing would cut the rest off: a second mistake.
        if self.stage == Stage::Parser && kind == Some(Some(FailureKind::WrongError)) {
            return Ok(text.to_owned());
        }
        let (mut tries, mut error) = (0..REDUCTION_TRIES, None);
        let mut still_fails = |smaller: &Source| {
            tries.next()?;
            let fault = self.fault(mutant, smaller.text()).map_err(|found| error = Some(found));
            Some(fault.ok()?.map(|fault| fault.kind) == kind)
        };
        let (reference, source) = (self.assignment.reference(), Source::new("program", text));
        let small = reduce(&reference, self.stage, &source, &mut still_fails);
        error.map_or(Ok(small.unwrap_or_else(|| text.to_owned())), Err)
    }

    /// The ways to say in a first line that `program` is to be refused, if it is.
    fn annotated(&self, program: &str) -> Vec<String> {
        let error_of = |text: &str| {
            let case = self.case(self.hasty, text)?;
            let error = case.model_outcome().first_error()?.clone();
            Some((case.source().line_of(error.span.start), error.code))
        };
        let Some((line, code)) = error_of(program) else { return Vec::new() };
        let moved = (line + 1, code);
        let annotate = |(opener, closer)| {
            format!("{opener}~ error @{} {}{closer}\n{program}", moved.0, moved.1)
        };
        let is_alike = |text: &String| error_of(text).as_ref() == Some(&moved);
        COMMENTS.into_iter().map(annotate).filter(is_alike).collect()
    }
}
