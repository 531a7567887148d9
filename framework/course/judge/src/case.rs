//! One program as a question for one stage: the input file, and the reference's answer.
//!
//! The IR interpreter defines what a program does, so its run is the answer for every
//! stage that makes code.

use std::fmt;
use std::sync::OnceLock;

use framework_compiler::{AllocatedModule, Compiler, is_ir_file};
use framework_ir::{BlockCounts, Function, Module};
use framework_pipeline::{Artifact, ArtifactFile, Behaviour, Outcome, Stage};
use framework_runtime::limits::Budget;
use framework_runtime::{Ending, FaultKind};
use framework_syntax::{Colour, Diagnostic, Source};
use framework_x86::{Allocation, Home};

use crate::judge::{Answer, Cost, Mistake, behaves_alike, engines};
use crate::{Annotations, Assignment, Limits, Suite, Transcript, blank};

/// The most that a test may ask of the reference.
const REFERENCE_BUDGET: Budget = Budget { steps: 2_000_000_000, output_bytes: 2 << 20 };

/// How far past the right output a program is followed.
const EXTRA_OUTPUT_BYTES: u64 = 64 << 10;

/// A program that is ready to be put to any student's stage. Threads may share one.
pub struct Case {
    pub(crate) reference: Compiler,
    pub(crate) limits: Limits,
    pub(crate) stage: Stage,
    /// The program without its name and annotations.
    pub(crate) source: Source,
    /// The file that the student's compiler reads.
    pub(crate) input_file: String,
    /// The program's standard input.
    pub(crate) input: Vec<u8>,
    pub(crate) expected: Answer,
    /// For a program that a checker must refuse, the fair ways to do so.
    pub(crate) mistakes: Vec<Mistake>,
    pub(crate) budget: Budget,
    /// The most instructions or stack accesses that pass.
    pub(crate) bound: Option<u64>,
    /// Whether the program says that only its behaviour is judged.
    is_unbounded: bool,
    /// For `regalloc`, the code that is allocated and how often each of its blocks runs.
    pub(crate) allocated: Option<(Module, BlockCounts)>,
    /// Whether the reference's own executable passes on this machine, once that is asked.
    pub(crate) reference_passes_natively: OnceLock<bool>,
}

/// Why a program cannot test a stage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unsuitable {
    /// An earlier stage refuses it, with this message.
    Refused(String),
    /// It does not end within what a test may use, or not in a way that a language defines.
    DoesNotEnd(String),
    /// The reference's code does not run it rightly on the assignment's stack machine.
    BeyondProfile,
    /// It is written in IR, and the stage comes before that.
    NotForFrontEnd,
}

impl fmt::Display for Unsuitable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(error) => write!(formatter, "an earlier stage refuses it:\n{error}"),
            Self::DoesNotEnd(ending) => write!(formatter, "under the reference it {ending}"),
            Self::NotForFrontEnd => formatter.write_str("it is in IR, which only back ends take"),
            Self::BeyondProfile => formatter.write_str("it needs more than this stack machine has"),
        }
    }
}

impl Case {
    /// Runs the reference on `program`, whose standard input is `input`, up to `stage`.
    /// The assignment's language must have that stage.
    pub fn prepare(
        assignment: &Assignment,
        stage: Stage,
        program: &Source,
        input: &[u8],
    ) -> Result<Case, Unsuitable> {
        Case::prepare_within(assignment, stage, program, input, REFERENCE_BUDGET.steps)
    }

