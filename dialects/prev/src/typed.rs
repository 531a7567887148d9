//! The tree that the checker builds: each name has become its declaration, and
//! each expression has its type.
//!
//! It differs from the parser's tree in these ways, and in no others.
//!
//! - Unary `+` is gone. `!` and `-` are `Not` and `Negate`, but a `-` whose operand is a
//!   literal is part of that literal: `-2` and `-(2)` are `-2`, and `--2` is `(Negate -2)`.
//! - A field is a `Component`, counted from 0.
//! - A `where` lists its variables and its functions apart, each in the order written.
//!   A `typ` leaves nothing, though its `where` stays.
//! - A `ptr void` that stands for another pointer, or the reverse, keeps its own type.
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
pub use types::{MAX_BYTES, Sizes, Type, Types};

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
    /// Every variable and parameter, those of external functions too.
    pub variables: Vec<Variable>,
    /// The heading of every function. Its body stands in its `where`.
    pub subroutines: Vec<Subroutine>,
    pub body: Expr,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Name,
    pub ty: TypeId,
}

/// `fun name(parameters): result`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<VariableId>,
    pub result: TypeId,
}

/// `body where ... end`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Where {
    pub variables: Vec<VariableId>,
    /// Each function, with its body unless it is external.
    pub subroutines: Vec<(SubroutineId, Option<Expr>)>,
    pub body: Expr,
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
    Integer(i64),
    Boolean(bool),
    Char(u8),
    String(String),
    Null,
    None,
    Variable(VariableId),
    Call {
        callee: SubroutineId,
        arguments: Vec<Expr>,
    },
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `object.name`
    Component {
        object: Box<Expr>,
        position: u32,
    },
    Dereference(Box<Expr>),
    Address(Box<Expr>),
    /// `[ty] operand`, where `ty` is this expression's type.
    Cast(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Sequence(Vec<Expr>),
    If {
        condition: Box<Expr>,
        then_body: Box<Expr>,
        else_body: Option<Box<Expr>>,
    },
    For {
        variable: VariableId,
        first: Box<Expr>,
        last: Box<Expr>,
        body: Box<Expr>,
    },
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    Where(Box<Where>),
    /// Stands for an expression with an error in it. An accepted program has none.
    Error,
}

impl Expr {
    /// The expressions directly inside this one, from left to right, but no function's body.
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        use ExprKind as Kind;
        let (few, list): ([Option<&Expr>; 3], &[Expr]) = match &self.kind {
            Kind::Component { object: only, .. }
            | Kind::Dereference(only)
            | Kind::Address(only)
            | Kind::Cast(only)
            | Kind::Negate(only)
            | Kind::Not(only) => ([Some(only), None, None], &[]),
            Kind::Index { array: left, index: right }
            | Kind::Binary { left, right, .. }
            | Kind::Assign { target: left, value: right }
            | Kind::While { condition: left, body: right } => {
                ([Some(left), Some(right), None], &[])
            }
            Kind::If { condition, then_body, else_body } => {
                ([Some(condition), Some(then_body), else_body.as_deref()], &[])
            }
            Kind::For { first, last, body, .. } => ([Some(first), Some(last), Some(body)], &[]),
            Kind::Where(scope) => ([Some(&scope.body), None, None], &[]),
            Kind::Call { arguments: list, .. } | Kind::Sequence(list) => ([None; 3], list),
            _ => ([None; 3], &[]),
        };
        few.into_iter().flatten().chain(list)
    }
}
