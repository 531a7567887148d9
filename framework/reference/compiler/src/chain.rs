//! The pipeline, as one call for each stage.
//!
//! A call either gives the stage's artifact or stops the chain: because the goal is reached,
//! because the program is refused, or because a stand-in for the stage has failed.

use framework_ir::Module;
use framework_pipeline::{Artifact, Outcome, Stage};
use framework_syntax::{Diagnostic, Source};
use framework_x86::Allocation;

use crate::ir_source::{self, is_ir_file};
use crate::{AllocatedModule, Compiler, Level, Substitute, allocator, compact, optimiser, select};

/// Where a compilation ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    InputOf(Stage),
    OutputOf(Stage),
}

/// Why no further stage runs.
enum Stop<E> {
    Reached(Option<Artifact>),
    Refused(Vec<Diagnostic>),
    SubstituteFailed(E),
}

type Step<T, E> = Result<T, Stop<E>>;

/// One compilation.
pub(crate) struct Chain<'a, 'substitute, E> {
    compiler: &'a Compiler,
    source: &'a Source,
    goal: Goal,
    substitute: &'a mut Substitute<'substitute, E>,
    warnings: Vec<Diagnostic>,
}

impl<E> Chain<'_, '_, E> {
    pub(crate) fn run(
        compiler: &Compiler,
        source: &Source,
        goal: Goal,
        substitute: &mut Substitute<'_, E>,
    ) -> Result<Outcome, E> {
        let mut chain = Chain { compiler, source, goal, substitute, warnings: Vec::new() };
        match chain.stages() {
            Ok(artifact) => Ok(Outcome { artifact: Some(artifact), diagnostics: chain.warnings }),
            Err(Stop::Reached(artifact)) => Ok(Outcome { artifact, diagnostics: chain.warnings }),
            Err(Stop::Refused(diagnostics)) => Ok(Outcome { artifact: None, diagnostics }),
            Err(Stop::SubstituteFailed(error)) => Err(error),
        }
    }

    fn stages(&mut self) -> Step<Artifact, E> {
        let (Goal::InputOf(last) | Goal::OutputOf(last)) = self.goal;
        let lowered = match is_ir_file(self.source.name()) {
            true => self.read_ir(last)?,
            false => self.front_end(last)?,
        };
        if self.compiler.level == Level::O0 && matches!(last, Stage::Ssm | Stage::X86) {
            return self.compact_code(last, lowered);
        }
        // A test in IR shows exactly the code that is to be allocated.
        let is_final = is_ir_file(self.source.name()) && last == Stage::Regalloc;
        let optimised = if is_final { lowered } else { self.optimise(lowered)? };
        match last {
            Stage::Ssm => self.compact_code(Stage::Ssm, optimised),
            Stage::X86 => self.native_code(optimised),
            _ => Ok(Artifact::Allocations(self.allocate(module_of(Some(optimised)))?.1)),
        }
    }

    fn front_end(&mut self, last: Stage) -> Step<Artifact, E> {
        let tokens = self.as_taught(Stage::Lexer, None)?;
        let tree = self.as_taught(Stage::Parser, Some(tokens))?;
        let typed = self.as_taught(Stage::Checker, Some(tree))?;
        let next = if last == Stage::Interpreter { Stage::Interpreter } else { Stage::Ir };
        self.as_taught(next, Some(typed))
    }

    fn read_ir(&mut self, last: Stage) -> Step<Artifact, E> {
        if last < Stage::Ir || self.goal == Goal::InputOf(Stage::Ir) {
            return Err(Stop::Refused(vec![ir_source::no_front_end()]));
        }
        self.accept(Stage::Ir, ir_source::read(self.source))
    }

    /// A stage for which the model answer is all that the reference has.
    fn as_taught(&mut self, stage: Stage, input: Option<Artifact>) -> Step<Artifact, E> {
        self.stage(stage, input, |chain, input| {
            Ok(chain.compiler.model_answer(stage, chain.source, input))
        })
    }

