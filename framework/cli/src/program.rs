//! The program that a command works on: reading it, choosing its dialect, compiling it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use framework_compiler::{Compiler, Level, is_ir_file};
use framework_judge::{Assignment, Mine};
use framework_pipeline::{Artifact, Language, Outcome, Stage};
use framework_ssm::Profile;
use framework_syntax::{MAX_SOURCE_BYTES, Source, closest, either};

use crate::{Dialects, Status, assignment, terminal};

#[derive(Args)]
pub(crate) struct ProgramArguments {
    /// The program
    pub(crate) file: PathBuf,
    /// Its language, if no assignment or extension tells; `framework dialects` lists them
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
    /// Inside an assignment: use your own code for these stages
    #[arg(long, value_name = "STAGE,...", value_delimiter = ',')]
    pub(crate) mine: Vec<Stage>,
}

#[derive(Args)]
pub(crate) struct LevelArgument {
    /// -O0 compiles plainly; -O1 optimises, and is the default for `run` and `build`
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=1), overrides_with = "level")]
    level: Option<u8>,
}

impl LevelArgument {
    pub(crate) fn or(&self, default: Level) -> Level {
        self.level.map_or(default, |level| if level == 0 { Level::O0 } else { Level::O1 })
    }
}

/// A source and the compiler for it.
pub(crate) struct Program {
    pub(crate) source: Source,
    pub(crate) compiler: Compiler,
    /// The stages that are the student's.
    pub(crate) mine: Option<Mine>,
}

impl ProgramArguments {
    pub(crate) fn load(
        &self,
        dialects: Dialects,
        level: Level,
        profile: Option<Profile>,
    ) -> Result<Program> {
        let named =
            self.dialect.as_deref().map(|name| dialect_named(dialects, name)).transpose()?;
        let source = read_source(&self.file)?;
        let assignment = match named {
            // With a dialect of its own, a program does not depend on the assignment around it.
            Some(named) if self.mine.is_empty() => {
                let near = assignment::near(&self.file, dialects).ok().flatten();
                near.filter(|near| near.language.info().name == named.info().name)
            }
            _ => assignment::near(&self.file, dialects)?,
        };
        let profile = profile.or(assignment.as_ref().map(assignment::profile)).unwrap_or_default();
        let language = match named.or(assignment.as_ref().map(|found| found.language)) {
            Some(language) => language,
            // The back ends are the same for every language.
            None if is_ir_file(&self.file) => *dialects.first().context("there is no dialect")?,
            None => dialect_of_file(dialects, &self.file, &source)?,
        };
        let mine = (!self.mine.is_empty()).then(|| self.build_mine(assignment, language));
        let compiler = Compiler { language, level, profile };
        Ok(Program { source, compiler, mine: mine.transpose()? })
    }

    /// The lowest level at which all the student's stages take part.
    pub(crate) fn least_level(&self) -> Level {
        let optimises = self.mine.iter().any(|stage| matches!(stage, Stage::Opt | Stage::Regalloc));
        if optimises { Level::O1 } else { Level::O0 }
    }

    fn build_mine(&self, assignment: Option<Assignment>, language: &dyn Language) -> Result<Mine> {
        let assignment = assignment.context("`--mine` works only inside an assignment")?;
        let (own, asked) = (assignment.language.info(), language.info());
        if own.name != asked.name {
            bail!("your stages are for {}, not for {}", own.title, asked.title);
        }
        let compiler = assignment::build_or_stop(&assignment, &self.mine)?;
        Ok(Mine { compiler, stages: self.mine.clone() })
    }
}

impl Program {
    /// Compiles up to `stage` and shows the diagnostics.
    pub(crate) fn outcome(&self, stage: Stage) -> Result<Outcome> {
        let language = self.compiler.language;
        if !language.stages().contains(&stage) {
            bail!("{} has no {stage} stage", language.info().title);
        }
        let outcome = match &self.mine {
            Some(mine) => self.compile_with(mine, stage)?,
            None => self.compiler.compile(&self.source, stage),
        };
        terminal::diagnostics(&outcome.diagnostics, &self.source);
        Ok(outcome)
    }

