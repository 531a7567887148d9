//! Programs for a checker that differ from an accepted test in one token.
//!
//! A test declares things of several types, so another name, literal or operator in some
//! place breaks many a rule that a dialect's generator never thinks of.

use std::collections::BTreeMap;

use framework_pipeline::{Artifact, Language};
use framework_runtime::Random;
use framework_syntax::{Source, Span};

use crate::mutant::replaced;

/// How often to try for a program that parses before giving up on a seed.
const ATTEMPTS: usize = 30;

pub(crate) struct Variations {
    language: &'static dyn Language,
    /// Each test, with the places of its tokens.
    tests: Vec<(Source, Vec<Span>)>,
    /// A spelling of each kind of token that the tests use.
    spellings: Vec<String>,
}

impl Variations {
    pub(crate) fn of(language: &'static dyn Language, accepted: &[&Source]) -> Variations {
        let (mut tests, mut spellings) = (Vec::new(), BTreeMap::new());
        for &source in accepted {
            let Some(Artifact::Tokens(tokens)) = language.tokenize(source).artifact else {
                continue;
            };
            for (kind, span) in tokens.iter() {
                spellings.entry(kind.to_owned()).or_insert_with(|| source.slice(span).to_owned());
            }
            tests.push((source.clone(), tokens.iter().map(|(_, span)| span).collect()));
        }
        Variations { language, tests, spellings: spellings.into_values().collect() }
    }

    /// The program of `seed`. It parses, and may break any number of the checker's rules.
    pub(crate) fn program(&self, seed: u64) -> Option<String> {
        let mut random = Random::new(seed);
        let (source, spans) = self.tests.get(seed as usize % self.tests.len().max(1))?;
        (0..ATTEMPTS).find_map(|_| {
            let (old, own) = (random.choose(spans)?, random.choose(spans)?);
            let any = &self.spellings[random.below(self.spellings.len())];
            let new = if random.one_in(2) { any } else { source.slice(own) };
            let changed = Source::new("", replaced(source.text(), old.range(), new));
            let tokens = self.language.tokenize(&changed).artifact?;
            self.language.parse(&tokens, &changed).artifact?;
            (new != source.slice(old)).then(|| changed.text().to_owned())
        })
    }
}
