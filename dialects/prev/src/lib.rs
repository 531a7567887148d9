//! PREV, the expression language of Boštjan Slivnik's compiler course at the University of Ljubljana.

pub mod ast;
mod check;
pub mod codes;
#[cfg(feature = "generate")]
mod generate;
mod hints;
mod lower;
mod overlaps;
pub mod typed;

use framework_ir::Module;
use framework_pipeline::{Dialect, DialectInfo};
use framework_syntax::{Code, Diagnostic, Diagnostics, Lexer, Parser, Source, Stuck};

framework_syntax::include_lexer!();
framework_syntax::include_parser!(ast::Program);

/// The language.
pub struct Prev;

impl Dialect for Prev {
    const INFO: DialectInfo = DialectInfo {
        name: "prev",
        title: "PREV",
        course: "Compilers, University of Ljubljana",
        extension: "prev",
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

    fn other_fair_codes(error: &Diagnostic, source: &Source) -> &'static [Code] {
        overlaps::other_fair_codes(error, source)
    }

    fn lower(program: &typed::Program, source: &Source) -> Module {
        lower::lower(program, source)
    }
}
