//! The tree that the parser builds. It says what was written, and no more:
//! whether it makes sense is for the checker to find out. Parentheses leave no node.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use framework_syntax::{Name, Span};
use serde::{Deserialize, Serialize};

/// `begin variables body end subroutines`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub variables: Vec<Declaration>,
    pub body: Vec<Stmt>,
    pub subroutines: Vec<Subroutine>,
    #[serde(default)]
    pub span: Span,
}

/// `ty name`, of a variable or of a parameter.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declaration {
    pub ty: Type,
    pub name: Name,
}

/// `int` has the rank 0, and `int[][]` the rank 2.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Type {
    pub rank: u32,
    #[serde(default)]
    pub span: Span,
}

/// A method: `fun result name(parameters) { variables body }`, or a `proc`, which has no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub result: Option<Type>,
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub variables: Vec<Declaration>,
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
    /// `target = value;`
    Assign { target: Place, value: Expr },
    /// `name(arguments);`
    Call(Call),
    /// `if (condition) then_body else else_body`
    If { condition: Expr, then_body: Box<Stmt>, else_body: Box<Stmt> },
    /// `while (condition) body`
    While { condition: Expr, body: Box<Stmt> },
    /// `switch (subject) { cases default: default }`
    Switch { subject: Expr, cases: Vec<Case>, default: Box<Stmt> },
    /// `print value;`, `println value;` or `printch value;`
    Print { format: Format, value: Expr },
    /// `newline;`
    Newline,
    /// `return;` or `return value;`
    Return(Option<Expr>),
    /// `{ statements }`
    Block(Vec<Stmt>),
}

/// `case guard: body`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub guard: Number,
    pub body: Stmt,
}

/// The keyword that prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Print,
    Println,
    Printch,
}

/// `42` or `-42`. The magnitude is from `Lexeme::number`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Number {
    pub sign: Sign,
    pub magnitude: u64,
    #[serde(default)]
    pub span: Span,
}

/// A number that is written without a sign has `Plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sign {
    Plus,
    Minus,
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
    Number(Number),
    /// `null`
    Null,
    Place(Box<Place>),
    /// `place.length`
    Length(Box<Place>),
    Call(Box<Call>),
    /// `new int[length]` has the rank 1, and each `[]` after it adds one.
    New {
        length: Box<Expr>,
        rank: u32,
    },
    /// `!operand`
    Not(Box<Expr>),
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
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
    Less,
    LessOrEqual,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    /// `left op right`, which together cover `span`.
    pub fn binary(op: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        Expr { kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, span }
    }
}
