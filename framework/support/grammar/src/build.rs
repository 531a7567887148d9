//! The build script of a dialect and of a student's compiler.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use cfgrammar::yacc::YaccKind;
use framework_syntax::{Colour, Diagnostic, Source, Span};
use lrlex::DefaultLexerTypes;
use lrpar::{CTParserBuilder, RecoveryKind};

use crate::actions::{Separated, piece_path};
use crate::codes::GRAMMAR_FILE;
use crate::{GrammarFile, LexerFile};

/// How many errors in one file are shown. A grammar's conflicts often have one cause.
const MOST_ERRORS: usize = 5;

/// `framework` lists here, with commas between them, the stages that it is building.
const STAGES_VARIABLE: &str = "FRAMEWORK_STAGES";

/// Turns `src/lexer.l` and `src/parser.y`, where they exist, into the code that
/// `include_lexer!` and `include_parser!` include.
///
/// A mistake in one of them becomes a `compile_error!` in that code, not a failure
/// of the script, so that a student's other stages still build. For the same reason, a file
/// is left alone while its stage is not being built: its tables might take very long.
pub fn build() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=build.rs");
    translate("lexer", "src/lexer.l", &out.join("lexer.rs"), |source| {
        Ok(LexerFile::read(source).map(|file| file.to_rust()))
    })?;
    translate("parser", "src/parser.y", &out.join("parser.rs"), |source| match checked(source) {
        Ok((file, separated)) => parser_to_rust(&file, &separated, &out).map(Ok),
        Err(errors) => Ok(Err(errors)),
    })
}

type Translation = Result<Result<String, Vec<Diagnostic>>, Box<dyn Error>>;

fn translate(
    stage: &str,
    input: &str,
    output: &Path,
    to_rust: impl FnOnce(&Source) -> Translation,
) -> Result<(), Box<dyn Error>> {
    let refusal = |text: String| format!("compile_error!({text:?});\n");
    let bytes = match fs::read(input) {
        // Watching a file that is not there would run the script at every build.
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(fs::write(output, refusal(format!("{input} is missing")))?);
        }
        bytes => bytes?,
    };
    println!("cargo::rerun-if-changed={input}");
    if env::var(STAGES_VARIABLE).is_ok_and(|stages| stages.split(',').all(|it| it != stage)) {
        println!("cargo::rerun-if-env-changed={STAGES_VARIABLE}");
        return Ok(fs::write(output, refusal(format!("{STAGES_VARIABLE} does not name {stage}")))?);
    }
    let code = match Source::decode(input, &bytes) {
        Err(error) => refusal(format!("{input}: {error}")),
        Ok(source) => without_panic(&source, to_rust)?.unwrap_or_else(|errors| {
            let shown =
                errors.iter().take(MOST_ERRORS).map(|error| error.render(&source, Colour::Off));
            let mut text =
                format!("{input} cannot be built\n\n{}\n", shown.collect::<Vec<_>>().join("\n\n"));
            if errors.len() > MOST_ERRORS {
                text += &format!(
                    "\nand {} more; `framework grammar` shows them all\n",
                    errors.len() - MOST_ERRORS
                );
            }
            refusal(text)
        }),
    };
    Ok(fs::write(output, code)?)
}

/// A file that makes grmtools panic is that file's error too, and costs no other stage.
fn without_panic(source: &Source, to_rust: impl FnOnce(&Source) -> Translation) -> Translation {
    panic::catch_unwind(AssertUnwindSafe(|| to_rust(source))).unwrap_or_else(|_| {
        let error =
            Diagnostic::error(GRAMMAR_FILE, Span::default(), "grmtools cannot process this file");
        Ok(Err(vec![error.hint("undo your last change, to find the part that it stumbles over")]))
    })
}

fn checked(source: &Source) -> Result<(GrammarFile, Separated), Vec<Diagnostic>> {
    let file = GrammarFile::read(source)?;
    let conflicts = file.conflicts();
    if !conflicts.is_empty() {
        return Err(conflicts);
    }
    let separated = file.separate().map_err(|error| vec![error])?;
    Ok((file, separated))
}

fn parser_to_rust(
    file: &GrammarFile,
    separated: &Separated,
    out: &Path,
) -> Result<String, Box<dyn Error>> {
    for (number, piece) in separated.pieces.iter().enumerate() {
        let path = out.join(piece_path(number));
        fs::create_dir_all(path.parent().unwrap_or(out))?;
        fs::write(path, piece)?;
    }
    fs::write(out.join("lrpar.y"), &separated.grammar)?;
    CTParserBuilder::<DefaultLexerTypes>::new()
        .yacckind(YaccKind::Grmtools)
        .recoverer(RecoveryKind::None)
        .error_on_conflicts(false)
        .warnings_are_errors(false)
        .show_warnings(false)
        .grammar_path(out.join("lrpar.y"))
        .output_path(out.join("lrpar.rs"))
        .mod_name("actions")
        .visibility(lrpar::Visibility::Public)
        .build()?;
    Ok(format!(
        "#[allow(unused, missing_docs, clippy::all)]\n\
         mod generated_parser {{ include!(concat!(env!(\"OUT_DIR\"), \"/lrpar.rs\")); }}\n\
         static PARSER: ::framework_syntax::Parser<ParsedProgram> = ::framework_syntax::Parser {{\n\
         run_actions: |feed| generated_parser::actions::parse(feed).0,\ngrammar: {} }};\n",
        file.tables_to_rust()
    ))
}
