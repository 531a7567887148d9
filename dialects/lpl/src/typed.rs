//! The tree that the checker builds: each name has become its declaration, and
//! each expression has its type.
//!
//! It has the shape of the parser's tree: no statement, block or case is dropped,
//! added or moved, and nothing is computed. A number has become its value. `null`
//! has `Type::Null` wherever it stands. A place has the type that is left after its
//! indices, and a call its function's declared result type.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod types;
mod view;

use framework_syntax::{Name, Span, index_type};
use serde::{Deserialize, Serialize};

pub use crate::ast::{BinaryOp, Format};
pub use types::Type;

index_type!(
    /// An entry of [`Program::variables`].
    #[derive(Serialize, Deserialize)]
    VariableId
);
index_type!(
    /// An entry of [`Program::subroutines`].
    #[derive(Serialize, Deserialize)]
    SubroutineId
);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    /// Every global, parameter and local, in any order.
    pub variables: Vec<Variable>,
    /// In the order of their declarations, as are the lists of a subroutine.
    pub globals: Vec<VariableId>,
    pub body: Vec<Stmt>,
    /// In any order.
    pub subroutines: Vec<Subroutine>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
}

/// A method: a function, or a procedure if it has no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<VariableId>,
    pub result: Option<Type>,
    pub locals: Vec<VariableId>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    Assign {
        target: Place,
        value: Expr,
    },
    /// A call whose result, if it has one, is dropped.
    Call(Call),
    If {
        condition: Expr,
        then_body: Box<Stmt>,
        else_body: Box<Stmt>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    /// The cases are as written, so a guard may be repeated.
    Switch {
        subject: Expr,
        cases: Vec<Case>,
        default: Box<Stmt>,
    },
    Print {
        format: Format,
        value: Expr,
    },
    Newline,
    Return(Option<Expr>),
    Block(Vec<Stmt>),
}

/// `case guard: body`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub guard: i32,
    pub body: Stmt,
}

/// `variable[i][j]`. With fewer indices than its rank it is an array.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    pub variable: VariableId,
    pub indices: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Call {
    pub callee: SubroutineId,
    pub arguments: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    Integer(i32),
    Null,
    Place(Place),
    /// `place.length`
    Length(Place),
    Call(Call),
    /// `new int[length][]`, whose rank is that of the expression's type.
    New(Box<Expr>),
    Not(Box<Expr>),
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Stands for an expression with an error in it. An accepted program has none.
    Error,
}
