//! The reference compiler: a dialect's front end joined to the back ends.
//!
//! [`Compiler::compile_with`] is the whole pipeline. Any stage of it can be
//! someone else's, which is how a student's stage gets the reference's input.

use std::convert::Infallible;

use framework_backend::{opt, regalloc, select, ssm, x86};
use framework_ir::Module;
use framework_pipeline::{Artifact, Behaviour, Language, Outcome, Stage};
use framework_runtime::Ending;
use framework_ssm::Profile;
use framework_syntax::{Diagnostic, Source, Span};

/// The most that the `interpreter` stage's artifact holds of a program's output.
const INTERPRETER_OUTPUT_BYTES: u64 = 64 << 20;

framework_syntax::codes! {
    /// A student's register allocation cannot be used.
    BAD_ALLOCATION = "bad-allocation";
}

/// How hard the compiler tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// The IR as lowered, and the plain x86 back end.
    #[default]
    O0,
    /// The optimiser, and the x86 back end with register allocation.
    O1,
}

/// A language and the options for it. Run it on a deep stack, as
/// [`with_deep_stack`](framework_pipeline::with_deep_stack) gives.
#[derive(Clone, Copy)]
pub struct Compiler {
    /// The front end.
    pub language: &'static dyn Language,
    /// Whether `ssm` and `x86` get optimised IR.
    pub level: Level,
    /// The stack machine that `ssm` aims at.
    pub profile: Profile,
}

/// What stands in for a stage: its outcome, or `None` to let the reference run.
/// It is given the stage and its input, which for the lexer is `None`.
pub type Substitute<'a, E> = dyn FnMut(Stage, Option<&Artifact>) -> Result<Option<Outcome>, E> + 'a;

impl Compiler {
    /// The compiler for `language` at `-O0`, for the wide stack machine.
    pub fn new(language: &'static dyn Language) -> Compiler {
        Compiler { language, level: Level::O0, profile: Profile::Wide }
    }

    /// Runs the reference stages up to and including `last`.
    pub fn compile(&self, source: &Source, last: Stage) -> Outcome {
        let Ok(outcome) = self.compile_with::<Infallible>(source, last, &mut |_, _| Ok(None));
        outcome
    }

    /// The artifact that the reference gives to `stage`, or how it refused the
    /// program before that. The lexer takes no artifact.
    pub fn input_of(&self, source: &Source, stage: Stage) -> Option<Outcome> {
        let mut outcome = self.compile(source, *self.route(stage).iter().rev().nth(1)?);
        if let (Stage::Regalloc, Some(Artifact::Ir(module))) = (stage, &mut outcome.artifact) {
            opt::prepare_for_native(module);
        }
        Some(outcome)
    }

    /// Runs the stages up to and including `last`, offering each to `substitute`
    /// first. The outcome has the errors of the stage that refused, or every warning.
    pub fn compile_with<E>(
        &self,
        source: &Source,
        last: Stage,
        substitute: &mut Substitute<'_, E>,
    ) -> Result<Outcome, E> {
        let mut so_far = Outcome { artifact: None, diagnostics: Vec::new() };
        for stage in self.route(last) {
            let mut input = so_far.artifact.take();
            if let (Stage::Regalloc, Some(Artifact::Ir(module))) = (stage, &mut input) {
                opt::prepare_for_native(module);
            }
            let outcome = match (substitute(stage, input.as_ref())?, input) {
                (Some(outcome), _) => outcome,
                (None, Some(Artifact::Ir(module)))
                    if stage == Stage::X86 && self.level == Level::O1 =>
                {
                    allocate_and_select(module, substitute)?
                }
                (None, input) => self.run_stage(stage, source, input),
            };
            if outcome.artifact.is_none() {
                return Ok(outcome);
            }
            so_far.artifact = outcome.artifact;
            so_far.diagnostics.extend(outcome.diagnostics);
        }
        Ok(so_far)
    }

    /// The stages from the lexer to `last`.
    pub fn route(&self, last: Stage) -> Vec<Stage> {
        let previous = |stage: &Stage| match stage {
            Stage::Ssm | Stage::X86 if self.level == Level::O1 => Some(Stage::Opt),
            _ => stage.previous(),
        };
        let mut route: Vec<Stage> = std::iter::successors(Some(last), previous).collect();
        route.reverse();
        route
    }

    /// Runs one reference stage. Panics unless the language has the stage and
    /// `input` is what [`input_of`](Self::input_of) would give it.
    pub fn run_stage(&self, stage: Stage, source: &Source, input: Option<Artifact>) -> Outcome {
        match (stage, input) {
            (Stage::Lexer, _) => self.language.tokenize(source),
            (Stage::Parser, Some(tokens)) => self.language.parse(&tokens, source),
            (Stage::Checker, Some(tree)) => self.language.check(&tree, source),
            (Stage::Ir, Some(typed)) => self.language.lower(&typed, source),
            (Stage::Interpreter, Some(typed)) => {
                let lacking = || Ending::Crashed("this language has no interpreter".to_owned());
                let behaviour = Behaviour::record(&[], INTERPRETER_OUTPUT_BYTES, |console| {
                    self.language.interpret(&typed, source, console).unwrap_or_else(lacking)
                });
                Artifact::Behaviour(behaviour).into()
            }
            (Stage::Opt, Some(Artifact::Ir(mut module))) => {
                opt::optimise(&mut module);
                Artifact::Ir(module).into()
            }
            (Stage::Ssm, Some(Artifact::Ir(module))) => {
                ssm::generate(&module, self.profile).map(Artifact::Assembly).into()
            }
            (Stage::X86, Some(Artifact::Ir(module))) => {
                Artifact::Assembly(x86::generate(&module)).into()
            }
            (Stage::Regalloc, Some(Artifact::Ir(module))) => {
                Artifact::Allocations(module.functions.iter().map(regalloc::allocate).collect())
                    .into()
            }
            _ => panic!("the {stage} stage was given the wrong kind of artifact"),
        }
    }
}

/// The x86 back end of `-O1`, inside which `regalloc` is a stage of its own.
fn allocate_and_select<E>(
    mut module: Module,
    substitute: &mut Substitute<'_, E>,
) -> Result<Outcome, E> {
    opt::prepare_for_native(&mut module);
    let input = Artifact::Ir(module);
    let substituted = substitute(Stage::Regalloc, Some(&input))?;
    let Artifact::Ir(module) = input else { unreachable!("it was made just above") };
    Ok(match substituted {
        None => {
            let allocations: Vec<_> = module.functions.iter().map(regalloc::allocate).collect();
            Artifact::Assembly(select::generate(&module, &allocations)).into()
        }
        Some(Outcome { artifact: Some(Artifact::Allocations(allocations)), .. }) => {
            let assembly = check_allocations(&module, &allocations)
                .map(|()| select::generate(&module, &allocations));
            assembly.map(Artifact::Assembly).into()
        }
        Some(refusal) => refusal,
    })
}

/// Whether `allocations` are one valid allocation for each function of `module`.
pub fn check_allocations(
    module: &Module,
    allocations: &[framework_x86::Allocation],
) -> Result<(), Diagnostic> {
    if allocations.len() != module.functions.len() {
        let message = format!(
            "there are {} allocations for {} functions",
            allocations.len(),
            module.functions.len()
        );
        return Err(Diagnostic::error(BAD_ALLOCATION, Span::default(), message));
    }
    module.functions.iter().zip(allocations).try_for_each(|(function, allocation)| {
        select::check(function, allocation).map_err(|reason| {
            Diagnostic::error(BAD_ALLOCATION, function.origin.span, reason.to_string())
        })
    })
}
