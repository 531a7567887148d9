//! The fair ways to report a mistake that a checker must find.
//!
//! A language's page says which programs are wrong and with which code. It does not say
//! where in a construct the error points, nor in which order a checker visits the tree, nor
//! how it recovers. So any mistake of the program may be reported, on any line of the
//! statement or declaration that holds it.

use std::ops::RangeInclusive;

use framework_pipeline::Language;
use framework_syntax::{Diagnostic, Node, Source, Span};

/// The labels of the nodes whose parts are statements or declarations. So are the parts of
/// a plain list, which has no span.
const BLOCK: &str = "Block";
const SEQUENCE: &str = "Sequence";
const WHERE: &str = "Where";

/// A mistake can cause errors in the expressions around it, which start earlier in the source.
/// So many of a checker's first errors are searched for the mistake itself.
const ERRORS_FOR_ONE_MISTAKE: usize = 3;

/// One mistake at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mistake {
    codes: Vec<String>,
    pub(crate) lines: RangeInclusive<u32>,
}

impl Mistake {
    /// The mistakes for which the model answer reports `errors` about `tree`, in that order.
    pub(crate) fn all(
        language: &dyn Language,
        tree: &Node,
        errors: &[Diagnostic],
        source: &Source,
    ) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for error in errors {
            let others = language.other_fair_codes(error, source).iter().map(|code| code.name);
            let codes: Vec<String> = others.chain([&*error.code]).map(str::to_owned).collect();
            for place in places(error, tree, source) {
                let span = construct_around(place, tree).unwrap_or(place).to(place);
                let last_byte = span.end.saturating_sub(1).max(span.start);
                let lines = source.line_of(span.start)..=source.line_of(last_byte);
                mistakes.push(Mistake { codes: codes.clone(), lines });
            }
        }
        mistakes
    }

    /// Whether a checker's `errors`, in source order, start with a report of this mistake.
    pub(crate) fn is_reported_by(&self, errors: &[Diagnostic], source: &Source) -> bool {
        let is_here = |error: &&Diagnostic| self.lines.contains(&source.line_of(error.span.start));
        let mut first = errors.iter().take(ERRORS_FOR_ONE_MISTAKE).take_while(is_here);
        first.any(|error| self.codes.contains(&error.code))
    }
}

/// Where `error` points, and the other places that share in its mistake.
fn places(error: &Diagnostic, tree: &Node, source: &Source) -> Vec<Span> {
    let name = source.slice(error.span);
    let others: Vec<Span> = match error.code.as_str() {
        // Either of the two declarations.
        "redeclared" => error.notes.iter().map(|note| note.span).collect(),
        // Any use of the name, since a checker may report only the first that it visits.
        "undeclared" => {
            nodes(tree).filter(|it| it.label == name).filter_map(|it| it.span).collect()
        }
        // Any definition on the cycle.
        "cyclic-type" => types_mentioned_by(name, tree),
        _ => Vec::new(),
    };
    [error.span].into_iter().chain(others).collect()
}

/// The definitions that the type called `name` leads to. One is a `Type` node, with its name first.
fn types_mentioned_by(name: &str, tree: &Node) -> Vec<Span> {
    let mut unseen: Vec<&Node> = nodes(tree).filter(|node| node.label == "Type").collect();
    let (mut pending, mut found) = (vec![name], Vec::new());
    while let Some(name) = pending.pop() {
        let defines = |node: &mut &Node| node.children.first().is_some_and(|it| it.label == name);
        for definition in unseen.extract_if(.., defines) {
            found.extend(definition.span);
            pending.extend(nodes(definition).map(|node| node.label.as_str()));
        }
    }
    found
}

/// The innermost statement or declaration that holds `place`.
fn construct_around(place: Span, tree: &Node) -> Option<Span> {
    let covers = |span: Option<Span>| span.is_some_and(|span| span.to(place) == span);
    let holds = |(_, part): &(usize, &Node)| covers(part.span) || covers(extent(part));
    let (mut node, mut construct) = (tree, tree);
    while let Some((position, part)) = node.children.iter().enumerate().find(holds) {
        // In a language of expressions, a part may give its value to the whole. If that value
        // is what is wrong, the mistake is in the construct that wants it.
        let gives_the_value = match node.label.as_str() {
            SEQUENCE => position + 1 == node.children.len(),
            WHERE => position == 0,
            _ => false,
        };
        let is_list = node.span.is_none() || [BLOCK, SEQUENCE, WHERE].contains(&&*node.label);
        let is_subroutine = std::ptr::eq(node, tree) && !part.children.is_empty();
        if (is_list || is_subroutine) && !(gives_the_value && is_value_of(part, place)) {
            construct = part;
        }
        node = part;
    }
    extent(construct)
}

fn is_value_of(node: &Node, place: Span) -> bool {
    match node.label.as_str() {
        _ if node.span == Some(place) => true,
        SEQUENCE => node.children.last().is_some_and(|last| is_value_of(last, place)),
        WHERE => node.children.first().is_some_and(|first| is_value_of(first, place)),
        _ => false,
    }
}

/// The source that `node` and its parts cover. A subroutine's own span may be just its name.
fn extent(node: &Node) -> Option<Span> {
    nodes(node).filter_map(|node| node.span).reduce(Span::to)
}

/// `tree` and all that is in it.
fn nodes(tree: &Node) -> impl Iterator<Item = &Node> {
    let mut pending = vec![tree];
    std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(&node.children)))
}
