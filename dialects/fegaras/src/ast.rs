//! The tree that the parser builds. It says what was written, and no more:
//! whether it makes sense is for the checker to find out. Parentheses around one
//! expression or one type leave no trace.

// Each type's comment shows the source that its fields stand for.
#![allow(missing_docs)]

mod view;

use framework_syntax::{Name, Span};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub body: Block,
}

/// `definition; ... statement; ...`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Block {
    pub definitions: Vec<Definition>,
    pub statements: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Definition {
    /// `var name: ty = value` or `var name = value`
    Variable {
        name: Name,
        ty: Option<Type>,
        value: Expr,
    },
    /// `type name = ty`
    Type(Declaration),
    Subroutine(Subroutine),
}

/// A name and its type: a parameter, a field or a type's definition.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declaration {
    pub name: Name,
    pub ty: Type,
}

/// `def name(parameters): result { body }`, or a procedure, which has no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub result: Option<Type>,
    pub body: Block,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Type {
    pub kind: TypeKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum TypeKind {
    /// `int`
    Integer,
    Float,
    String,
    Boolean,
    /// `()`
    Null,
    Named(Name),
    /// `array[element]`
    Array(Box<Type>),
    /// `{ name: ty, ... }`
    Record(Vec<Declaration>),
    /// `(first, second, ...)`
    Tuple(Vec<Type>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    pub kind: StmtKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    /// `target = value`. The target is a place: a `Variable`, `Index`, `Field` or `Project`.
    Assign {
        target: Expr,
        value: Expr,
    },
    Call(Call),
    /// `{ block }`
    Block(Block),
    /// `read(place, ...)`
    Read(Vec<Expr>),
    /// `print(value, ...)`
    Print(Vec<Expr>),
    /// `if (condition) then_body else else_body`
    If {
        condition: Expr,
        then_body: Box<Stmt>,
        else_body: Option<Box<Stmt>>,
    },
    For(Box<For>),
    /// `while (condition) body`
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    /// `loop body`
    Loop(Box<Stmt>),
    Exit,
    /// `return` or `return value`
    Return(Option<Expr>),
}

/// `for (variable = first to last by step) body`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct For {
    pub variable: Name,
    pub first: Expr,
    pub last: Expr,
    pub step: Option<Expr>,
    pub body: Box<Stmt>,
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
    /// `2.5`, as it is spelled.
    Float(String),
    /// `"text"`, from `Lexeme::between_quotes`.
    String(String),
    /// `true` or `false`
    Boolean(bool),
    /// `()`
    Null,
    Variable(Name),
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
    /// `tuple#position`
    Project {
        tuple: Box<Expr>,
        position: u64,
    },
    Call(Box<Call>),
    /// `{ name = value, ... }`
    Record(Vec<(Name, Expr)>),
    /// `(first, second, ...)`
    Tuple(Vec<Expr>),
    /// `[element, ...]`
    Array(Vec<Expr>),
    /// `array(length, value)`
    Repeat {
        length: Box<Expr>,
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
