// The grammar of PREV. Each action builds a type of `ast.rs`. In an action,
// `$1` is the first symbol's value, a `Lexeme` if that is a token, and `$span`
// is the text that the whole production covers.
%start Program
// solution
%epp IDENT "a name"
%epp NUMBER "a number"
%epp CHAR "a character"
%epp STRING "a string"
// end solution
%%

Program -> Program:
    Expression { Program { body: $1 } }
  ;

// skeleton: // This production is an example: it reads `none` and no more.
// skeleton: Expression -> Expr:
// skeleton:     "none" { Expr::new(ExprKind::None, $span) }
// skeleton:   ;
// hole: Expressions with `where` and operators, with one rule for each level of precedence.
Expression -> Expr:
    Assignment { $1 }
  | Expression "where" Definitions "end"
    { Expr::new(ExprKind::Where { body: Box::new($1), definitions: $3 }, $span) }
  ;

Assignment -> Expr:
    Disjunction { $1 }
  | Disjunction "=" Disjunction
    { Expr::new(ExprKind::Assign { target: Box::new($1), value: Box::new($3) }, $span) }
  ;

Disjunction -> Expr:
    Conjunction { $1 }
  | Disjunction "|" Conjunction { Expr::binary(BinaryOp::Or, $1, $3, $span) }
  ;

Conjunction -> Expr:
    Comparison { $1 }
  | Conjunction "&" Comparison { Expr::binary(BinaryOp::And, $1, $3, $span) }
  ;

Comparison -> Expr:
    Sum { $1 }
  | Sum Relation Sum { Expr::binary($2, $1, $3, $span) }
  ;

Relation -> BinaryOp:
    "==" { BinaryOp::Equal }
  | "!=" { BinaryOp::NotEqual }
  | "<" { BinaryOp::Less }
  | "<=" { BinaryOp::LessOrEqual }
  | ">" { BinaryOp::Greater }
  | ">=" { BinaryOp::GreaterOrEqual }
  ;

Sum -> Expr:
    Term { $1 }
  | Sum "+" Term { Expr::binary(BinaryOp::Add, $1, $3, $span) }
  | Sum "-" Term { Expr::binary(BinaryOp::Sub, $1, $3, $span) }
  ;

Term -> Expr:
    Prefixed { $1 }
  | Term "*" Prefixed { Expr::binary(BinaryOp::Mul, $1, $3, $span) }
  | Term "/" Prefixed { Expr::binary(BinaryOp::Div, $1, $3, $span) }
  | Term "%" Prefixed { Expr::binary(BinaryOp::Rem, $1, $3, $span) }
  ;

Prefixed -> Expr:
    Postfixed { $1 }
  | "+" Prefixed { Expr::unary(UnaryOp::Plus, $2, $span) }
  | "-" Prefixed { Expr::unary(UnaryOp::Minus, $2, $span) }
  | "!" Prefixed { Expr::unary(UnaryOp::Not, $2, $span) }
  | "@" Prefixed { Expr::new(ExprKind::Address(Box::new($2)), $span) }
  | "[" Type "]" Prefixed
    { Expr::new(ExprKind::Cast { ty: Box::new($2), operand: Box::new($4) }, $span) }
  ;

Postfixed -> Expr:
    Operand { Expr::new($1, $span) }
  | "(" Expression ")" { $2 }
  | Postfixed "[" Expression "]"
    { Expr::new(ExprKind::Index { array: Box::new($1), index: Box::new($3) }, $span) }
  | Postfixed "." Name { Expr::new(ExprKind::Field { record: Box::new($1), name: $3 }, $span) }
  | Postfixed "^" { Expr::new(ExprKind::Dereference(Box::new($1)), $span) }
  ;
// end hole

// hole: Literals, names, calls, sequences, `if` and the loops.
// hole: One expression in parentheses is that expression, and no sequence.
Operand -> ExprKind:
    "NUMBER" { ExprKind::Number($1.number()) }
  | "true" { ExprKind::Boolean(true) }
  | "false" { ExprKind::Boolean(false) }
  | "CHAR" { ExprKind::Char($1.character()) }
  | "STRING" { ExprKind::String($1.unescaped()) }
  | "null" { ExprKind::Null }
  | "none" { ExprKind::None }
  | Name { ExprKind::Variable($1) }
  | Name "(" ")" { ExprKind::Call { name: $1, arguments: vec![] } }
  | Name "(" Expressions ")" { ExprKind::Call { name: $1, arguments: $3 } }
  | "(" Expressions "," Expression ")" { $2.push($4); ExprKind::Sequence($2) }
  | "if" Inner "then" Inner "end" { ExprKind::If { condition: $2, then_body: $4, else_body: None } }
  | "if" Inner "then" Inner "else" Inner "end"
    { ExprKind::If { condition: $2, then_body: $4, else_body: Some($6) } }
  | "for" Name "=" Inner "," Inner ":" Inner "end"
    { ExprKind::For { variable: $2, first: $4, last: $6, body: $8 } }
  | "while" Inner ":" Inner "end" { ExprKind::While { condition: $2, body: $4 } }
  ;

Inner -> Box<Expr>:
    Expression { Box::new($1) }
  ;

Expressions -> Vec<Expr>:
    Expression { vec![$1] }
  | Expressions "," Expression { $1.push($3); $1 }
  ;

Name -> Name:
    "IDENT" { $1.name() }
  ;
// end hole

// hole: The definitions of a `where`.
Definitions -> Vec<Definition>:
    Definition { vec![$1] }
  | Definitions Definition { $1.push($2); $1 }
  ;

Definition -> Definition:
    "typ" Declaration { Definition::Type($2) }
  | "var" Declaration { Definition::Variable($2) }
  | "fun" Name "(" Parameters ")" ":" Type Body
    { Definition::Subroutine(Subroutine { name: $2, parameters: $4, result: $7, body: $8 }) }
  ;

Parameters -> Vec<Declaration>:
    %empty { vec![] }
  | Declarations { $1 }
  ;

Body -> Option<Expr>:
    %empty { None }
  | "=" Expression { Some($2) }
  ;

Declarations -> Vec<Declaration>:
    Declaration { vec![$1] }
  | Declarations "," Declaration { $1.push($3); $1 }
  ;

Declaration -> Declaration:
    Name ":" Type { Declaration { name: $1, ty: $3 } }
  ;
// end hole

// hole: Types.
Type -> Type:
    TypeKind { Type { kind: $1, span: $span } }
  ;

TypeKind -> TypeKind:
    "integer" { TypeKind::Integer }
  | "boolean" { TypeKind::Boolean }
  | "char" { TypeKind::Char }
  | "string" { TypeKind::String }
  | "void" { TypeKind::Void }
  | Name { TypeKind::Named($1) }
  | "arr" "[" Inner "]" Type { TypeKind::Array { length: $3, element: Box::new($5) } }
  | "rec" "{" Declarations "}" { TypeKind::Record($3) }
  | "ptr" Type { TypeKind::Pointer(Box::new($2)) }
  ;
// end hole

%%
use framework_syntax::Name;

use crate::ast::*;