    /// Like [`prepare`](Self::prepare), but gives up on a program after `steps` of the IR interpreter.
    pub fn prepare_within(
        assignment: &Assignment,
        stage: Stage,
        program: &Source,
        input: &[u8],
        steps: u64,
    ) -> Result<Case, Unsuitable> {
        let (reference, limits) = (assignment.reference(), assignment.settings.limits);
        if is_ir_file(program.name()) && !Suite::Ir.serves(stage) {
            return Err(Unsuitable::NotForFrontEnd);
        }
        let source = blank::anonymous(reference.language, program, stage);
        let given = reference.input_of(&source, stage);
        let given = given.map(|outcome| accepted(outcome, &source, program)).transpose()?;
        let annotations = Annotations::read(program).unwrap_or_default();
        let mut case = Case {
            input_file: input_file(&reference, stage, given.as_ref(), &source),
            reference,
            limits,
            stage,
            source,
            // The protocol gives an interpreter no standard input.
            input: if stage == Stage::Interpreter { Vec::new() } else { input.to_vec() },
            expected: Answer::Refused(Vec::new()),
            mistakes: Vec::new(),
            budget: Budget { steps, ..REFERENCE_BUDGET },
            bound: None,
            is_unbounded: annotations.is_unbounded,
            allocated: None,
            reference_passes_natively: OnceLock::new(),
        };
        match given {
            Some(Artifact::Ir(module)) => case.expect_behaviour_of(module, annotations)?,
            Some(typed) if stage > Stage::Checker => {
                let lowered = reference.model_answer(Stage::Ir, &case.source, Some(typed));
                if let Artifact::Ir(module) = accepted(lowered, &case.source, program)? {
                    case.expect_behaviour_of(module, annotations)?;
                }
            }
            given => {
                let parsed = match &given {
                    Some(Artifact::Tree(tree)) => Some(tree.view()),
                    _ => None,
                };
                let outcome = reference.model_answer(stage, &case.source, given);
                case.expected = match outcome.artifact {
                    Some(Artifact::Tokens(tokens)) => Answer::Tokens(tokens),
                    Some(Artifact::Tree(tree)) => Answer::tree(&*tree, stage),
                    _ => Answer::refusal(outcome.diagnostics),
                };
                if let (Some(tree), Answer::Refused(errors)) = (parsed, &case.expected) {
                    case.mistakes = Mistake::all(reference.language, &tree, errors, &case.source);
                }
            }
        }
        Ok(case)
    }

    fn expect_behaviour_of(&mut self, module: Module, said: Annotations) -> Result<(), Unsuitable> {
        let (mut behaviour, steps, counts) = engines::interpret(&module, &self.input, self.budget);
        // The interpreter cannot call a C function, so such a program must say what it prints.
        let calls_c = matches!(behaviour.ending, Ending::Fault(fault)
            if fault.kind == FaultKind::UndefinedExternal);
        if self.stage == Stage::X86 && calls_c && said.fault.is_none() && !said.printed.is_empty() {
            behaviour = Behaviour { printed: said.printed, ending: Ending::Finished };
        }
        if !matches!(behaviour.ending, Ending::Finished | Ending::Fault(_)) {
            return Err(Unsuitable::DoesNotEnd(Answer::describe(&behaviour.ending)));
        }
        self.budget.output_bytes = behaviour.printed.len() as u64 + EXTRA_OUTPUT_BYTES;
        self.budget.steps = self.limits.steps(steps);
        // What the reference's code costs, and what the laziest right answer would.
        let costs = match self.stage {
            Stage::Opt => {
                let Some(Artifact::Ir(optimised)) = self.model_answer(&module) else {
                    unreachable!("the opt stage refuses nothing")
                };
                let (_, fewer, counts) = engines::interpret(&optimised, &self.input, self.budget);
                Some((Cost::of_instructions(&optimised, fewer, &counts), steps))
            }
            Stage::Regalloc => {
                let Some(Artifact::Allocations(best)) = self.model_answer(&module) else {
                    unreachable!("the regalloc stage refuses nothing")
                };
                let laziest: Vec<_> = module.functions.iter().map(spill_everything).collect();
                let [best, laziest] = [best, laziest].map(|allocations| {
                    let allocated = AllocatedModule::new(&module, &allocations);
                    Cost::of_stack_accesses(&module, &allocated.expect("both are valid"), &counts)
                });
                self.allocated = Some((module, counts));
                Some((best, laziest.total))
            }
            Stage::Ssm => {
                let steps = self.steps_on_stack_machine(&module, &behaviour);
                self.budget.steps = self.limits.steps(steps.ok_or(Unsuitable::BeyondProfile)?);
                None
            }
            _ => None,
        };
        if let (Some((best, laziest)), Some((factor, slack))) =
            (&costs, self.limits.bound_of(self.stage))
        {
            let bound = (best.total as f64 * factor) as u64 + slack;
            let bound = bound + laziest * Limits::room_percent(self.stage) / 100;
            // How long it takes to fill memory says nothing of the code's quality.
            let fills_memory = matches!(behaviour.ending, Ending::Fault(fault)
                if matches!(fault.kind, FaultKind::StackOverflow | FaultKind::HeapExhausted));
            self.bound = (*laziest > bound && !fills_memory && !self.is_unbounded).then_some(bound);
        }
        self.expected = Answer::Ran { behaviour, cost: costs.map(|(best, _)| best) };
        Ok(())
    }

