// The grammar of Bern SPL. Each action builds a type of `ast.rs`. In an action,
// `$1` is the first symbol's value, a `Lexeme` if that is a token, and `$span`
// is the text that the whole production covers.
%start Program
%epp IDENT "a name"
// solution
%epp NUMBER "an integer"
%epp FLOAT "a float"
%epp STRING "a string"
// end solution
%%

// skeleton: // This production is an example: it reads `var x;` and no more.
// skeleton: Program -> Program:
// skeleton:     Declaration { Program { body: vec![$1] } }
// skeleton:   ;
// hole: Let a program be any number of declarations.
Program -> Program:
    Declarations { Program { body: $1 } }
  ;

Declarations -> Vec<Stmt>:
    %empty { vec![] }
  | Declarations Declaration { $1.push($2); $1 }
  ;
// end hole

Declaration -> Stmt:
    "var" Name ";" { Stmt::new(StmtKind::Declare { name: $2, value: None }, $span) }
// hole: A `var` with a value, and a statement.
  | "var" Name "=" Expression ";" { Stmt::new(StmtKind::Declare { name: $2, value: Some($4) }, $span) }
  | Statement { $1 }
// end hole
  ;

Name -> Name:
    "IDENT" { $1.name() }
  ;

// hole: Statements. An `else` belongs to the nearest `if`, and the grammar may have no conflict.
Statement -> Stmt:
    Closed { $1 }
  | Open { $1 }
  ;

// A statement that an `else` cannot continue. Only this kind can stand before one.
Closed -> Stmt:
    Expression ";" { Stmt::new(StmtKind::Expr($1), $span) }
  | "print" Expression ";" { Stmt::new(StmtKind::Print($2), $span) }
  | "{" Declarations "}" { Stmt::new(StmtKind::Block($2), $span) }
  | "if" Condition Closed "else" Closed { Stmt::conditional($2, $3, Some($5), $span) }
  | "while" Condition Closed { Stmt::repetition($2, $3, $span) }
  ;

// A statement that ends in an `if` without an `else`.
Open -> Stmt:
    "if" Condition Statement { Stmt::conditional($2, $3, None, $span) }
  | "if" Condition Closed "else" Open { Stmt::conditional($2, $3, Some($5), $span) }
  | "while" Condition Open { Stmt::repetition($2, $3, $span) }
  ;

Condition -> Expr:
    "(" Expression ")" { $2 }
  ;
// end hole

// hole: Expressions, with one rule for each level of precedence.
Expression -> Expr:
    Disjunction { $1 }
  | Name "=" Expression { Expr::new(ExprKind::Assign { target: $1, value: Box::new($3) }, $span) }
  ;

Disjunction -> Expr:
    Conjunction { $1 }
  | Disjunction "or" Conjunction { Expr::binary(BinaryOp::Or, $1, $3, $span) }
  ;

Conjunction -> Expr:
    Equality { $1 }
  | Conjunction "and" Equality { Expr::binary(BinaryOp::And, $1, $3, $span) }
  ;

Equality -> Expr:
    Comparison { $1 }
  | Equality "==" Comparison { Expr::binary(BinaryOp::Equal, $1, $3, $span) }
  | Equality "!=" Comparison { Expr::binary(BinaryOp::NotEqual, $1, $3, $span) }
  ;

Comparison -> Expr:
    Sum { $1 }
  | Comparison "<" Sum { Expr::binary(BinaryOp::Less, $1, $3, $span) }
  | Comparison "<=" Sum { Expr::binary(BinaryOp::LessOrEqual, $1, $3, $span) }
  | Comparison ">" Sum { Expr::binary(BinaryOp::Greater, $1, $3, $span) }
  | Comparison ">=" Sum { Expr::binary(BinaryOp::GreaterOrEqual, $1, $3, $span) }
  ;

Sum -> Expr:
    Term { $1 }
  | Sum "+" Term { Expr::binary(BinaryOp::Add, $1, $3, $span) }
  | Sum "-" Term { Expr::binary(BinaryOp::Sub, $1, $3, $span) }
  ;

Term -> Expr:
    Factor { $1 }
  | Term "*" Factor { Expr::binary(BinaryOp::Mul, $1, $3, $span) }
  | Term "/" Factor { Expr::binary(BinaryOp::Div, $1, $3, $span) }
  ;

Factor -> Expr:
    "NUMBER" { Expr::new(ExprKind::Number($1.number()), $span) }
  | "FLOAT" { Expr::new(ExprKind::Float($1.text.to_owned()), $span) }
  | "STRING" { Expr::new(ExprKind::String($1.between_quotes()), $span) }
  | "true" { Expr::new(ExprKind::Boolean(true), $span) }
  | "false" { Expr::new(ExprKind::Boolean(false), $span) }
  | Name { Expr::new(ExprKind::Variable($1), $span) }
  | "(" Expression ")" { $2 }
  | "-" Factor { Expr::unary(UnaryOp::Minus, $2, $span) }
  | "!" Factor { Expr::unary(UnaryOp::Not, $2, $span) }
  ;
// end hole

%%
use framework_syntax::Name;

use crate::ast::*;
