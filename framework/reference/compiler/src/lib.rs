//! The reference compiler: a dialect's front end joined to the back ends.
//!
//! `chain.rs` is the whole pipeline. Any stage of it can be someone else's, which is how a
//! student's stage gets the reference's input. The other modules make `-O1` fast. They are
//! in no assignment: the model answers are in `framework_solutions`.

mod allocated;
pub mod allocator;
mod chain;
pub mod compact;
mod ir_source;
pub mod optimiser;
pub mod select;

use std::convert::Infallible;

use framework_pipeline::{Artifact, Behaviour, Language, Outcome, Stage};
use framework_runtime::Ending;
use framework_solutions::{opt, regalloc, ssm, x86};
use framework_ssm::Profile;
use framework_syntax::Source;

pub use allocated::{AllocatedModule, BAD_ALLOCATION};
use chain::{Chain, Goal};
pub use ir_source::is_ir_file;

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
        self.reach(source, Goal::OutputOf(last))
    }

    /// The artifact that the reference gives to `stage`, or how it refused the
    /// program before that. The lexer takes no artifact.
    pub fn input_of(&self, source: &Source, stage: Stage) -> Option<Outcome> {
        stage.previous().map(|_| self.reach(source, Goal::InputOf(stage)))
    }

    /// Runs the stages up to and including `last`, offering each to `substitute`
    /// first. The outcome has the errors of the stage that refused, or every warning.
    pub fn compile_with<E>(
        &self,
        source: &Source,
        last: Stage,
        substitute: &mut Substitute<'_, E>,
    ) -> Result<Outcome, E> {
        Chain::run(self, source, Goal::OutputOf(last), substitute)
    }

    /// What the model answer of `stage` makes of `input`: the code that `--solution` hands
    /// out, whatever the level. Panics unless the language has the stage and `input` is the
    /// kind of artifact that [`input_of`](Self::input_of) gives.
    pub fn model_answer(&self, stage: Stage, source: &Source, input: Option<Artifact>) -> Outcome {
        match (stage, input) {
            (Stage::Lexer, _) => self.language.tokenize(source),
            (Stage::Parser, Some(tokens)) => self.language.parse(&tokens, source),
            (Stage::Checker, Some(tree)) => self.language.check(&tree, source),
            (Stage::Interpreter, Some(typed)) => self.interpret(&typed, source),
            (Stage::Ir, Some(typed)) => self.language.lower(&typed, source),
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
                let allocations = module.functions.iter().map(regalloc::allocate);
                Artifact::Allocations(allocations.collect()).into()
            }
            _ => panic!("the {stage} stage was given the wrong kind of artifact"),
        }
    }

    fn reach(&self, source: &Source, goal: Goal) -> Outcome {
        let Ok(outcome) = Chain::<Infallible>::run(self, source, goal, &mut |_, _| Ok(None));
        outcome
    }

    fn interpret(&self, typed: &Artifact, source: &Source) -> Outcome {
        let lacking = || Ending::Crashed("this language has no interpreter".to_owned());
        let behaviour = Behaviour::of_interpreter(|console| {
            self.language.interpret(typed, source, console).unwrap_or_else(lacking)
        });
        Artifact::Behaviour(behaviour).into()
    }
}