    fn compile_with(&self, mine: &Mine, last: Stage) -> Result<Outcome> {
        let mut unused = mine.stages.clone();
        let compiled = mine.compile(&self.compiler, &self.source, last, |stage, printed| {
            unused.retain(|&other| other != stage);
            if !printed.is_empty() {
                terminal::say(printed);
            }
        })?;
        let outcome = compiled.map_err(|failure| {
            terminal::error(failure);
            Status::Failure
        })?;
        for stage in unused.iter().filter(|_| outcome.artifact.is_some()) {
            terminal::say(format_args!("note: your {stage} stage plays no part in this"));
        }
        Ok(outcome)
    }

    /// The artifact of `stage`. A refusal ends the command with status 1.
    pub(crate) fn artifact(&self, stage: Stage) -> Result<Artifact> {
        Ok(self.outcome(stage)?.artifact.ok_or(Status::Failure)?)
    }

    /// The assembly that `stage`, which is `ssm` or `x86`, gives.
    pub(crate) fn assembly(&self, stage: Stage) -> Result<String> {
        match self.artifact(stage)? {
            Artifact::Assembly(listing) => Ok(listing.into_text()),
            _ => bail!("the {stage} stage gives no assembly"),
        }
    }
}

/// Reads a text file, however it was saved. One that is no text ends the command with status 1.
pub(crate) fn read_source(path: &Path) -> Result<Source> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    Source::decode(path.display().to_string(), &bytes).map_err(|error| {
        terminal::error(format_args!("{}: {error}", path.display()));
        Status::Failure.into()
    })
}

pub(crate) fn dialect_named(dialects: Dialects, name: &str) -> Result<&'static dyn Language> {
    let names: Vec<&str> = dialects.iter().map(|language| language.info().name).collect();
    let found =
        dialects.iter().copied().find(|language| language.info().name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| match closest(name, names.iter().copied()) {
        Some(similar) => anyhow!("there is no dialect `{name}`; did you mean `{similar}`?"),
        None => anyhow!("there is no dialect `{name}`; choose {}", either(&names)),
    })
}

/// The dialect with the file's extension. Of several, the one that parses the file.
pub(crate) fn dialect_of_file(
    dialects: Dialects,
    path: &Path,
    source: &Source,
) -> Result<&'static dyn Language> {
    let has_extension = |language: &&dyn Language| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(language.info().extension))
    };
    let flags = |languages: &[&dyn Language]| {
        either(
            &languages
                .iter()
                .map(|language| format!("`--dialect {}`", language.info().name))
                .collect::<Vec<_>>(),
        )
    };
    let candidates: Vec<_> = dialects.iter().copied().filter(has_extension).collect();
    match candidates[..] {
        [] => {
            bail!("the extension of {} names no language; add {}", path.display(), flags(dialects))
        }
        [only] => return Ok(only),
        _ => {}
    }
    let attempts: Vec<_> =
        candidates.iter().map(|&language| (language, progress(language, source))).collect();
    let parsing: Vec<_> =
        attempts.iter().filter(|(_, stop)| stop.is_none()).map(|&(language, _)| language).collect();
    let furthest = attempts.iter().filter_map(|(language, stop)| Some((language, stop.as_ref()?)));
    match (&parsing[..], furthest.max_by_key(|(_, (reached, _))| *reached)) {
        (&[only], _) => Ok(only),
        ([], Some((language, (_, refusal)))) => {
            terminal::diagnostics(&refusal.diagnostics, source);
            let title = language.info().title;
            terminal::say(format_args!(
                "This was read as {title}, which got furthest. To choose, add {}.",
                flags(&candidates)
            ));
            Err(Status::Failure.into())
        }
        _ => bail!("{} parses in more than one language; add {}", path.display(), flags(&parsing)),
    }
}

/// How far `language` gets in parsing `source` and why it stops, or `None` if it gets through.
fn progress(language: &'static dyn Language, source: &Source) -> Option<(u32, Outcome)> {
    let compiler = Compiler::new(language);
    let outcome = compiler.compile(source, Stage::Parser);
    let stop = outcome.first_error()?.span.start;
    // The whole file is lexed first, so a late lexical error can hide an early syntax error.
    let before = Source::new(source.name(), &source.text()[..stop as usize]);
    let reached = compiler
        .compile(&before, Stage::Parser)
        .first_error()
        .map_or(stop, |error| error.span.start);
    Some((reached, outcome))
}
