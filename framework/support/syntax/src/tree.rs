//! The AST traits, and the one view of a tree that is printed, compared and drawn.
//!
//! A language's trees are its own enums and structs. Each says how it looks as a
//! [`Node`], and everything else is written once against that.

use std::collections::HashMap;
use std::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Name, Span};

/// A tree, or a part of one.
pub trait Tree {
    /// The tree as labelled nodes. Two trees mean the same exactly when their nodes
    /// are alike, so the nodes must leave out nothing but spans. This may be given
    /// a student's tree, and must not panic on an index that leads nowhere.
    fn to_node(&self) -> Node;
}

/// A whole program's tree, which can also be written to a file and read back.
pub trait Ast: Tree + Serialize + DeserializeOwned + Send + Sync + 'static {}

impl<T: Tree + Serialize + DeserializeOwned + Send + Sync + 'static> Ast for T {}

impl Tree for Name {
    fn to_node(&self) -> Node {
        Node::new(&self.text).at(self.span)
    }
}

/// Which declaration a name stands for. Only its identity counts, not its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    /// The table that the number is an index of, such as `"variable"`.
    pub table: &'static str,
    /// The declaration's number in that table.
    pub number: u32,
}

/// One node of the view.
#[derive(Clone, Debug)]
pub struct Node {
    /// The construct, operator, name or literal.
    pub label: String,
    /// The source that it covers.
    pub span: Option<Span>,
    /// Its type, as the language writes it.
    pub ty: Option<String>,
    /// The declaration that it is or refers to.
    pub binding: Option<Binding>,
    /// Its parts, in order.
    pub children: Vec<Node>,
}

impl Node {
    /// A node with only a label.
    pub fn new(label: impl ToString) -> Node {
        Node { label: label.to_string(), span: None, ty: None, binding: None, children: Vec::new() }
    }

    /// A node whose parts are `items`.
    pub fn list<'a, T: Tree + 'a>(label: &str, items: impl IntoIterator<Item = &'a T>) -> Node {
        Node::new(label).children(items.into_iter().map(T::to_node))
    }

    /// Sets the span.
    pub fn at(self, span: Span) -> Node {
        Node { span: Some(span), ..self }
    }

    /// Sets the type.
    pub fn typed(self, ty: impl ToString) -> Node {
        Node { ty: Some(ty.to_string()), ..self }
    }

    /// Sets the binding.
    pub fn bound(self, table: &'static str, number: u32) -> Node {
        Node { binding: Some(Binding { table, number }), ..self }
    }

    /// Adds a part.
    pub fn child(self, child: Node) -> Node {
        self.children([child])
    }

    /// Adds parts.
    pub fn children(mut self, children: impl IntoIterator<Item = Node>) -> Node {
        self.children.extend(children);
        self
    }

    /// An `Index` node over this one and the `indices`, or this one alone if there are none.
    pub fn indexed(self, indices: impl IntoIterator<Item = Node>) -> Node {
        let mut indices = indices.into_iter().peekable();
        if indices.peek().is_none() {
            self
        } else {
            Node::new("Index").child(self).children(indices)
        }
    }

    /// Numbers the bindings from 1 in the order in which they first appear, so
    /// that checkers that number their declarations differently give equal trees.
    pub fn renumbered(mut self) -> Node {
        let mut numbers = HashMap::new();
        let mut pending = vec![&mut self];
        while let Some(node) = pending.pop() {
            if let Some(binding) = &mut node.binding {
                let next = numbers.len() as u32 + 1;
                binding.number = *numbers.entry(*binding).or_insert(next);
            }
            pending.extend(node.children.iter_mut().rev());
        }
        self
    }

    /// The smallest parts of the two trees that hold their first difference, spans ignored.
    pub fn first_difference<'a>(&'a self, other: &'a Node) -> Option<(&'a Node, &'a Node)> {
        if (&self.label, &self.ty, self.binding) != (&other.label, &other.ty, other.binding) {
            return Some((self, other));
        }
        let mut differences =
            self.children.iter().zip(&other.children).filter_map(|(a, b)| a.first_difference(b));
        match (differences.next(), self.children.len() == other.children.len()) {
            (None, true) => None,
            // Where a small node's operands are regrouped, no one operand shows it.
            (Some(first), true) if !self.fits(LINE_WIDTH) || differences.next().is_none() => {
                Some(first)
            }
            (Some(first), false) if !self.fits(LINE_WIDTH) => Some(first),
            _ => Some((self, other)),
        }
    }

    /// The node without its parts: `x#2:integer`.
    pub fn heading(&self) -> String {
        let binding =
            self.binding.map(|binding| format!("#{}", binding.number)).unwrap_or_default();
        let ty = self.ty.as_ref().map(|ty| format!(":{ty}")).unwrap_or_default();
        format!("{}{binding}{ty}", self.label)
    }

    /// The tree over several lines, with each part that fits on one.
    pub fn pretty(&self) -> String {
        let mut text = String::new();
        self.write_pretty(0, &mut text);
        text + "\n"
    }

    fn write_pretty(&self, depth: usize, text: &mut String) {
        // Indentation has a bound, or a deep tree's text would grow quadratically.
        let indent = 2 * depth.min(40);
        text.extend(std::iter::repeat_n(' ', indent));
        if self.children.is_empty() || self.fits(LINE_WIDTH) {
            return text.push_str(&self.to_string());
        }
        text.push('(');
        text.push_str(&self.heading());
        for child in &self.children {
            text.push('\n');
            child.write_pretty(depth + 1, text);
        }
        text.push(')');
    }

    fn fits(&self, width: usize) -> bool {
        self.width_left(width).is_some()
    }

    fn width_left(&self, width: usize) -> Option<usize> {
        let own = self.label.len() + self.ty.as_ref().map_or(0, String::len) + 2;
        self.children
            .iter()
            .try_fold(width.checked_sub(own)?, |width, child| child.width_left(width))
    }
}

const LINE_WIDTH: usize = 72;

/// The tree on one line: `(Sub (Sub 8 3) 1)`.
impl fmt::Display for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.children.is_empty() {
            return formatter.write_str(&self.heading());
        }
        write!(formatter, "({}", self.heading())?;
        self.children.iter().try_for_each(|child| write!(formatter, " {child}"))?;
        formatter.write_str(")")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sub(left: Node, right: Node) -> Node {
        Node::new("Sub").children([left, right])
    }

    #[test]
    fn a_regrouping_is_shown_whole() {
        let n = |number: i32| Node::new(number);
        let left = Node::new("Return").child(sub(sub(n(8), n(3)), n(1)));
        let right = Node::new("Return").child(sub(n(8), sub(n(3), n(1))));
        let (expected, actual) = left.first_difference(&right).unwrap();
        assert_eq!(
            [expected.to_string(), actual.to_string()],
            ["(Sub (Sub 8 3) 1)", "(Sub 8 (Sub 3 1))"]
        );
    }

    #[test]
    fn only_the_identity_of_bindings_counts() {
        let tree = |a, b| {
            sub(Node::new("x").bound("variable", a), Node::new("x").bound("variable", b))
                .renumbered()
        };
        assert!(tree(0, 1).first_difference(&tree(7, 3)).is_none());
        assert!(tree(0, 1).first_difference(&tree(4, 4)).is_some());
    }
}