    fn optimise(&mut self, lowered: Artifact) -> Step<Artifact, E> {
        self.stage(Stage::Opt, Some(lowered), |_, input| {
            let mut module = module_of(input);
            let diagnostics = optimiser::optimise(&mut module);
            Ok(Outcome { artifact: Some(Artifact::Ir(module)), diagnostics })
        })
    }

    /// The `ssm` or `x86` stage, with the model answer's instructions in smaller frames.
    fn compact_code(&mut self, stage: Stage, ir: Artifact) -> Step<Artifact, E> {
        self.stage(stage, Some(ir), |chain, input| {
            let listing = match stage {
                Stage::Ssm => compact::ssm::generate(&module_of(input), chain.compiler.profile),
                _ => Ok(compact::x86::generate(&module_of(input))),
            };
            Ok(listing.map(Artifact::Assembly).into())
        })
    }

    /// The x86 back end of `-O1`: register allocation, then instruction selection.
    fn native_code(&mut self, optimised: Artifact) -> Step<Artifact, E> {
        self.stage(Stage::X86, Some(optimised), |chain, input| {
            let (module, allocations) = chain.allocate(module_of(input))?;
            Ok(Artifact::Assembly(select::generate(&module, &allocations)).into())
        })
    }

    /// The module as instruction selection wants it, and a valid allocation for each function.
    fn allocate(&mut self, mut module: Module) -> Step<(Module, Vec<Allocation>), E> {
        optimiser::prepare_for_native(&mut module);
        let mut input = Some(Artifact::Ir(module));
        let offered = self.offer(Stage::Regalloc, &mut input)?;
        let (module, is_ours) = (module_of(input), offered.is_none());
        let outcome = offered.unwrap_or_else(|| {
            Artifact::Allocations(module.functions.iter().map(allocator::allocate).collect()).into()
        });
        let Artifact::Allocations(allocations) = self.accept(Stage::Regalloc, outcome)? else {
            unreachable!("the regalloc stage gives allocations")
        };
        if !is_ours {
            AllocatedModule::new(&module, &allocations).map_err(|it| Stop::Refused(vec![it]))?;
        }
        Ok((module, allocations))
    }

    /// Runs the substitute for `stage`, or if there is none, the `reference`.
    fn stage(
        &mut self,
        stage: Stage,
        mut input: Option<Artifact>,
        reference: impl FnOnce(&mut Self, Option<Artifact>) -> Step<Outcome, E>,
    ) -> Step<Artifact, E> {
        let outcome = match self.offer(stage, &mut input)? {
            Some(outcome) => outcome,
            None => reference(self, input)?,
        };
        self.accept(stage, outcome)
    }

    /// What the substitute makes of `input`, if it stands in for `stage`.
    fn offer(&mut self, stage: Stage, input: &mut Option<Artifact>) -> Step<Option<Outcome>, E> {
        if self.goal == Goal::InputOf(stage) {
            return Err(Stop::Reached(input.take()));
        }
        (self.substitute)(stage, input.as_ref()).map_err(Stop::SubstituteFailed)
    }

    /// The artifact in the `outcome` of `stage`, if the chain goes on.
    fn accept(&mut self, stage: Stage, outcome: Outcome) -> Step<Artifact, E> {
        let Some(artifact) = outcome.artifact else {
            return Err(Stop::Refused(outcome.diagnostics));
        };
        self.warnings.extend(outcome.diagnostics);
        if self.goal == Goal::OutputOf(stage) {
            return Err(Stop::Reached(Some(artifact)));
        }
        Ok(artifact)
    }
}

fn module_of(artifact: Option<Artifact>) -> Module {
    match artifact {
        Some(Artifact::Ir(module)) => module,
        _ => unreachable!("the stages after `ir` take IR"),
    }
}
