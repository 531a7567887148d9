//! What stages give, and how it is shown to people.

use std::any::Any;
use std::fmt::Write;

use framework_ir::Module;
use framework_runtime::{Console, Ending};
use framework_syntax::{Ast, Diagnostic, Diagnostics, Listing, Node, Source, Tokens};
use framework_x86::Allocation;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// The result of a stage that accepted its program.
pub enum Artifact {
    /// From the lexer.
    Tokens(Tokens),
    /// From the parser or the checker.
    Tree(Box<dyn AnyTree>),
    /// From the interpreter.
    Behaviour(Behaviour),
    /// From `ir` or `opt`.
    Ir(Module),
    /// From `ssm` or `x86`.
    Assembly(Listing),
    /// From `regalloc`: one for each function of the IR, in order.
    Allocations(Vec<Allocation>),
}

/// Any language's tree or typed tree.
pub trait AnyTree: Any + Send + Sync {
    /// The tree as nodes, with bindings numbered in the standard way.
    fn view(&self) -> Node;

    /// The tree as JSON.
    #[doc(hidden)]
    fn to_json(&self) -> serde_json::Result<Box<RawValue>>;
}

impl<T: Ast> AnyTree for T {
    fn view(&self) -> Node {
        self.to_node().renumbered()
    }

    fn to_json(&self) -> serde_json::Result<Box<RawValue>> {
        serde_json::value::to_raw_value(self)
    }
}

/// What a program printed and how it ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Behaviour {
    /// Its standard output.
    #[serde(with = "crate::stored::text_or_bytes")]
    pub printed: Vec<u8>,
    /// How it ended.
    pub ending: Ending,
}

/// More than any test prints, and little enough to hold when a loop goes wrong.
const INTERPRETER_OUTPUT_BYTES: u64 = 64 << 20;

impl Behaviour {
    /// The artifact of the `interpreter` stage, in which `program` gets no input.
    pub fn of_interpreter(program: impl FnOnce(&mut Console<'_>) -> Ending) -> Behaviour {
        Behaviour::record(&[], INTERPRETER_OUTPUT_BYTES, program)
    }

    /// Runs `program` on `input` and keeps at most `output_bytes` of what it prints.
    pub fn record(
        mut input: &[u8],
        output_bytes: u64,
        program: impl FnOnce(&mut Console<'_>) -> Ending,
    ) -> Behaviour {
        let mut printed = Vec::new();
        let mut console = Console::new(&mut input, &mut printed, output_bytes);
        let ending = program(&mut console);
        let ending = console.flush().err().unwrap_or(ending);
        Behaviour { printed, ending }
    }
}

impl Artifact {
    /// The artifact as `framework emit` prints it.
    pub fn display(&self, source: &Source) -> String {
        let mut text = String::new();
        match self {
            Artifact::Tokens(tokens) => {
                for (kind, span) in tokens.iter() {
                    let position = source.position(span.start).to_string();
                    let spelling = source.slice(span).replace('\n', "\\n");
                    let _ = writeln!(text, "{position:<7} {kind:<10} {spelling}");
                }
            }
            Artifact::Tree(tree) => text = tree.view().pretty(),
            Artifact::Behaviour(Behaviour { printed, ending }) => {
                text = String::from_utf8_lossy(printed).into_owned();
                let _ = match ending {
                    Ending::Finished => Ok(()),
                    Ending::Fault(fault) => writeln!(text, "{}", fault.report(source.name())),
                    other => writeln!(text, "stopped: {other:?}"),
                };
            }
            Artifact::Ir(module) => text = module.listing().into_text(),
            Artifact::Assembly(listing) => text = listing.text().to_owned(),
            Artifact::Allocations(allocations) => {
                for (number, allocation) in allocations.iter().enumerate() {
                    let _ = writeln!(text, "function {number}");
                    for (register, home) in allocation.homes.iter().enumerate() {
                        let _ = writeln!(text, "  %{register:<4} {home}");
                    }
                }
            }
        }
        text
    }
}

/// What a stage made of a program.
pub struct Outcome {
    /// The result, unless the program was refused.
    pub artifact: Option<Artifact>,
    /// The errors of a refused program or the warnings of an accepted one, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    /// `artifact`, unless there is an error. Warnings beside an error are mostly its echo, and are dropped.
    pub fn new(artifact: Artifact, diagnostics: Diagnostics) -> Outcome {
        let artifact = (!diagnostics.has_errors()).then_some(artifact);
        let mut diagnostics = diagnostics.into_sorted();
        diagnostics.retain(|diagnostic| artifact.is_some() || diagnostic.is_error());
        Outcome { artifact, diagnostics }
    }

    /// The error that decides a verdict.
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.is_error())
    }
}

impl From<Artifact> for Outcome {
    fn from(artifact: Artifact) -> Outcome {
        Outcome { artifact: Some(artifact), diagnostics: Vec::new() }
    }
}

impl From<Result<Artifact, Diagnostic>> for Outcome {
    fn from(result: Result<Artifact, Diagnostic>) -> Outcome {
        result.map_or_else(
            |error| Outcome { artifact: None, diagnostics: vec![error] },
            Outcome::from,
        )
    }
}