    /// What the model answer of a back-end stage makes of `module`, unless it refuses it.
    fn model_answer(&self, module: &Module) -> Option<Artifact> {
        let input = Some(Artifact::Ir(module.clone()));
        self.reference.model_answer(self.stage, &self.source, input).artifact
    }

    /// The steps of the reference's stack code, if that does what `module` does.
    fn steps_on_stack_machine(&self, module: &Module, expected: &Behaviour) -> Option<u64> {
        let Artifact::Assembly(listing) = self.model_answer(module)? else { return None };
        let (behaviour, steps) = engines::on_stack_machine(self, listing.text()).ok()?;
        behaves_alike(self, expected, &behaviour).then_some(steps)
    }

    /// The stage that it tests.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The program as a stage gets it, without its name and annotations.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The steps after which its code is stopped, which grow with those that it needs.
    pub fn step_limit(&self) -> u64 {
        self.budget.steps
    }

    /// Whether the right answer is to refuse the program.
    pub fn is_refusal(&self) -> bool {
        matches!(self.expected, Answer::Refused(_))
    }

    /// The reference's first error, if the right answer is to refuse the program.
    pub fn first_error(&self) -> Option<&Diagnostic> {
        match &self.expected {
            Answer::Refused(errors) => errors.first(),
            _ => None,
        }
    }

    /// The highest cost that passes, if the case has a bound. Under `opt` and `regalloc`, it has
    /// one if doing nothing would miss it. Any other case only tells right code from wrong.
    pub fn bound(&self) -> Option<u64> {
        self.bound
    }

    /// What a `regalloc` case costs with the allocations of `allocate`, if they are valid.
    pub fn cost_of_allocator(&self, allocate: impl Fn(&Function) -> Allocation) -> Option<u64> {
        let (module, counts) = self.allocated.as_ref()?;
        let allocations: Vec<_> = module.functions.iter().map(allocate).collect();
        let allocated = AllocatedModule::new(module, &allocations).ok()?;
        Some(Cost::of_stack_accesses(module, &allocated, counts).total)
    }

    /// The same case, judged only by whether the code is right.
    pub fn without_bound(self) -> Case {
        Case { bound: None, ..self }
    }

    /// The reference's answer, as `framework diff` compares it.
    pub fn transcript(&self) -> Transcript {
        self.expected.transcript(self)
    }

    /// The reference's artifact, as `framework emit` prints it.
    pub fn reference_artifact(&self) -> Option<Transcript> {
        Some(Transcript::of(&self.model_outcome().artifact?.display(&self.source)))
    }

    /// What a student's stage would give if it were the model answer.
    pub fn model_outcome(&self) -> Outcome {
        let input = self.reference.input_of(&self.source, self.stage);
        self.reference.model_answer(self.stage, &self.source, input.and_then(|it| it.artifact))
    }
}

/// The file from which a student's `stage` reads `given`.
pub(crate) fn input_file(
    compiler: &Compiler,
    stage: Stage,
    given: Option<&Artifact>,
    source: &Source,
) -> String {
    let (dialect, profile) = (compiler.language.info().name, compiler.profile);
    match stage.previous() {
        Some(stage) => ArtifactFile { dialect, stage, profile, source }.write(given, &[]),
        None => source.text().to_owned(),
    }
}

fn accepted(outcome: Outcome, source: &Source, program: &Source) -> Result<Artifact, Unsuitable> {
    let named = || Source::new(program.name(), source.text());
    let error = outcome.first_error().map(|error: &Diagnostic| error.render(&named(), Colour::Off));
    outcome.artifact.ok_or_else(|| Unsuitable::Refused(error.unwrap_or_default()))
}

fn spill_everything(function: &Function) -> Allocation {
    Allocation { homes: (0..function.registers.len() as u32).map(Home::Stack).collect() }
}
