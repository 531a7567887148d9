//! LPL, the small Java-like language of the Language Processors course at City, University of London.

pub mod ast;
mod check;
pub mod codes;
#[cfg(feature = "generate")]
mod generate;
mod hints;
mod lower;
pub mod typed;

use framework_ir::Module;
use framework_pipeline::{Dialect, DialectInfo};
use framework_syntax::{Diagnostics, Lexer, Parser, Source, Stuck};

framework_syntax::include_lexer!();
framework_syntax::include_parser!(ast::Program);

/// The language.
pub struct Lpl;

impl Dialect for Lpl {
    const INFO: DialectInfo = DialectInfo {
        name: "lpl",
        title: "LPL",
        course: "Language Processors (IN2009), City, University of London",
        extension: "lpl",
        codes: codes::ALL,
    };

    type Ast = ast::Program;
    type Typed = typed::Program;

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
