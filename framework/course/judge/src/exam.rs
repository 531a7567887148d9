//! All the cases of an assignment. The reference runs once, here, however many students sit it.

use anyhow::{Context, Result};
use framework_compiler::is_ir_file;
use framework_pipeline::{DEEP_STACK_BYTES, Stage};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{
    Assignment, Case, FailureKind, Judge, Report, StudentCompiler, Suite, Test, TestResult,
    Unsuitable, Verdict, Visibility,
};

/// A student's own program is given up on sooner, since an endless one is met at every run.
const OWN_TEST_STEPS: u64 = 100_000_000;

/// The questions for some stages of an assignment. Threads may share one.
pub struct Exam {
    assignment: Assignment,
    stages: Vec<Stage>,
    questions: Vec<Question>,
    threads: ThreadPool,
}

/// One test at one stage.
pub struct Question {
    /// The stage.
    pub stage: Stage,
    /// The program.
    pub test: Test,
    /// Its case, or why the test is skipped.
    pub case: Result<Case, Unsuitable>,
}

impl Exam {
    /// Pairs each of `stages` with the `tests` that serve it, in the order of their groups.
    /// Work is spread over `jobs` threads, or with 0 over all processors.
    pub fn prepare(
        assignment: &Assignment,
        stages: &[Stage],
        tests: &[Test],
        jobs: usize,
    ) -> Result<Exam> {
        let threads = ThreadPoolBuilder::new().num_threads(jobs).stack_size(DEEP_STACK_BYTES);
        let threads = threads.build().context("cannot start threads")?;
        let mut pairs = Vec::new();
        for &stage in stages {
            let groups = assignment.settings.groups.iter();
            for group in groups.filter(|group| group.points.contains_key(&stage)) {
                let members = tests.iter().filter(|test| test.group == group.name);
                let members = members.filter(|test| test.visibility != Visibility::Own);
                pairs.extend(members.map(|test| (stage, test)));
            }
            let own = tests.iter().filter(|test| test.visibility == Visibility::Own);
            pairs.extend(own.map(|test| (stage, test)));
        }
        let questions = threads.install(|| {
            let pairs = pairs.into_par_iter().with_max_len(1);
            pairs.filter_map(|(stage, test)| Question::new(assignment, stage, test)).collect()
        });
        Ok(Exam { assignment: assignment.clone(), stages: stages.to_vec(), questions, threads })
    }

    /// The questions, in order.
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// Judges `compiler` on every question.
    pub fn run(&self, judge: &Judge, compiler: &StudentCompiler) -> Result<Report> {
        self.run_observed(judge, compiler, |_| {})
    }

    /// Like [`run`](Self::run), and shows `observe` each result as it comes.
    pub fn run_observed(
        &self,
        judge: &Judge,
        compiler: &StudentCompiler,
        observe: impl Fn(&TestResult) + Sync,
    ) -> Result<Report> {
        let ask = |question| self.ask(question, judge, compiler).inspect(&observe);
        let results: Result<_> =
            self.threads.install(|| self.questions.par_iter().with_max_len(1).map(ask).collect());
        Ok(Report::new(&self.assignment.settings, &self.stages, results?, compiler))
    }

    fn ask(&self, question: &Question, judge: &Judge, by: &StudentCompiler) -> Result<TestResult> {
        let Question { stage, test, case } = question;
        let (verdict, printed) = match case {
            Ok(case) => judge.hear(case, by, false).map(|heard| (heard.verdict, heard.printed))?,
            Err(reason) => (Verdict::Skipped { reason: reason.to_string() }, String::new()),
        };
        let failure = verdict.failure();
        let line = failure.and_then(|failure| test.source.line_span(failure.line?));
        let group = self.assignment.settings.groups.iter().find(|group| group.name == test.group);
        let hint = test.hint.as_ref().or(group.map(|group| &group.hint));
        // The hints of a language's programs are about what they mean, not what they cost.
        let is_about_cost = failure.is_some_and(|failure| failure.kind == FailureKind::TooCostly);
        let hint = hint.filter(|_| !is_about_cost || is_ir_file(test.source.name()));
        Ok(TestResult {
            stage: *stage,
            group: test.group.clone(),
            name: test.full_name(),
            visibility: test.visibility,
            file: test.source.name().to_owned(),
            must_be_refused: case.as_ref().is_ok_and(Case::is_refusal),
            has_cost_bound: case.as_ref().is_ok_and(|case| case.bound().is_some()),
            source_line: line.map(|line| crate::text::first_lines(test.source.slice(line), 1)),
            hint: hint.filter(|hint| failure.is_some() && !hint.is_empty()).cloned(),
            printed,
            verdict,
        })
    }
}

impl Question {
    /// `None` for a sound test that is just not for this stage.
    fn new(assignment: &Assignment, stage: Stage, test: &Test) -> Option<Question> {
        let case = if test.visibility == Visibility::Own {
            if is_ir_file(test.source.name()) && !Suite::Ir.serves(stage) {
                return None;
            }
            let case =
                Case::prepare_within(assignment, stage, &test.source, &test.input, OWN_TEST_STEPS);
            case.map(Case::without_bound)
        } else {
            match Case::prepare(assignment, stage, &test.source, &test.input) {
                Err(Unsuitable::BeyondProfile) => return None,
                case => case,
            }
        };
        Some(Question { stage, test: test.clone(), case })
    }
}
