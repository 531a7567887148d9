//! Tally, the tiny language that the book's tutorial adds.

pub mod ast;
mod check;
pub mod codes;
mod lower;

use framework_ir::Module;
use framework_pipeline::{Dialect, DialectInfo};
use framework_syntax::{Diagnostics, Lexer, Parser, Source};

framework_syntax::include_lexer!();
framework_syntax::include_parser!(ast::Program);

/// The language.
pub struct Tally;

impl Dialect for Tally {
    const INFO: DialectInfo = DialectInfo {
        name: "tally",
        title: "Tally",
        course: "the book's tutorial",
        extension: "tally",
        codes: codes::ALL,
    };

    type Ast = ast::Program;
    type Typed = ast::Program<ast::Variable>;

    fn lexer() -> &'static Lexer<'static> {
        &LEXER
    }

    fn parser() -> &'static Parser<Self::Ast> {
        &PARSER
    }

    fn check(program: &Self::Ast, source: &Source, diagnostics: &mut Diagnostics) -> Self::Typed {
        check::check(program, source, diagnostics)
    }

    fn lower(program: &Self::Typed, source: &Source) -> Module {
        lower::lower(program, source)
    }
}
