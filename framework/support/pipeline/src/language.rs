//! A [`Dialect`] without its types, so that five of them fit in one list.

use std::any::Any;

use framework_runtime::{Console, Ending};
use framework_syntax::{Code, Diagnostic, Diagnostics, Grammar, Lexer, Source};

use crate::{Artifact, Dialect, DialectInfo, Outcome, ProgramGenerator, ReadError, Stage, file};

/// Any dialect. Every [`Dialect`] is one, and nothing else should implement it.
///
/// A method that takes an artifact panics if it is not of the stage before.
pub trait Language: Sync {
    /// Its names and codes.
    fn info(&self) -> DialectInfo;

    /// The stages that it has.
    fn stages(&self) -> Vec<Stage>;

    /// The reference lexer's rules.
    fn lexer(&self) -> &'static Lexer<'static>;

    /// The reference parser's grammar.
    fn grammar(&self) -> &'static Grammar;

    /// What writes its random programs, if anything does.
    fn generator(&self) -> Option<ProgramGenerator>;

    /// The reference `lexer` stage.
    fn tokenize(&self, source: &Source) -> Outcome;

    /// The reference `parser` stage.
    fn parse(&self, tokens: &Artifact, source: &Source) -> Outcome;

    /// The reference `checker` stage.
    fn check(&self, tree: &Artifact, source: &Source) -> Outcome;

    /// What [`Dialect::other_fair_codes`] says.
    fn other_fair_codes(&self, _error: &Diagnostic, _source: &Source) -> &'static [Code] {
        &[]
    }

    /// The reference `ir` stage.
    fn lower(&self, typed: &Artifact, source: &Source) -> Outcome;

    /// The reference `interpreter` stage, if the language has one.
    fn interpret(
        &self,
        typed: &Artifact,
        source: &Source,
        console: &mut Console<'_>,
    ) -> Option<Ending>;

    /// Reads and validates the file that some `stage` wrote about `source`.
    fn read_artifact(
        &self,
        stage: Stage,
        text: &str,
        source: &Source,
    ) -> Result<Outcome, ReadError>;
}

impl<D: Dialect> Language for D {
    fn info(&self) -> DialectInfo {
        D::INFO
    }

    fn stages(&self) -> Vec<Stage> {
        Stage::ALL
            .into_iter()
            .filter(|&stage| stage != Stage::Interpreter || D::INTERPRETER.is_some())
            .collect()
    }

    fn lexer(&self) -> &'static Lexer<'static> {
        D::lexer()
    }

    fn grammar(&self) -> &'static Grammar {
        &D::parser().grammar
    }

    fn generator(&self) -> Option<ProgramGenerator> {
        D::GENERATOR
    }

    fn tokenize(&self, source: &Source) -> Outcome {
        let mut diagnostics = Diagnostics::default();
        let tokens = D::lexer().tokenize(source, &mut diagnostics);
        Outcome::new(Artifact::Tokens(tokens), diagnostics)
    }

    fn parse(&self, tokens: &Artifact, source: &Source) -> Outcome {
        let Artifact::Tokens(tokens) = tokens else { panic!("the parser takes tokens") };
        D::parser()
            .parse(source, tokens, D::syntax_hint)
            .map(|tree| Artifact::Tree(Box::new(tree)))
            .into()
    }

    fn check(&self, tree: &Artifact, source: &Source) -> Outcome {
        let mut diagnostics = Diagnostics::default();
        let typed = D::check(downcast(tree), source, &mut diagnostics);
        Outcome::new(Artifact::Tree(Box::new(typed)), diagnostics)
    }

    fn other_fair_codes(&self, error: &Diagnostic, source: &Source) -> &'static [Code] {
        D::other_fair_codes(error, source)
    }

    fn lower(&self, typed: &Artifact, source: &Source) -> Outcome {
        Artifact::Ir(D::lower(downcast(typed), source)).into()
    }

    fn interpret(
        &self,
        typed: &Artifact,
        source: &Source,
        console: &mut Console<'_>,
    ) -> Option<Ending> {
        D::INTERPRETER.map(|interpret| interpret(downcast(typed), source, console))
    }

    fn read_artifact(
        &self,
        stage: Stage,
        text: &str,
        source: &Source,
    ) -> Result<Outcome, ReadError> {
        file::read::<D>(stage, text, source)
    }
}

fn downcast<T: 'static>(artifact: &Artifact) -> &T {
    let Artifact::Tree(tree) = artifact else { panic!("this stage takes a tree") };
    (tree.as_ref() as &dyn Any)
        .downcast_ref()
        .expect("the tree is of this language and of the stage before")
}
