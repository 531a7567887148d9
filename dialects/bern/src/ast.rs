//! The tree that the parser builds. It says what was written, and no more.
//! Parentheses leave no node.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use framework_syntax::{Name, Span};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub body: Vec<Stmt>,
}

/// A statement or a declaration.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    /// `var name;` or `var name = value;`
    Declare { name: Name, value: Option<Expr> },
    /// `value;`
    Expr(Expr),
    /// `print value;`
    Print(Expr),
    /// `if (condition) then_body`, with or without `else else_body`
    If { condition: Expr, then_body: Box<Stmt>, else_body: Option<Box<Stmt>> },
    /// `while (condition) body`
    While { condition: Expr, body: Box<Stmt> },
    /// `{ statements }`
    Block(Vec<Stmt>),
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
    /// `3.50`, as it is written: `Lexeme::text`.
    Float(String),
    /// `true` or `false`
    Boolean(bool),
    /// `"text"`, from `Lexeme::between_quotes`.
    String(String),
    Variable(Name),
    /// `target = value`
    Assign {
        target: Name,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnaryOp {
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Sub,
    Mul,
    Div,
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }

    /// An `if`.
    pub fn conditional(
        condition: Expr,
        then_body: Stmt,
        else_body: Option<Stmt>,
        span: Span,
    ) -> Stmt {
        let (then_body, else_body) = (Box::new(then_body), else_body.map(Box::new));
        Stmt::new(StmtKind::If { condition, then_body, else_body }, span)
    }

    /// A `while`.
    pub fn repetition(condition: Expr, body: Stmt, span: Span) -> Stmt {
        Stmt::new(StmtKind::While { condition, body: Box::new(body) }, span)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    /// `op operand`, which together cover `span`.
    pub fn unary(op: UnaryOp, operand: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Unary { op, operand: Box::new(operand) }, span)
    }

    /// `left op right`, which together cover `span`.
    pub fn binary(op: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, span)
    }
}
