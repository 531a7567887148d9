//! SPL, the dynamically typed language of the compiler course at the University of Bern.

pub mod ast;
mod check;
pub mod codes;
#[cfg(feature = "generate")]
mod generate;
mod hints;
mod interpret;
mod lower;
pub mod typed;

use framework_ir::Module;
use framework_pipeline::{Dialect, DialectInfo, Interpreter};
use framework_syntax::{Diagnostics, Lexer, Parser, Source, Stuck};

framework_syntax::include_lexer!();
framework_syntax::include_parser!(ast::Program);

/// The language.
pub struct Bern;

impl Dialect for Bern {
    const INFO: DialectInfo = DialectInfo {
        name: "bern",
        title: "Bern SPL",
        course: "Compiler Construction, University of Bern",
        extension: "spl",
        codes: codes::ALL,
    };

    type Ast = ast::Program;
    type Typed = typed::Program;

    const INTERPRETER: Option<Interpreter<typed::Program>> = Some(interpret::interpret);

    #[cfg(feature = "generate")]
    const GENERATOR: Option<framework_pipeline::ProgramGenerator> = Some(generate::generate);

    fn lexer() -> &'static Lexer<'static> {
        &LEXER
    }

    fn parser() -> &'static Parser<ast::Program> {
        &PARSER
    }

    fn syntax_hint(stuck: &Stuck<'_>) -> Option<String> {
        hints::syntax_hint(stuck)
    }

    fn check(
        program: &ast::Program,
        source: &Source,
        diagnostics: &mut Diagnostics,
    ) -> typed::Program {
        check::check(program, source, diagnostics)
    }

    fn lower(program: &typed::Program, source: &Source) -> Module {
        lower::lower(program, source)
    }
}
