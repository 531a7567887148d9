//! Any artifact as lines of text, each with the source that it came from.

use framework_pipeline::{Artifact, Outcome, Stage};
use framework_syntax::{Colour, Listing, Node, Source, Span};
use serde::Serialize;

/// Deeper nodes are drawn at this depth, so that the text stays linear in the tree.
const DEEPEST_INDENT: usize = 40;

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Line(String, Option<Span>);

impl Line {
    pub(crate) fn new(text: impl Into<String>, span: Option<Span>) -> Line {
        Line(text.into(), span)
    }

    pub(crate) fn all_of(listing: &Listing) -> Vec<Line> {
        listing.lines().map(|(text, span)| Line::new(text, span)).collect()
    }
}

#[derive(Serialize)]
pub(crate) struct View {
    stage: Stage,
    lines: Vec<Line>,
    mine: Option<Vec<Line>>,
    /// The first line at which `mine` differs.
    difference: Option<usize>,
}

impl View {
    pub(crate) fn new(
        stage: Stage,
        outcome: &Outcome,
        attempt: Option<&Result<Outcome, String>>,
        source: &Source,
    ) -> View {
        let lines = lines_of(outcome, source);
        let mine = attempt.map(|attempt| match attempt {
            Ok(outcome) => lines_of(outcome, source),
            Err(reason) => reason.lines().map(|line| Line::new(line, None)).collect(),
        });
        let difference = mine.as_ref().and_then(|mine| {
            let differs = |&index: &usize| {
                lines.get(index).map(|line| &line.0) != mine.get(index).map(|line| &line.0)
            };
            (0..lines.len().max(mine.len())).find(differs)
        });
        View { stage, lines, mine, difference }
    }
}

fn lines_of(outcome: &Outcome, source: &Source) -> Vec<Line> {
    let Some(artifact) = &outcome.artifact else {
        let refusal =
            outcome.first_error().map(|error| (error.render(source, Colour::Off), error.span));
        return refusal
            .iter()
            .flat_map(|(text, span)| text.lines().map(|line| Line::new(line, Some(*span))))
            .collect();
    };
    match artifact {
        Artifact::Tokens(tokens) => {
            let text = artifact.display(source);
            text.lines()
                .zip(&tokens.list)
                .map(|(text, token)| Line::new(text, Some(token.span)))
                .collect()
        }
        Artifact::Tree(tree) => {
            let mut lines = Vec::new();
            outline(&tree.view(), 0, &mut lines);
            lines
        }
        Artifact::Ir(module) => Line::all_of(&module.listing()),
        Artifact::Assembly(listing) => Line::all_of(listing),
        Artifact::Behaviour(_) | Artifact::Allocations(_) => {
            Line::all_of(&artifact.display(source).into())
        }
    }
}

/// One line for each node. A node without a span covers what its parts cover.
fn outline(node: &Node, depth: usize, lines: &mut Vec<Line>) -> Option<Span> {
    let own = lines.len();
    lines.push(Line::new("  ".repeat(depth.min(DEEPEST_INDENT)) + &node.heading(), None));
    let parts =
        node.children.iter().filter_map(|child| outline(child, depth + 1, lines)).reduce(Span::to);
    lines[own].1 = node.span.or(parts);
    lines[own].1
}
