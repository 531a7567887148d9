//! The random programs that test one stage.

use std::collections::BTreeSet;

use framework_compiler::Compiler;
use framework_generator::Random;
use framework_pipeline::{Artifact, ProgramRequest, Purpose, Stage};
use framework_ssm::Profile;
use framework_syntax::{Diagnostics, Source};

use crate::lexemes::Lexemes;
use crate::sentences::{Sentences, make_slip};
use crate::standing::Standing;

/// Far more IR instructions than a generated program executes.
const STEPS: u64 = 20_000_000;
/// How many programs of a level it takes to see all of its productions.
const PROGRAMS_OF_A_LEVEL: u64 = 60;
/// How often to try for a case before giving up on a seed.
const ATTEMPTS: usize = 200;

/// Makes the programs for a stage. Every one gets as far as that stage, and any correct
/// solution treats it as the reference does. About half of those for the lexer, the parser
/// and the checker are to be refused.
pub struct Cases {
    compiler: Compiler,
    stage: Stage,
    level: Option<String>,
    lexemes: Lexemes,
    sentences: Sentences,
}

impl Cases {
    /// The cases that keep to `level`, or why there are none.
    pub fn new(compiler: Compiler, stage: Stage, level: Option<&str>) -> Result<Cases, String> {
        let (language, grammar) = (compiler.language, compiler.language.grammar());
        let lexemes = Lexemes::of(language.lexer());
        if language.generator().is_none() && (stage > Stage::Parser || lexemes.kinds().is_empty()) {
            let title = language.info().title;
            return Err(format!("{title} has no generator of programs for the {stage} stage"));
        }
        let sentences = Sentences::of(grammar, |_| true);
        let mut cases =
            Cases { compiler, stage, level: level.map(str::to_owned), lexemes, sentences };
        if level.is_some() && stage <= Stage::Parser && language.generator().is_some() {
            let mut used = BTreeSet::new();
            for seed in 0..PROGRAMS_OF_A_LEVEL {
                let text = cases.program(seed, ProgramRequest::LARGEST, Purpose::Students);
                let tokens = language.tokenize(&Source::new("", text.unwrap_or_default()));
                if let Some(Artifact::Tokens(tokens)) = tokens.artifact {
                    used.extend(grammar.productions_used(&tokens));
                }
            }
            cases.sentences = Sentences::of(grammar, |production| used.contains(&production));
            let terminals = cases.sentences.terminals().into_iter();
            let kinds: Vec<_> =
                terminals.map(|it| grammar.terminals[usize::from(it)].name).collect();
            cases.lexemes.keep_to(&kinds);
        }
        Ok(cases)
    }

    /// The size for the `number`th case of a search. The sizes go round, and the small
    /// ones come first, since they are quick to run and to reduce.
    pub fn size_of(number: u64) -> usize {
        1 + (number / 3 % ProgramRequest::LARGEST as u64) as usize
    }

    /// The case of `seed`, the same on every machine. `size` is as in [`ProgramRequest`].
    /// In the front end an odd seed gives a program to refuse.
    pub fn case(&self, seed: u64, size: usize) -> Option<String> {
        let is_refused = seed % 2 == 1 && self.stage <= Stage::Checker;
        let mut random = Random::new(seed);
        (0..ATTEMPTS).find_map(|_| {
            let (text, line) = self.candidate(&mut random, size, is_refused)?;
            let source = Source::new("", text.as_str());
            let standing = Standing::of(&self.compiler, self.stage, &source, STEPS)?;
            let is_fair = match &standing.errors[..] {
                [] => !is_refused,
                [only] => is_refused && line.is_none_or(|it| it == source.line_of(only.span.start)),
                _ => false,
            };
            let fits = self.compiler.profile != Profile::Classic
                || standing.holds_on_stack_machine(&self.compiler, &source);
            (is_fair && fits).then_some(text)
        })
    }

    /// A program, and the line that its error must be on, if that is known.
    fn candidate(
        &self,
        random: &mut Random,
        size: usize,
        is_refused: bool,
    ) -> Option<(String, Option<u32>)> {
        let seed = random.bits();
        let is_derived = is_refused || !random.one_in(8);
        let text = match self.stage {
            Stage::Lexer if is_derived => self.soup(random, size, is_refused)?,
            Stage::Parser if is_derived => self.sentence(random, size, is_refused)?,
            Stage::Checker if is_refused => {
                let sound = self.program(seed, size, Purpose::Students)?;
                let twin = self.program(seed, size, Purpose::Twin(random.bits()))?;
                let changed = twin.lines().zip(sound.lines()).position(|(new, old)| {
                    // The line before a new one may gain a separator.
                    new.trim_end_matches([';', ',']) != old.trim_end_matches([';', ','])
                });
                return Some((twin, Some(changed? as u32 + 1)));
            }
            _ => return Some((self.program(seed, size, Purpose::Students)?, None)),
        };
        // By chance, a comment could be an annotation.
        (!text.contains("~ ")).then_some((text, None))
    }

    fn program(&self, seed: u64, size: usize, purpose: Purpose) -> Option<String> {
        let request = ProgramRequest { seed, size, level: self.level.as_deref(), purpose };
        Some(self.compiler.language.generator()?(&request))
    }

    fn soup(&self, random: &mut Random, size: usize, is_damaged: bool) -> Option<String> {
        let text = self.lexemes.soup(random, 3 * size, is_damaged);
        // Tokens that touch or are damaged may turn into one of a higher level.
        let lexer = self.compiler.language.lexer();
        let tokens = lexer.tokenize(&Source::new("", text.as_str()), &mut Diagnostics::default());
        let kinds = self.lexemes.kinds();
        tokens.iter().all(|(kind, _)| kinds.contains(&kind)).then_some(text)
    }

    fn sentence(&self, random: &mut Random, size: usize, has_slip: bool) -> Option<String> {
        let mut sentence = self.sentences.sentence(random, 5 * size);
        let slip = has_slip.then(|| make_slip(&mut sentence, &self.sentences.terminals(), random));
        let (mut text, mut line_start, mut slip_offset) = (String::new(), 0, None);
        for (index, &terminal) in sentence.iter().enumerate() {
            let kind = self.compiler.language.grammar().terminals[usize::from(terminal)].name;
            slip_offset = slip_offset.or((slip == Some(index)).then_some(text.len() as u32));
            text += &self.lexemes.plain(kind, random)?;
            if kind == ";" || text.len() - line_start > 60 || index + 1 == sentence.len() {
                text.push('\n');
                line_start = text.len();
            } else {
                text.push(' ');
            }
        }
        // A parser for a part of the language may give up earlier than the reference's,
        // unless that gives up at the slip itself.
        if has_slip && self.level.is_some() {
            let outcome = self.compiler.compile(&Source::new("", text.as_str()), Stage::Parser);
            return (Some(outcome.first_error()?.span.start) == slip_offset).then_some(text);
        }
        Some(text)
    }
}
