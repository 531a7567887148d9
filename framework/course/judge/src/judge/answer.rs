//! The part of a stage's result that is judged, whoever's stage it is.

use framework_pipeline::{AnyTree, Artifact, Behaviour, Stage};
use framework_runtime::Ending;
use framework_syntax::{Diagnostic, Node, Tokens};

use super::cost::Cost;
use super::kinds::StoredTree;
use crate::{Case, Transcript, text};

pub(crate) enum Answer {
    /// The errors, in source order.
    Refused(Vec<Diagnostic>),
    Tokens(Tokens),
    /// The view, and for a parser the stored form too.
    Tree(Node, Option<StoredTree>),
    Ran {
        behaviour: Behaviour,
        /// Instructions under `opt`, and stack accesses under `regalloc`.
        cost: Option<Cost>,
    },
}

impl Answer {
    pub(crate) fn refusal(mut diagnostics: Vec<Diagnostic>) -> Answer {
        diagnostics.retain(Diagnostic::is_error);
        Answer::Refused(diagnostics)
    }

    pub(crate) fn tree(tree: &dyn AnyTree, stage: Stage) -> Answer {
        Answer::Tree(tree.view(), (stage == Stage::Parser).then(|| StoredTree::of(tree)))
    }

    /// An ending as the rest of a sentence about a program.
    pub(crate) fn describe(ending: &Ending) -> String {
        match ending {
            Ending::Finished => "finishes".to_owned(),
            Ending::Fault(fault) => format!("stops with run-time error[{}]", fault.kind.name()),
            Ending::Crashed(reason) => format!("crashes: {reason}"),
            Ending::OutOfSteps => "does not end".to_owned(),
            Ending::TooMuchOutput => "prints without end".to_owned(),
            Ending::OutputClosed | Ending::OutputFailed(_) => "cannot write its output".to_owned(),
        }
    }

    /// What is judged of an error: a checker's code and line, and otherwise the place.
    pub(crate) fn judged_part(error: &Diagnostic, case: &Case) -> String {
        let position = case.source.position(error.span.start);
        match case.stage {
            Stage::Checker => format!("error[{}] on line {}", error.code, position.line),
            _ => format!("an error at {position}"),
        }
    }

    pub(crate) fn transcript(&self, case: &Case) -> Transcript {
        match self {
            Answer::Refused(errors) => {
                let first = errors.first().map(|error| Answer::judged_part(error, case));
                Transcript::of(&format!("refused: {}\n", first.unwrap_or_default()))
            }
            Answer::Tokens(tokens) => {
                Transcript::of(&Artifact::Tokens(tokens.clone()).display(&case.source))
            }
            Answer::Tree(tree, _) => Transcript::of(&tree.pretty()),
            Answer::Ran { behaviour, .. } => Transcript::of(&text::from_bytes(&behaviour.printed))
                .then(format!("[the program {}]", Answer::describe(&behaviour.ending))),
        }
    }
}
