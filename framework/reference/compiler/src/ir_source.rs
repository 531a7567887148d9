//! A program that is written in IR, which joins the pipeline after the front end.

use std::path::Path;

use framework_pipeline::{Artifact, Outcome};
use framework_syntax::{Diagnostic, Source, Span};

framework_syntax::codes! {
    /// A program in IR has phis, or is given to a stage of the front end.
    IR_PROGRAM = "ir-program";
}

/// Whether `path` names a program in IR, by its extension `.ir`.
pub fn is_ir_file(path: impl AsRef<Path>) -> bool {
    path.as_ref().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ir"))
}

/// The module in `source`, if it is one that a front end could have made.
pub(crate) fn read(source: &Source) -> Outcome {
    let module = framework_ir::parse_verified(source).and_then(|module| match module.has_phis() {
        true => Err(refusal("a program in IR may have no phis")
            .hint("assign the register at the end of each predecessor instead")),
        false => Ok(module),
    });
    module.map(Artifact::Ir).into()
}

/// What the front end's stages make of a program in IR.
pub(crate) fn no_front_end() -> Diagnostic {
    refusal("this program is in IR, so it has no tokens and no tree")
        .hint("it serves the stages opt, ssm, x86 and regalloc")
}

fn refusal(message: &str) -> Diagnostic {
    Diagnostic::error(IR_PROGRAM, Span::default(), message)
}
