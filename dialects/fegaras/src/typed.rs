//! The tree that the checker builds: each name has become its declaration, and
//! each expression has its type.
//!
//! It differs from the parser's tree in these ways, and in no others.
//!
//! - A block is one list: a statement for each `var` and `def`, in order, and then the
//!   statements. A `type` definition leaves nothing.
//! - Where an `int` stands for a `float`, it is inside a `ToFloat`, even if it is a literal.
//!   So an operator's numbers have one type, and those of `/` are floats.
//! - A construction (`Record`, `Tuple`, `Array`, `Repeat`) that stands where a type is wanted
//!   has that type, and its parts are made to fit. An expression of type `()` keeps that type.
//! - A field and a tuple's component are both a `Component`, counted from 0.
//! - A sign is a `Negate`, also before a literal. A `for` without `by` has no step.
//!
//! Tables may be in any order, and may hold a type many times or share it.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod types;
mod view;

use framework_syntax::{Name, Span, index_type};
use serde::{Deserialize, Serialize};

pub use crate::ast::BinaryOp;
pub use framework_syntax::TypeId;
pub use types::{MAX_LENGTH, Type, Types};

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
    pub types: Types,
    /// Every variable and parameter, those of `for` loops too.
    pub variables: Vec<Variable>,
    /// The heading of every subroutine. Its body stands where it is defined.
    pub subroutines: Vec<Subroutine>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Name,
    pub ty: TypeId,
}

/// A function, or a procedure if it has no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<VariableId>,
    pub result: Option<TypeId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    /// `var variable = value`
    Var {
        variable: VariableId,
        value: Expr,
    },
    /// `def subroutine(...) { body }`
    Def {
        subroutine: SubroutineId,
        body: Vec<Stmt>,
    },
    /// `target = value`. The target is a place: a `Variable`, `Index` or `Component`.
    Assign {
        target: Expr,
        value: Expr,
    },
    Call(Call),
    Block(Vec<Stmt>),
    Read(Vec<Expr>),
    Print(Vec<Expr>),
    If {
        condition: Expr,
        then_body: Box<Stmt>,
        else_body: Option<Box<Stmt>>,
    },
    For(Box<For>),
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    Loop(Box<Stmt>),
    Exit,
    Return(Option<Expr>),
}

/// `for (variable = first to last by step) body`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct For {
    pub variable: VariableId,
    pub first: Expr,
    pub last: Expr,
    pub step: Option<Expr>,
    pub body: Box<Stmt>,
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
    pub ty: TypeId,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    Integer(i32),
    Float(f64),
    String(String),
    Boolean(bool),
    Null,
    Variable(VariableId),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `object.name` or `object#position`
    Component {
        object: Box<Expr>,
        position: u32,
    },
    Call(Call),
    /// The fields' values. Their names are in the type.
    Record(Vec<Expr>),
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    /// `array(length, value)`
    Repeat {
        length: Box<Expr>,
        value: Box<Expr>,
    },
    ToFloat(Box<Expr>),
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

impl Expr {
    /// The expressions directly inside this one, from left to right.
    pub fn operands(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Integer(_) | Float(_) | String(_) | Boolean(_) | Null | Variable(_) | Error => vec![],
            Component { object: only, .. } | ToFloat(only) | Negate(only) | Not(only) => vec![only],
            Index { array: left, index: right }
            | Repeat { length: left, value: right }
            | Binary { left, right, .. } => vec![left, right],
            Record(parts) | Tuple(parts) | Array(parts) => parts.iter().collect(),
            Call(call) => call.arguments.iter().collect(),
        }
    }
}
