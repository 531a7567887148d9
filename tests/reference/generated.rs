//! Random programs are valid and use all of their language, and the engines agree on them.

use std::collections::BTreeSet;

use framework_cases::Cases;
use framework_compiler::Compiler;
use framework_fuzz::{References, reduce};
use framework_pipeline::{Artifact, Language, ProgramRequest, Purpose, Stage};
use framework_syntax::{Colour, Lexer, Source};

use crate::coverage::none_of;
use crate::engines::TOOLCHAIN;
use crate::same;

type Property = fn(&'static dyn Language) -> Result<(), String>;

pub const PROPERTIES: [(&str, Property); 7] = [
    ("programs_are_valid_and_reach_every_production", programs_reach_every_production),
    ("twins_reach_every_error", twins_reach_every_error),
    ("sentences_reach_every_production", sentences_reach_every_production),
    ("texts_reach_every_token", texts_reach_every_token),
    ("a_seed_decides_its_case", a_seed_decides_its_case),
    ("engines_agree", engines_agree),
    ("the_reducer_keeps_little_but_what_matters", the_reducer_keeps_little_but_what_matters),
];

fn program(language: &dyn Language, seed: u64, size: usize, purpose: Purpose) -> Source {
    let request = ProgramRequest { seed, size, level: None, purpose };
    Source::new(format!("seed {seed}"), language.generator().unwrap()(&request))
}

fn cases(language: &'static dyn Language, stage: Stage) -> impl Iterator<Item = Source> {
    let cases = Cases::new(Compiler::new(language), stage, None).unwrap();
    (0..).map(move |seed| Source::new("case", cases.case(seed, Cases::size_of(seed)).unwrap()))
}

fn every_production_is_in(
    language: &dyn Language,
    sources: impl Iterator<Item = Source>,
) -> Result<(), String> {
    let grammar = language.grammar();
    let mut unused: BTreeSet<usize> = (0..grammar.productions.len()).collect();
    for source in sources {
        if let Some(Artifact::Tokens(tokens)) = language.tokenize(&source).artifact {
            grammar.productions_used(&tokens).iter().for_each(|used| _ = unused.remove(used));
        }
    }
    none_of("unused productions on lines", unused.iter().map(|&it| grammar.productions[it].line))
}

fn programs_reach_every_production(language: &'static dyn Language) -> Result<(), String> {
    let sources: Vec<Source> = (0..80)
        .map(|seed| program(language, seed, Cases::size_of(seed), Purpose::Students))
        .collect();
    for source in &sources {
        if let Some(error) = Compiler::new(language).compile(source, Stage::Checker).first_error() {
            return Err(error.render(source, Colour::Off));
        }
    }
    every_production_is_in(language, sources.into_iter())
}

fn twins_reach_every_error(language: &'static dyn Language) -> Result<(), String> {
    let errors = language.info().codes.iter().filter(|code| !code.meaning.starts_with("Warning"));
    let mut unseen: BTreeSet<&str> = errors.map(|code| code.name).collect();
    let cases = Cases::new(Compiler::new(language), Stage::Checker, None)?;
    for seed in (1..4000).step_by(2) {
        let twin = Source::new("twin", cases.case(seed, 2).unwrap());
        let errors = Compiler::new(language).compile(&twin, Stage::Checker).diagnostics;
        same("number of errors", 1, errors.len())?;
        unseen.remove(errors[0].code.as_str());
        if unseen.is_empty() {
            break;
        }
    }
    none_of("no twin has the error", unseen)
}

fn sentences_reach_every_production(language: &'static dyn Language) -> Result<(), String> {
    let is_derived = |source: &Source| !source.text().contains("\n  ");
    every_production_is_in(language, cases(language, Stage::Parser).take(400).filter(is_derived))
}

fn texts_reach_every_token(language: &'static dyn Language) -> Result<(), String> {
    let mut unseen: BTreeSet<&str> = language.lexer().rules.iter().copied().collect();
    unseen.retain(|&kind| !kind.is_empty() && kind != Lexer::ERROR);
    for (source, is_refused) in
        cases(language, Stage::Lexer).take(200).zip([false, true].repeat(100))
    {
        let artifact = language.tokenize(&source).artifact;
        same("whether it is refused", is_refused, artifact.is_none())?;
        if let Some(Artifact::Tokens(tokens)) = artifact {
            tokens.iter().for_each(|(kind, _)| _ = unseen.remove(kind));
        }
    }
    none_of("no text has", unseen)
}

fn a_seed_decides_its_case(language: &'static dyn Language) -> Result<(), String> {
    [Stage::Lexer, Stage::Parser, Stage::Checker, Stage::Ir].into_iter().try_for_each(|stage| {
        let texts =
            || Vec::from_iter(cases(language, stage).take(4).map(|it| it.text().to_owned()));
        same("different texts", 4, BTreeSet::from_iter(texts()).len())?;
        same("a second run", texts(), texts())
    })
}

fn engines_agree(language: &'static dyn Language) -> Result<(), String> {
    let references = References::new(language, TOOLCHAIN.as_ref().ok());
    let programs: Vec<Source> = (0..60).filter_map(|seed| references.program(seed)).collect();
    same("number of programs", 60, programs.len())?;
    match references.compare(&programs).map_err(|error| error.to_string())? {
        Some((seed, disagreement)) => Err(format!("seed {seed}: {disagreement}")),
        None => Ok(()),
    }
}

/// The stand-in for a failure is that the program has a loop with a product in it.
fn the_reducer_keeps_little_but_what_matters(
    language: &'static dyn Language,
) -> Result<(), String> {
    let fails = |text: &str| text.split_once("while").is_some_and(|(_, rest)| rest.contains(" * "));
    let mut large = (0..).map(|seed| program(language, seed, 4, Purpose::Students));
    let large = large.find(|source| fails(source.text())).unwrap();
    let compiler = Compiler::new(language);
    let small = reduce(&compiler, Stage::Ir, &large, &mut |it| Some(fails(it.text()))).unwrap();
    let is_valid = compiler.compile(&Source::new("small", &*small), Stage::Ir).artifact.is_some();
    if fails(&small) && is_valid && small.lines().count() <= 15 { Ok(()) } else { Err(small) }
}
