//! Reads a module from text. No number in the text decides how much is allocated.

use framework_syntax::{Diagnostic, Source, Span};

use super::codes::INVALID;
use super::cursor::{Cursor, Parsed, malformed};
use super::parse_function::{FunctionLines, parse_function};
use super::symbols::collect_symbols;
use super::words::VERSION;
use crate::{External, Global, Module, Place, verify};

/// Reads IR text. The module may still break the rules that [`verify`] checks.
pub fn parse(source: &Source) -> Result<Module, Diagnostic> {
    parse_module(source).map(|(module, _)| module).map_err(|error| *error)
}

/// Reads and verifies IR text. A broken rule is reported at the line that breaks it.
pub fn parse_verified(source: &Source) -> Result<Module, Diagnostic> {
    let (module, lines) = parse_module(source).map_err(|error| *error)?;
    let Err(error) = verify(&module) else { return Ok(module) };
    let span = match error.place {
        Place::Module => Span::default(),
        Place::Global(global) => lines.globals[global.index()],
        Place::External(external) => lines.externals[external.index()],
        Place::Function(function) => lines.functions[function.index()].heading,
        Place::Instruction { function, block, position } => {
            lines.functions[function.index()].blocks[block.index()][position]
        }
    };
    Err(Diagnostic::error(INVALID, span, error.rule))
}

/// Where each part of the module stands in the text.
#[derive(Default)]
struct Lines {
    globals: Vec<Span>,
    externals: Vec<Span>,
    functions: Vec<FunctionLines>,
}

fn parse_module(source: &Source) -> Parsed<(Module, Lines)> {
    let mut cursor = Cursor::new(source.text());
    parse_version(&mut cursor)?;
    let (symbols, main) = collect_symbols(cursor.clone())?;
    let mut module = Module { functions: Vec::new(), ..Module::new(source.name()) };
    let mut lines = Lines::default();
    while cursor.peek().is_some() {
        let start = cursor.offset();
        if cursor.eat_word("source") {
            module.source_name = cursor.string()?;
        } else if cursor.eat_word("start") {
            cursor.symbol()?;
        } else if cursor.eat_word("global") {
            let (name, size) = (cursor.symbol()?.0, cursor.size()?);
            let data = if cursor.eat(",") { cursor.bytes()? } else { Vec::new() };
            module.globals.push(Global { name, size, data });
            lines.globals.push(cursor.since(start));
        } else if cursor.eat_word("external") {
            let (name, parameters) = (cursor.symbol()?.0, cursor.list(Cursor::word)?);
            module.externals.push(External { name, parameters, result: cursor.result()? });
            lines.externals.push(cursor.since(start));
        } else if cursor.eat_word("function") {
            let (function, function_lines) = parse_function(&mut cursor, &symbols)?;
            module.functions.push(function);
            lines.functions.push(function_lines);
        } else {
            return cursor.expected("`function`, `global`, `external`, `source` or `start`");
        }
        cursor.next_line()?;
    }
    if module.functions.is_empty() {
        return cursor.expected("a function to start the run with");
    }
    module.functions.swap(0, main);
    lines.functions.swap(0, main);
    Ok((module, lines))
}

fn parse_version(cursor: &mut Cursor) -> Parsed<()> {
    let start = cursor.offset();
    if !cursor.eat_word("ir") {
        return cursor.expected(&format!("`ir {VERSION}`, the first line of IR text"));
    }
    let version: u32 = cursor.number("the format's version")?;
    if version != VERSION {
        let message =
            format!("this is version {version} of the format, but only {VERSION} is known");
        return malformed(cursor.since(start), message);
    }
    cursor.next_line()
}
