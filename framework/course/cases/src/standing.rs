//! What the reference makes of a program, which decides whether it is a fair test of a stage.

use framework_compiler::{Compiler, Level};
use framework_judge::Annotations;
use framework_pipeline::{Artifact, Behaviour, Stage};
use framework_runtime::{Ending, FaultKind};
use framework_ssm::Options;
use framework_syntax::{Diagnostic, Source};

/// How much of a program's output is kept.
pub const OUTPUT_BYTES: u64 = 1 << 20;

/// How a program that gets as far as a stage fares from there.
#[derive(Clone, Debug)]
pub struct Standing {
    /// The stage's errors.
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: usize,
    /// How it behaves, for a stage that is judged by that.
    pub(crate) behaviour: Option<Behaviour>,
    /// How many IR instructions it executes.
    pub steps: u64,
}

impl Standing {
    /// `None` if an earlier stage refuses the program, or it does not end within `steps`.
    pub fn of(compiler: &Compiler, stage: Stage, source: &Source, steps: u64) -> Option<Standing> {
        // Plain IR is the least machinery that can say what a program means.
        let compiler = Compiler { level: Level::O0, ..*compiler };
        let outcome = if stage > Stage::Checker {
            compiler.compile(source, Stage::Ir)
        } else {
            let input = match compiler.input_of(source, stage) {
                Some(earlier) => Some(earlier.artifact?),
                None => None,
            };
            compiler.model_answer(stage, source, input)
        };
        let (errors, warnings): (Vec<_>, _) =
            outcome.diagnostics.into_iter().partition(Diagnostic::is_error);
        let mut standing = Standing { errors, warnings: warnings.len(), behaviour: None, steps: 0 };
        if stage > Stage::Checker {
            let Artifact::Ir(module) = outcome.artifact? else { return None };
            let behaviour = Behaviour::record(&input_of(source), OUTPUT_BYTES, |console| {
                let run = framework_ir::interpret(&module, console, steps);
                standing.steps = run.steps;
                run.ending
            });
            let ends = matches!(behaviour.ending, Ending::Finished | Ending::Fault(_));
            standing.behaviour = Some(ends.then_some(behaviour)?);
        }
        Some(standing)
    }

    /// The run-time error that the program stops with.
    pub(crate) fn fault(&self) -> Option<FaultKind> {
        match self.behaviour.as_ref()?.ending {
            Ending::Fault(fault) => Some(fault.kind),
            _ => None,
        }
    }

    /// Whether a smaller program of this standing is as good a test as the `original`: it is
    /// accepted or refused alike, and has no error, warning or run-time error of its own.
    pub fn keeps_to(&self, original: &Standing) -> bool {
        let code = |standing: &Standing| standing.errors.first().map(|error| error.code.clone());
        code(self) == code(original)
            && self.errors.len() <= original.errors.len()
            && self.warnings <= original.warnings
            && (self.fault().is_none() || self.fault() == original.fault())
    }

    /// Whether the program prints the same on the stack machine, with noise in its memory.
    /// One that uses a dead frame or an address as a number hardly will.
    pub fn holds_on_stack_machine(&self, compiler: &Compiler, source: &Source) -> bool {
        let Some(expected) = &self.behaviour else { return true };
        let compiler = Compiler { level: Level::O0, ..*compiler };
        let Some(Artifact::Assembly(listing)) = compiler.compile(source, Stage::Ssm).artifact
        else {
            return false;
        };
        let assembly = Source::new("assembly", listing.into_text());
        let Ok(code) = framework_ssm::assemble(&assembly, compiler.profile) else { return false };
        let steps = self.steps.saturating_mul(100).saturating_add(100_000);
        let options = Options { steps, noise: Some(1), ..Options::default() };
        let found = Behaviour::record(&input_of(source), OUTPUT_BYTES, |console| {
            framework_ssm::run(&code, console, &options).ending
        });
        found.printed == expected.printed
    }
}

/// The standard input that the program's annotations give it.
pub fn input_of(source: &Source) -> Vec<u8> {
    Annotations::read(source).map(|annotations| annotations.input).unwrap_or_default()
}
