//! The tree that the checker builds: each name has become its declaration, and
//! each expression has its type.
//!
//! It differs from the parser's tree in three ways. Parentheses and unary `+` are
//! gone. `!` and unary `-` are `Not` and `Negate`. And where the term after a `-`
//! starts with a literal, the sign is part of that literal: `-2 * x` is `(Mul -2 x)`.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod types;
mod view;

use framework_syntax::{Name, Span, index_type};
use serde::{Deserialize, Serialize};

pub use crate::ast::BinaryOp;
pub use types::{MAX_BYTES, MAX_RANK, Predefined, Type};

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
    pub name: Name,
    /// Every global, parameter and local, in any order.
    pub variables: Vec<Variable>,
    /// In the order of their declarations, as are the lists of a subroutine.
    pub globals: Vec<VariableId>,
    /// In the order of their declarations.
    pub subroutines: Vec<Subroutine>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
}

/// A function, or a procedure if it has no result.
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
    /// `target := value`, of a scalar or of a whole array of fixed size.
    Assign {
        target: Place,
        value: Expr,
    },
    /// A call whose result, if it has one, is dropped.
    Call(Call),
    If {
        condition: Expr,
        then_body: Vec<Stmt>,
        else_body: Vec<Stmt>,
    },
    While {
        condition: Expr,
        body: Vec<Stmt>,
    },
    Return(Option<Expr>),
}

/// `variable[i][j]`. With fewer indices than dimensions it is an array.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    pub variable: VariableId,
    pub indices: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Callee {
    Subroutine(SubroutineId),
    Predefined(Predefined),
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
    Boolean(bool),
    Char(u8),
    /// The bytes of a string, without the zero that ends it. Its type is an array
    /// of `char` that has room for that zero: `"abc"` is a `char[4]`.
    String(Vec<u8>),
    Place(Place),
    Call(Call),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Stands for an expression with an error in it. An accepted program has none.
    Error,
}
