//! Compares the kinds of the nodes in two parsers' trees.
//!
//! A tree's view labels a leaf with its text alone, so there the number `5` and a variable
//! that is called `5` look alike. The stored form of a tree names the kind of every node.
//! Typed trees need no such check: in their views, every name has a binding and no literal has.

use framework_pipeline::AnyTree;
use framework_syntax::Span;
use serde::Deserialize;
use serde_json::Value;

/// A tree as its artifact file holds it.
pub(crate) struct StoredTree(Value);

/// The first place where two trees have nodes of different kinds.
pub(super) struct OtherKind {
    pub(super) expected: String,
    pub(super) actual: String,
    pub(super) span: Option<Span>,
}

impl StoredTree {
    pub(crate) fn of(tree: &dyn AnyTree) -> StoredTree {
        let text = tree.to_json().expect("a tree has a stored form");
        let mut reader = serde_json::Deserializer::from_str(text.get());
        reader.disable_recursion_limit();
        StoredTree(Value::deserialize(&mut reader).expect("the stored form is JSON"))
    }

    pub(super) fn first_difference(&self, actual: &StoredTree) -> Option<OtherKind> {
        difference(&self.0, &actual.0)
    }
}

/// Numbers are passed over: they are spans, or values that the views have compared already.
fn difference(expected: &Value, actual: &Value) -> Option<OtherKind> {
    let in_parts = |(expected, actual)| difference(expected, actual);
    match (expected, actual) {
        (Value::Number(_), Value::Number(_)) => None,
        (Value::Array(ours), Value::Array(theirs)) if ours.len() == theirs.len() => {
            ours.iter().zip(theirs).find_map(in_parts)
        }
        (Value::Object(ours), Value::Object(theirs)) if ours.keys().eq(theirs.keys()) => {
            let found = ours.values().zip(theirs.values()).find_map(in_parts)?;
            let span = || Span::deserialize(ours.get("span")?).ok();
            Some(OtherKind { span: found.span.or_else(span), ..found })
        }
        _ if expected == actual => None,
        _ => Some(OtherKind { expected: kind_of(expected), actual: kind_of(actual), span: None }),
    }
}

/// A variant of an enum is stored as its name, or as an object whose one key is its name.
fn kind_of(node: &Value) -> String {
    match node {
        Value::Object(variant) if variant.len() == 1 => variant.keys().cloned().collect(),
        Value::String(variant) => variant.clone(),
        Value::Null => "nothing".to_owned(),
        other => other.to_string(),
    }
}
