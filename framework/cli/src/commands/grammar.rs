//! `framework grammar`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use framework_grammar::codes::TOKEN_MISMATCH;
use framework_grammar::{GrammarFile, LexerFile, RuleSets};
use framework_judge::Assignment;
use framework_syntax::{Diagnostic, Source, count};

use crate::program::{dialect_named, read_source};
use crate::{Dialects, Status, assignment, terminal};

const STUDENTS_GRAMMAR: &str = "src/parser.y";

/// Show a grammar's FIRST and FOLLOW sets, its conflicts, and where it disagrees with the lexer
#[derive(Args)]
#[command(after_help = "Example:\n  framework grammar src/parser.y")]
pub(crate) struct Grammar {
    /// The grammar; inside an assignment, src/parser.y by default
    #[arg(value_name = "FILE.y")]
    file: Option<PathBuf>,
    /// The lexer to compare it with; by default the .l file beside it
    #[arg(long, value_name = "FILE.l")]
    lexer: Option<PathBuf>,
    /// Compare it with this language's reference lexer too, as is done inside an assignment
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
}

impl Grammar {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let assignment = assignment::near(self.file.as_deref().unwrap_or(".".as_ref()), dialects)?;
        let named =
            self.dialect.as_deref().map(|name| dialect_named(dialects, name)).transpose()?;
        let language = named.or(assignment.as_ref().map(|found| found.language));
        let path = match (self.file, assignment, PathBuf::from(STUDENTS_GRAMMAR)) {
            (Some(file), ..) => file,
            (None, Some(assignment), usual) if !usual.exists() => assignment.folder.join(usual),
            (None, _, usual) => usual,
        };
        if !path.exists() {
            bail!("there is no {}; name a grammar, or go into a parser assignment", path.display());
        }
        let source = read_source(&path)?;
        let grammar = GrammarFile::read(&source).map_err(|errors| refuse(&errors, &source))?;
        terminal::print(grammar.rule_sets().iter().map(show_sets).collect::<String>())?;

        let mut findings = grammar.unused_symbols();
        let mut mismatches = 0;
        if let Some(lexer_path) = self.lexer.or_else(|| lexer_beside(&path)) {
            let lexer_source = read_source(&lexer_path)?;
            let lexer =
                LexerFile::read(&lexer_source).map_err(|errors| refuse(&errors, &lexer_source))?;
            let unused = unused_tokens(&lexer, &grammar);
            terminal::diagnostics(&unused, &lexer_source);
            let missing = grammar
                .tokens_missing_from(&lexer.tokens().map(|(name, _)| name).collect::<Vec<_>>());
            mismatches += unused.len() + missing.len();
            findings.extend(missing);
        }
        if let Some(language) = language {
            let mut missing = grammar.tokens_missing_from(language.lexer().rules);
            missing.retain(|warning| !findings.iter().any(|known| known.span == warning.span));
            mismatches += missing.len();
            findings.extend(missing);
        }
        let conflicts = grammar.conflicts();
        findings.extend(grammar.faulty_action());
        for finding in findings.iter().chain(&conflicts) {
            terminal::diagnostics(std::slice::from_ref(finding), &source);
        }
        terminal::print(format!(
            "{}, {}\n",
            count(conflicts.len(), "conflict"),
            count(mismatches, "mismatched token")
        ))?;
        Ok(if conflicts.is_empty() && !findings.iter().any(Diagnostic::is_error) {
            Status::Success
        } else {
            Status::Failure
        })
    }
}

fn refuse(errors: &[Diagnostic], source: &Source) -> Status {
    terminal::diagnostics(errors, source);
    Status::Failure
}

fn show_sets(sets: &RuleSets) -> String {
    let first: Vec<&str> =
        sets.first.iter().map(String::as_str).chain(sets.nullable.then_some("%empty")).collect();
    format!(
        "{}\n  FIRST   {}\n  FOLLOW  {}\n\n",
        sets.rule,
        first.join("  "),
        sets.follow.join("  ")
    )
}

fn lexer_beside(grammar: &Path) -> Option<PathBuf> {
    [grammar.with_extension("l"), grammar.with_file_name("lexer.l")]
        .into_iter()
        .find(|path| path.is_file())
}

fn unused_tokens(lexer: &LexerFile, grammar: &GrammarFile) -> Vec<Diagnostic> {
    let used: Vec<&str> = grammar.tokens().map(|(name, _)| name).collect();
    let warn = |(name, line)| {
        Diagnostic::warning(
            TOKEN_MISMATCH,
            line,
            format!("the grammar does not use the token \"{name}\""),
        )
        .hint("every program that has it will be a syntax error")
    };
    lexer.tokens().filter(|(name, _)| !used.contains(name)).map(warn).collect()
}

/// A parser is tested on the reference lexer's tokens, so a misspelt one builds and then never
/// matches. If the grammar cannot be read, its build has said so.
pub(super) fn warn_of_unknown_tokens(assignment: &Assignment) {
    let bytes = std::fs::read(assignment.folder.join(STUDENTS_GRAMMAR)).unwrap_or_default();
    if let Ok(source) = Source::decode(STUDENTS_GRAMMAR, &bytes)
        && let Ok(grammar) = GrammarFile::read(&source)
    {
        terminal::diagnostics(
            &grammar.tokens_missing_from(assignment.language.lexer().rules),
            &source,
        );
    }
}
