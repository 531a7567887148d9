//! Random programs that are well typed, end soon and print what they compute.
//!
//! This crate decides what a program does: its variables, functions, loops and
//! expressions. A language's [`Rules`] say how those are spelled, and add what only
//! that language has. The programs are right by construction:
//!
//! - A loop has a counter, and a recursive function a depth, that nothing else assigns.
//! - A [`Type`] knows an array's length even where the language does not, so every index
//!   can be kept in range. A divisor is odd or a literal.
//! - Each piece of code is charged for how often it may run, against one budget.
//! - Operands have effects, so a language must define its order of evaluation.
//! - A run-time error is planted on purpose, in a statement without other effects.

mod code;
mod expression;
mod function;
mod literal;
mod loops;
mod mistake;
mod place;
mod rules;
mod scope;
mod statement;
mod template;
mod types;

use framework_pipeline::{ProgramRequest, Purpose};

pub use code::{Body, Expr, indented};
pub use framework_runtime::Random;
pub use function::Heading;
pub use place::Access;
pub use rules::{Declarations, Features, Operator, OperatorKind, Prefix, Role, Rules};
pub use types::{Type, field_name};

use function::{Frame, Function};
use mistake::Mistakes;
use scope::{Scope, Variable};

/// The program for `request` in the language of `rules`.
pub fn generate(rules: &'static dyn Rules, request: &ProgramRequest<'_>) -> String {
    let mut generator = Generator::new(rules, request);
    let program = generator.program();
    let Purpose::Twin(choice) = request.purpose else { return program };
    // The first pass counted the places where an error could go.
    let mistakes = generator.mistakes.choose(choice);
    Generator { mistakes, ..Generator::new(rules, request) }.program()
}

/// A program while it is being written.
#[derive(Clone)]
pub struct Generator {
    /// The source of every choice.
    pub random: Random,
    rules: &'static dyn Rules,
    features: &'static Features,
    size: usize,
    is_for_references: bool,
    /// The variables in scope, the innermost last.
    variables: Vec<Variable>,
    /// The functions that may be called.
    functions: Vec<Function>,
    scope: Scope,
    frame: Frame,
    names_made: usize,
    /// How many more statements may have others inside them.
    compounds_left: usize,
    /// How many more statements may stop the program.
    risks_left: usize,
    /// Whether the next index or divisor is to be left unguarded.
    is_reckless: bool,
    /// Whether an operand may assign, print or call what does.
    operands_have_effects: bool,
    helpers: Vec<String>,
    input: Vec<String>,
    mistakes: Mistakes,
}

impl Generator {
    fn new(rules: &'static dyn Rules, request: &ProgramRequest<'_>) -> Generator {
        let mut random = Random::new(request.seed);
        let features = rules.features();
        let is_for_references = request.purpose == Purpose::References;
        let size = request.size.clamp(1, ProgramRequest::LARGEST);
        Generator {
            risks_left: usize::from(random.one_in(5)) * if is_for_references { 3 } else { 1 },
            random,
            rules,
            features,
            size,
            is_for_references,
            variables: Vec::new(),
            functions: Vec::new(),
            scope: Scope::default(),
            frame: Frame::main(),
            names_made: 0,
            compounds_left: 3 * size,
            is_reckless: false,
            operands_have_effects: true,
            helpers: Vec::new(),
            input: Vec::new(),
            mistakes: Mistakes::default(),
        }
    }

    fn program(&mut self) -> String {
        let main = self.main_body();
        let helpers = std::mem::take(&mut self.helpers);
        let mut text = self.rules.program(self, helpers, main) + "\n";
        if !self.input.is_empty() {
            let (opener, closer) = self.features.comment;
            text = format!("{opener}~ input \"{}\\n\"{closer}\n{text}", self.input.join(" "));
        }
        text
    }

    /// Whether the program may rely on what the language leaves to its compilers.
    pub fn is_for_references(&self) -> bool {
        self.is_for_references
    }

    /// Adds a declaration to those that open the program, unless it is there.
    pub fn need(&mut self, helper: &str) {
        if !self.helpers.iter().any(|present| present == helper) {
            self.helpers.push(helper.to_owned());
        }
    }

    /// Adds `word` to the program's input, if the statement being written runs exactly
    /// once, and says whether it does. Any other read would shift the input.
    pub fn feed(&mut self, word: String) -> bool {
        let runs_once = self.frame.depth == 0 && self.frame.nesting == 0;
        self.input.extend(runs_once.then_some(word));
        runs_once
    }

    /// A name that the program does not have yet.
    pub fn fresh_name(&mut self, prefix: &str) -> String {
        self.names_made += 1;
        format!("{prefix}{}", self.names_made)
    }
}
