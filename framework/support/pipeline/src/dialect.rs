//! What a language must supply to get engines, assignments, grading and the explorer.

use framework_ir::Module;
use framework_runtime::{Console, Ending};
use framework_syntax::{Ast, Code, Diagnostic, Diagnostics, Lexer, Parser, Source, Stuck};

use crate::ProgramGenerator;

/// Facts about a language.
#[derive(Clone, Copy, Debug)]
pub struct DialectInfo {
    /// Its name after `--dialect`, which is also its folder's.
    pub name: &'static str,
    /// What people call it.
    pub title: &'static str,
    /// The course that it comes from.
    pub course: &'static str,
    /// The extension of its programs, without the dot.
    pub extension: &'static str,
    /// The diagnostic codes of its checker.
    pub codes: &'static [Code],
}

/// A tree-walking interpreter.
pub type Interpreter<Typed> = fn(&Typed, &Source, &mut Console<'_>) -> Ending;

/// A language: its trees, and the reference solution of each front-end stage.
pub trait Dialect: Sync + 'static {
    /// Its names and codes.
    const INFO: DialectInfo;

    /// What the parser builds.
    type Ast: Ast;

    /// What the checker builds: names are resolved and types are known.
    type Typed: Ast;

    /// The `interpreter` stage, for a language that has one.
    const INTERPRETER: Option<Interpreter<Self::Typed>> = None;

    /// Writes random programs, without which only the lexer and the parser can be fuzzed.
    const GENERATOR: Option<ProgramGenerator> = None;

    /// The `lexer` stage.
    fn lexer() -> &'static Lexer<'static>;

    /// The `parser` stage.
    fn parser() -> &'static Parser<Self::Ast>;

    /// What the author probably meant, for a syntax error that is typical of this language.
    fn syntax_hint(_stuck: &Stuck<'_>) -> Option<String> {
        None
    }

    /// The `checker` stage. Its tree is not used if it reports an error.
    fn check(program: &Self::Ast, source: &Source, diagnostics: &mut Diagnostics) -> Self::Typed;

    /// The codes that describe the mistake behind the checker's `error` as well as its own does,
    /// because the mistake breaks two rules. A student's checker may report any of them.
    fn other_fair_codes(_error: &Diagnostic, _source: &Source) -> &'static [Code] {
        &[]
    }

    /// The `ir` stage.
    fn lower(program: &Self::Typed, source: &Source) -> Module;
}
