//! The tree that the parser builds. It says what was written, and no more:
//! whether it makes sense is for the checker to find out. Parentheses around one
//! expression leave no trace.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use framework_syntax::{Name, Span};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub body: Expr,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Definition {
    /// `typ name: ty`
    Type(Declaration),
    /// `var name: ty`
    Variable(Declaration),
    Subroutine(Subroutine),
}

/// `name: ty`, of a type, variable, parameter or field.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declaration {
    pub name: Name,
    pub ty: Type,
}

/// `fun name(parameters): result = body`. An external function has no body.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub result: Type,
    pub body: Option<Expr>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Type {
    pub kind: TypeKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum TypeKind {
    Integer,
    Boolean,
    Char,
    String,
    Void,
    Named(Name),
    /// `arr[length] element`
    Array {
        length: Box<Expr>,
        element: Box<Type>,
    },
    /// `rec { name: ty, ... }`
    Record(Vec<Declaration>),
    /// `ptr target`
    Pointer(Box<Type>),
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
    Null,
    None,
    Variable(Name),
    /// `name(arguments)`
    Call {
        name: Name,
        arguments: Vec<Expr>,
    },
    /// `array[index]`
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `record.name`
    Field {
        record: Box<Expr>,
        name: Name,
    },
    /// `pointer^`
    Dereference(Box<Expr>),
    /// `@place`
    Address(Box<Expr>),
    /// `[ty] operand`
    Cast {
        ty: Box<Type>,
        operand: Box<Expr>,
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
    /// `target = value`
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `(first, second, ...)`
    Sequence(Vec<Expr>),
    /// `if condition then then_body else else_body end`
    If {
        condition: Box<Expr>,
        then_body: Box<Expr>,
        else_body: Option<Box<Expr>>,
    },
    /// `for variable = first, last: body end`
    For {
        variable: Name,
        first: Box<Expr>,
        last: Box<Expr>,
        body: Box<Expr>,
    },
    /// `while condition: body end`
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    /// `body where definitions end`
    Where {
        body: Box<Expr>,
        definitions: Vec<Definition>,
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
    Rem,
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

    /// `left op right`, which together cover `span`.
    pub fn binary(op: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        Expr { kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, span }
    }
}
