//! The tree that the parser builds. It says what was written, and no more:
//! whether it makes sense is for the checker to find out.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use framework_syntax::{Name, Span};
use serde::{Deserialize, Serialize};

/// `module name; variables subroutines begin body end closing_name.`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub name: Name,
    pub variables: Vec<Declaration>,
    pub subroutines: Vec<Subroutine>,
    pub body: Vec<Stmt>,
    pub closing_name: Name,
}

/// `a, b: ty`, of variables or of parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declaration {
    pub names: Vec<Name>,
    pub ty: Type,
}

/// `integer[][4]` has the base `Integer` and the dimensions `[None, Some(4)]`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Type {
    pub base: Scalar,
    pub dimensions: Vec<Option<u64>>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scalar {
    Boolean,
    Char,
    Integer,
}

/// `function name(parameters): result; variables begin body end closing_name;`
/// or a procedure, which has no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub result: Option<Type>,
    pub variables: Vec<Declaration>,
    pub body: Vec<Stmt>,
    pub closing_name: Name,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    /// `target := value`
    Assign { target: Place, value: Expr },
    /// `name(arguments)`
    Call(Call),
    /// `if (condition) then then_body else else_body end`. Without `else`, that body is empty.
    If { condition: Expr, then_body: Vec<Stmt>, else_body: Vec<Stmt> },
    /// `while (condition) do body end`
    While { condition: Expr, body: Vec<Stmt> },
    /// `return` or `return value`
    Return(Option<Expr>),
}

/// `name[i][j]`, with any number of indices.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    pub name: Name,
    pub indices: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

/// `name(arguments)`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Expr>,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub kind: ExprKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    /// `42`, from `Lexeme::number`. A sign is a `Unary` around it.
    Number(u64),
    /// `true` or `false`
    Boolean(bool),
    /// `'c'`, from `Lexeme::character`.
    Char(u8),
    /// `"text"`, from `Lexeme::unescaped`.
    String(String),
    Place(Box<Place>),
    Call(Box<Call>),
    /// `(inner)`. Parentheses are kept, since `-2147483648` is an integer and `-(2147483648)` is not.
    Group(Box<Expr>),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    /// `op operand`, which together cover `span`.
    pub fn unary(op: UnaryOp, operand: Expr, span: Span) -> Expr {
        Expr { kind: ExprKind::Unary { op, operand: Box::new(operand) }, span }
    }

    /// `left op right`
    pub fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        Expr { kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, span }
    }
}
