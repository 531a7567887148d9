//! The `main` of a student's compiler, one function for each stage.
//!
//! The compiler is run as `COMPILER STAGE INPUT OUTPUT`. The driver reads the input
//! file, calls the student's code and writes the output file, so whatever that code
//! prints is free for debugging. A panic or a `todo!()` is written to the file too.

use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::{env, fs};

use framework_ir::{Function, Module};
use framework_ssm::Profile;
use framework_syntax::{Ast, Diagnostic, Diagnostics, Lexer, Listing, Parser, Source};
use framework_x86::Allocation;
use serde::de::DeserializeOwned;

use crate::file::{Envelope, read_envelope, read_ir, to_text, validate_ir};
use crate::stored::restore_tokens;
use crate::{Artifact, Behaviour, Interpreter, Outcome, ReadError, with_deep_stack};

/// The `lexer` stage.
pub fn lexer(lexer: &Lexer<'_>) -> ExitCode {
    serve(|text| {
        let (source, mut diagnostics) = (Source::new("input", text), Diagnostics::default());
        let tokens = lexer.tokenize(&source, &mut diagnostics);
        Ok((Outcome::new(Artifact::Tokens(tokens), diagnostics), source))
    })
}

/// The `parser` stage.
pub fn parser<Tree: Ast>(parser: &Parser<Tree>) -> ExitCode {
    stage(|tokens, source, _| {
        let tokens = restore_tokens(tokens, source).map_err(ReadError::Malformed)?;
        Ok(parser
            .parse(source, &tokens, |_| None)
            .map(|tree| Artifact::Tree(Box::new(tree)))
            .into())
    })
}

/// The `checker` stage.
pub fn checker<Tree: Ast, Typed: Ast>(
    check: fn(&Tree, &Source, &mut Diagnostics) -> Typed,
) -> ExitCode {
    stage(|tree, source, _| {
        let mut diagnostics = Diagnostics::default();
        let typed = check(&tree, source, &mut diagnostics);
        Ok(Outcome::new(Artifact::Tree(Box::new(typed)), diagnostics))
    })
}

/// The `interpreter` stage.
pub fn interpreter<Typed: Ast>(interpret: Interpreter<Typed>) -> ExitCode {
    stage(|typed, source, _| {
        let behaviour = Behaviour::of_interpreter(|console| interpret(&typed, source, console));
        Ok(Artifact::Behaviour(behaviour).into())
    })
}

/// The `ir` stage.
pub fn ir<Typed: Ast>(lower: fn(&Typed, &Source) -> Module) -> ExitCode {
    stage(|typed, source, _| checked(lower(&typed, source)))
}

/// The `opt` stage.
pub fn opt(optimise: fn(&mut Module)) -> ExitCode {
    stage(|text, _, _| {
        let mut module = read_ir(text)?;
        optimise(&mut module);
        checked(module)
    })
}

/// The `ssm` stage.
pub fn ssm(generate: fn(&Module, Profile) -> Result<Listing, Diagnostic>) -> ExitCode {
    stage(|text, _, profile| Ok(generate(&read_ir(text)?, profile).map(Artifact::Assembly).into()))
}

/// The `x86` stage.
pub fn x86(generate: fn(&Module) -> Listing) -> ExitCode {
    stage(|text, _, _| Ok(Artifact::Assembly(generate(&read_ir(text)?)).into()))
}

/// The `regalloc` stage.
pub fn regalloc(allocate: fn(&Function) -> Allocation) -> ExitCode {
    stage(|text, _, _| {
        Ok(Artifact::Allocations(read_ir(text)?.functions.iter().map(allocate).collect()).into())
    })
}

/// IR is verified before it is written, since broken IR has no text form.
fn checked(module: Module) -> Result<Outcome, ReadError> {
    validate_ir(&module)?;
    Ok(Artifact::Ir(module).into())
}

/// A stage whose input is the artifact of the one before.
fn stage<Input: DeserializeOwned>(
    work: impl FnOnce(Input, &Source, Profile) -> Result<Outcome, ReadError> + Send,
) -> ExitCode {
    serve(|text| {
        let Envelope { source: Some(source), output: Some(input), profile, .. } =
            read_envelope(&text)?
        else {
            return Err(ReadError::Malformed(
                "the input is not the artifact of an accepted program".to_owned(),
            ));
        };
        Ok((work(input, &source, profile.unwrap_or_default())?, source.into_owned()))
    })
}

fn serve(work: impl FnOnce(String) -> Result<(Outcome, Source), ReadError> + Send) -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [_stage, input, output] = arguments.as_slice() else {
        eprintln!(
            "usage: COMPILER STAGE INPUT OUTPUT\nTo try a program, use `framework emit FILE --stage S --mine S`."
        );
        return ExitCode::from(2);
    };
    let served = fs::read_to_string(input)
        .and_then(|text| with_deep_stack(|| answer(|| work(text))))
        .and_then(|answer| fs::write(output, answer));
    served.map_or_else(
        |error| {
            eprintln!("cannot turn {} into {}: {error}", input.display(), output.display());
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The text of the output file, whatever happens in `work`.
fn answer(work: impl FnOnce() -> Result<(Outcome, Source), ReadError>) -> String {
    static FIRST_PANIC: OnceLock<ReadError> = OnceLock::new();
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        FIRST_PANIC.get_or_init(|| describe(panic));
        if env::var_os("RUST_BACKTRACE").is_some_and(|setting| setting != "0") {
            usual_hook(panic);
        }
    }));
    let written = panic::catch_unwind(AssertUnwindSafe(|| {
        let (outcome, source) = work()?;
        Ok(to_text(&Envelope::new(outcome.artifact.as_ref(), &outcome.diagnostics, &source)))
    }));
    let failure = match written {
        Ok(Ok(text)) => return text,
        Ok(Err(failure)) => Some(failure),
        Err(_) => FIRST_PANIC.get().cloned(),
    };
    to_text(&Envelope { failure, ..Envelope::new(None, &[], &Source::new("", "")) })
}

fn describe(panic: &PanicHookInfo<'_>) -> ReadError {
    let payload = panic.payload();
    let message = payload
        .downcast_ref::<&str>()
        .copied()
        .or(payload.downcast_ref::<String>().map(String::as_str));
    let message = message.unwrap_or("");
    let location = panic.location().map_or_else(String::new, |location| {
        // A grammar's actions are compiled from copies that keep their lines and columns.
        let file =
            if location.file().ends_with("parser.y") { "src/parser.y" } else { location.file() };
        format!("{file}:{}:{}", location.line(), location.column())
    });
    match message.strip_prefix("not yet implemented") {
        Some(task) => {
            ReadError::Unfinished { message: task.trim_start_matches(": ").to_owned(), location }
        }
        None => ReadError::Panicked { message: message.to_owned(), location },
    }
}
