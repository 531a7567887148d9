//! The tree that the checker builds: each name has become its variable, and each
//! literal its value. Types are known only when the program runs.
//!
//! It has the shape of the parser's tree: nothing is dropped, added or computed, so
//! `-1` is still a `Unary`. There is one variable for each spelling, however many
//! `var`s the program has for it, and even if it has none. Each use says whether
//! its variable is certain to exist: see [`Existence`].

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use std::num::ParseFloatError;

use framework_syntax::{Name, Span, index_type};
use serde::{Deserialize, Serialize};

pub use crate::ast::{BinaryOp, UnaryOp};

index_type!(
    /// An entry of [`Program::variables`].
    #[derive(Serialize, Deserialize)]
    VariableId
);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    /// In any order.
    pub variables: Vec<Variable>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    /// Any one of its mentions.
    pub name: Name,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    /// `var variable = value;`. Without a value the variable becomes nil.
    Declare {
        variable: VariableId,
        value: Option<Expr>,
    },
    /// An expression whose value is dropped.
    Expr(Expr),
    Print(Expr),
    If {
        condition: Expr,
        then_body: Box<Stmt>,
        else_body: Option<Box<Stmt>>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    Block(Vec<Stmt>),
}

/// A name that is read or assigned.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Place {
    pub variable: VariableId,
    pub existence: Existence,
    #[serde(default)]
    pub span: Span,
}

/// Whether a `var` of a name has run by the time that the name is used.
///
/// Only the program's shape counts, never a value: any condition, even `true`, may go
/// either way, and no statement fails. A `var` counts from after its own value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Existence {
    /// Every path to the use passes a `var` of the name. Trees show it as `x`.
    Certain,
    /// Some path passes none, so the running program must look. Trees show it as `x?`.
    Uncertain,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub kind: ExprKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    Integer(i64),
    /// The double that is nearest to the digits, as `str::parse` finds it. It may be infinite.
    Float(Double),
    Boolean(bool),
    /// The bytes between the quotes, from `Source::bytes_of`.
    String(Vec<u8>),
    Place(Place),
    Assign {
        target: Place,
        value: Box<Expr>,
    },
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
}

/// A double. Files hold it as a string, since JSON has no number for infinity.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Double(pub f64);

impl TryFrom<String> for Double {
    type Error = ParseFloatError;

    fn try_from(digits: String) -> Result<Double, ParseFloatError> {
        digits.parse().map(Double)
    }
}

impl From<Double> for String {
    fn from(Double(value): Double) -> String {
        format!("{value:?}")
    }
}
