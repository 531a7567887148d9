//! Mutants of a `.l` file. They are data, so they run in this process.

mod difference;
mod edits;

use anyhow::{Result, anyhow};
use framework_grammar::LexerFile;
use framework_judge::{Case, Judge};
use framework_pipeline::{Artifact, Outcome};
use framework_syntax::{Diagnostics, Source};
use rayon::prelude::*;

use crate::model::StageFile;
use crate::mutant::{Effect, Mutant, Mutants, replaced};

pub(crate) struct LexerMutants {
    list: Vec<Mutant>,
    /// Each mutant's lexer, and words that it reads differently from the model answer.
    lexers: Vec<(LexerFile, Vec<String>)>,
}

impl LexerMutants {
    /// Leaves out the mutants that are no lexer, and those that match the model's very tokens.
    pub(crate) fn plant(file: &StageFile) -> Result<LexerMutants> {
        let name = file.source.name();
        let model = LexerFile::read(&file.source).map_err(|_| anyhow!("cannot read {name}"))?;
        let plant = |edit: edits::Edit| {
            let mutant = file.mutant(edit.range.start, edit.change)?;
            let text = replaced(file.text(), edit.range, &edit.new);
            let lexer = LexerFile::read(&Source::new(name, text)).ok()?;
            match difference::words(&model, &lexer) {
                Some(words) if words.is_empty() => None,
                words => Some((mutant, (lexer, words.unwrap_or_default()))),
            }
        };
        let (list, lexers) = edits::of(file.text()).into_par_iter().filter_map(plant).unzip();
        Ok(LexerMutants { list, lexers })
    }
}

impl Mutants for LexerMutants {
    fn list(&self) -> &[Mutant] {
        &self.list
    }

    fn run(&self, _: &Judge, case: &Case, chosen: &[usize]) -> Result<Vec<Effect>> {
        let run = |&mutant: &usize| {
            let (mut diagnostics, (file, _)) = (Diagnostics::default(), &self.lexers[mutant]);
            let tokens = file.with_lexer(|lexer| lexer.tokenize(case.source(), &mut diagnostics));
            Effect::Gave(Outcome::new(Artifact::Tokens(tokens), diagnostics))
        };
        Ok(chosen.iter().map(run).collect())
    }

    fn aimed_at(&self, mutant: usize) -> Vec<String> {
        self.lexers[mutant].1.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each mutant of the `rules`, with the shortest word that shows it.
    fn planted(rules: &str) -> Vec<(String, String)> {
        let file = StageFile::new("lexer.l", &format!("%%\n{rules}\n"), "%%\n");
        let LexerMutants { list, lexers } = LexerMutants::plant(&file).unwrap();
        list.into_iter().zip(lexers).map(|(it, (_, words))| (it.change, words[0].clone())).collect()
    }

    #[test]
    fn classes_and_repetitions_get_their_edges() {
        let planted = planted(r#"[0-9]+\.[0-9]* "FLOAT""#);
        for (change, word) in [
            ("`[0-9]+` becomes `[0-9]`", "00."),
            ("`[0-9]*` becomes `[0-9]+`", "0."),
            ("`[0-9]` loses '9'", "9."),
            ("`[0-9]` gains ':'", ":."),
        ] {
            assert!(planted.contains(&(change.into(), word.into())), "{change}: {planted:?}");
        }
    }

    #[test]
    fn a_change_that_changes_no_token_is_not_planted() {
        let planted = planted(r#"[0-9]+ "NUMBER""#);
        assert!(planted.iter().any(|(change, _)| change.ends_with("`[0-9]`")));
        assert!(!planted.iter().any(|(change, _)| change.ends_with("`[0-9]*`")));
    }
}
