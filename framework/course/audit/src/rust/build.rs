//! Builds a stage with all its mutants, and drops those that rustc refuses until it builds.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};
use framework_judge::{Assignment, BuildOptions, Settings, StudentCompiler};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;
use framework_syntax::Position;

use super::schema::{Schema, Written};
use crate::ModelAnswer;

const HARNESS: &str = include_str!("../../template/mutants.rs");

/// Numbers the sites' switches, and keeps only the sites that are in the executable.
pub(super) fn build(
    assignment: &Assignment,
    model: &ModelAnswer,
    stage: Stage,
    folder: &Path,
    schemata: &mut [Schema<'_>],
) -> Result<StudentCompiler> {
    let mut count = 0;
    for site in schemata.iter_mut().flat_map(|schema| &mut schema.sites) {
        (site.switch, count) = (count, count + 1);
    }
    let mut files: BTreeMap<&str, &[u8]> =
        model.solution.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice())).collect();
    let main_path = format!("src/{stage}_main.rs");
    let main = files.get(&*main_path).and_then(|bytes| main_of(stage, bytes, count));
    let main = main.with_context(|| format!("{main_path} does not call the driver"))?;
    let settings = assignment.settings.to_toml();
    files.insert(&main_path, main.as_bytes());
    files.insert("src/mutants.rs", HARNESS.as_bytes());
    files.insert(Settings::FILE, settings.as_bytes());
    files.into_iter().try_for_each(|(path, bytes)| write(&folder.join(path), bytes))?;

    let sandbox = Sandbox::unconfined();
    let options = BuildOptions::new(folder, &sandbox);
    loop {
        let written: Vec<Written> = schemata.iter().map(Schema::write).collect();
        for Written { source, .. } in &written {
            write(&folder.join(source.name()), source.text().as_bytes())?;
        }
        let compiler = StudentCompiler::build(assignment, &[stage], &options)?;
        let Some(complaint) = compiler.build_error(stage) else { return Ok(compiler) };
        let errors = compiler.rustc_errors().iter();
        let refused: BTreeSet<usize> = errors.flat_map(|error| culprits(error, &written)).collect();
        if refused.is_empty() {
            bail!("the model answer does not build:\n{complaint}");
        }
        for schema in schemata.iter_mut() {
            schema.sites.retain(|site| !refused.contains(&site.switch));
        }
    }
}

/// cargo goes by a file's time, so one that is right already is left alone.
fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, bytes)).context(format!("cannot write {}", path.display()))
}

/// A stage's main file, changed so that the driver reads the input and gives it to the harness.
fn main_of(stage: Stage, given: &[u8], count: usize) -> Option<String> {
    let (start, rest) = str::from_utf8(given).ok()?.split_once(&format!("driver::{stage}("))?;
    let (entry, end) = rest.rsplit_once(')')?;
    let call = match stage {
        Stage::Lexer => return None,
        Stage::Parser => {
            "parser(&framework_syntax::Parser::<ParsedProgram> { grammar: PARSER.grammar, \
             run_actions: |feed| mutants::parser(|| (PARSER.run_actions)(feed)) })"
                .to_owned()
        }
        Stage::Checker | Stage::Interpreter => {
            format!("{stage}(|a, b, _| mutants::{stage}({entry}, a, b))")
        }
        Stage::Ir | Stage::Ssm => format!("{stage}(|a, b| mutants::{stage}({entry}, a, b))"),
        Stage::Opt => format!("opt(|module| mutants::opt({entry}, module))"),
        Stage::X86 | Stage::Regalloc => format!("x86(|module| mutants::{stage}({entry}, module))"),
    };
    let additions = format!("mod mutants;\nconst MUTANT_COUNT: usize = {count};\n");
    Some(format!("#![allow(warnings)]\n{start}driver::{call}{end}{additions}"))
}

/// The switches of the mutants that caused `error`.
fn culprits(error: &Diagnostic, files: &[Written]) -> Vec<usize> {
    let mut spans: Vec<_> = error.spans.iter().collect();
    spans.sort_by_key(|span| !span.is_primary);
    let places: Vec<_> = spans.iter().filter_map(|span| place_of(span, files)).collect();
    match places.iter().find_map(|(file, range)| file.author_of(range)) {
        Some(author) => vec![author],
        None => places.first().map_or_else(Vec::new, |(file, range)| file.around(range)),
    }
}

/// Where `span` is, or the macro call that it comes from. A grammar's actions are compiled
/// from copies that keep their file's name, lines and columns.
fn place_of<'a>(
    span: &DiagnosticSpan,
    files: &'a [Written],
) -> Option<(&'a Written, Range<usize>)> {
    if let Some(call) = span.expansion.as_ref().and_then(|it| place_of(&it.span, files)) {
        return Some(call);
    }
    let is_here = |file: &&Written| {
        let (name, path) = (file.source.name(), Path::new(&span.file_name));
        path == Path::new(name) || (name.ends_with(".y") && path.ends_with("parser.y"))
    };
    let file = files.iter().find(is_here)?;
    let offset =
        |line, column| file.source.offset(Position { line: line as u32, column: column as u32 });
    let start = offset(span.line_start, span.column_start)?;
    let end = offset(span.line_end, span.column_end).unwrap_or(start);
    Some((file, start as usize..end as usize))
}
