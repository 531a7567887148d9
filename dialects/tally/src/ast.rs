//! Tally's tree. A variable is a [`Name`] after the parser, and a [`Variable`] after the checker.

#![allow(missing_docs)]

use framework_syntax::{Name, Node, Span, Tree};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Program<V = Name> {
    pub body: Vec<Stmt<V>>,
}

#[derive(Serialize, Deserialize)]
pub enum Stmt<V = Name> {
    Let(V, Expr<V>),
    Assign(V, Expr<V>),
    Print(Expr<V>),
    Repeat(Expr<V>, Vec<Stmt<V>>),
}

#[derive(Serialize, Deserialize)]
pub enum Expr<V = Name> {
    Number(u64, Span),
    Variable(V),
    Add(Box<Expr<V>>, Box<Expr<V>>, Span),
}

/// A name, and the number of the `let` that declares it. All uses of a variable have one number.
#[derive(Serialize, Deserialize)]
pub struct Variable(pub Name, pub u32);

impl Tree for Variable {
    fn to_node(&self) -> Node {
        self.0.to_node().bound("variable", self.1)
    }
}

impl<V: Tree> Tree for Program<V> {
    fn to_node(&self) -> Node {
        Node::list("Program", &self.body)
    }
}

impl<V: Tree> Tree for Stmt<V> {
    fn to_node(&self) -> Node {
        match self {
            Stmt::Let(variable, value) => Node::list("Let", [variable]).child(value.to_node()),
            Stmt::Assign(variable, value) => {
                Node::list("Assign", [variable]).child(value.to_node())
            }
            Stmt::Print(value) => Node::list("Print", [value]),
            Stmt::Repeat(times, body) => {
                Node::list("Repeat", [times]).child(Node::list("Do", body))
            }
        }
    }
}

impl<V: Tree> Tree for Expr<V> {
    fn to_node(&self) -> Node {
        match self {
            Expr::Number(value, span) => Node::new(value).at(*span),
            Expr::Variable(variable) => variable.to_node(),
            Expr::Add(left, right, span) => Node::list("Add", [&**left, &**right]).at(*span),
        }
    }
}
