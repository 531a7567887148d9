// The grammar of SnuPL/1. Each action builds a type of `ast.rs`. In an action,
// `$1` is the first symbol's value, a `Lexeme` if that is a token, and `$span`
// is the text that the whole production covers.
%start Program
%epp IDENT "a name"
// solution
%epp NUMBER "a number"
%epp CHAR "a character"
%epp STRING "a string"
// end solution
%%

// skeleton: // This production is an example: it reads `module m; begin end m.` and no more.
// skeleton: Program -> Program:
// skeleton:     "module" Name ";" "begin" "end" Name "."
// skeleton:     { Program { name: $2, variables: vec![], subroutines: vec![], body: vec![], closing_name: $6 } }
// skeleton:   ;
// hole: Let a program have variables, subroutines and statements.
Program -> Program:
    "module" Name ";" Variables Subroutines "begin" Statements "end" Name "."
    { Program { name: $2, variables: $4, subroutines: $5, body: $7, closing_name: $9 } }
  ;
// end hole

Name -> Name:
    "IDENT" { $1.name() }
  ;

// hole: Variable declarations and types.
Variables -> Vec<Declaration>:
    %empty { vec![] }
  | "var" Declarations ";" { $2 }
  ;

Declarations -> Vec<Declaration>:
    Declaration { vec![$1] }
  | Declarations ";" Declaration { $1.push($3); $1 }
  ;

Declaration -> Declaration:
    Names ":" Type { Declaration { names: $1, ty: $3 } }
  ;

Names -> Vec<Name>:
    Name { vec![$1] }
  | Names "," Name { $1.push($3); $1 }
  ;

Type -> Type:
    Scalar { Type { base: $1, dimensions: vec![], span: $span } }
  | Type "[" "]" { $1.dimensions.push(None); Type { span: $span, ..$1 } }
  | Type "[" "NUMBER" "]" { $1.dimensions.push(Some($3.number())); Type { span: $span, ..$1 } }
  ;

Scalar -> Scalar:
    "boolean" { Scalar::Boolean }
  | "char" { Scalar::Char }
  | "integer" { Scalar::Integer }
  ;
// end hole

// hole: Procedures and functions.
Subroutines -> Vec<Subroutine>:
    %empty { vec![] }
  | Subroutines Subroutine { $1.push($2); $1 }
  ;

Subroutine -> Subroutine:
    Heading ";" Variables "begin" Statements "end" Name ";"
    {
        let (name, parameters, result) = $1;
        Subroutine { name, parameters, result, variables: $3, body: $5, closing_name: $7 }
    }
  ;

Heading -> (Name, Vec<Declaration>, Option<Type>):
    "procedure" Name Parameters { ($2, $3, None) }
  | "function" Name Parameters ":" Type { ($2, $3, Some($5)) }
  ;

Parameters -> Vec<Declaration>:
    %empty { vec![] }
  | "(" ")" { vec![] }
  | "(" Declarations ")" { $2 }
  ;
// end hole

// hole: Statements. A semicolon stands between two, never after the last.
Statements -> Vec<Stmt>:
    %empty { vec![] }
  | SomeStatements { $1 }
  ;

SomeStatements -> Vec<Stmt>:
    Statement { vec![$1] }
  | SomeStatements ";" Statement { $1.push($3); $1 }
  ;

Statement -> Stmt:
    StatementKind { Stmt { kind: $1, span: $span } }
  ;

StatementKind -> StmtKind:
    Place ":=" Expression { StmtKind::Assign { target: $1, value: $3 } }
  | Call { StmtKind::Call($1) }
  | "if" "(" Expression ")" "then" Statements Else "end"
    { StmtKind::If { condition: $3, then_body: $6, else_body: $7 } }
  | "while" "(" Expression ")" "do" Statements "end" { StmtKind::While { condition: $3, body: $6 } }
  | "return" { StmtKind::Return(None) }
  | "return" Expression { StmtKind::Return(Some($2)) }
  ;

Else -> Vec<Stmt>:
    %empty { vec![] }
  | "else" Statements { $2 }
  ;
// end hole

// hole: Expressions, with one rule for each level of precedence.
Expression -> Expr:
    Sum { $1 }
  | Sum Relation Sum { Expr::binary($2, $1, $3) }
  ;

// A sign covers the first term only, and only a sum can start with one.
Sum -> Expr:
    Term { $1 }
  | "+" Term { Expr::unary(UnaryOp::Plus, $2, $span) }
  | "-" Term { Expr::unary(UnaryOp::Minus, $2, $span) }
  | Sum SumOperator Term { Expr::binary($2, $1, $3) }
  ;

Term -> Expr:
    Factor { $1 }
  | Term TermOperator Factor { Expr::binary($2, $1, $3) }
  ;

Factor -> Expr:
    "NUMBER" { Expr::new(ExprKind::Number($1.number()), $span) }
  | "true" { Expr::new(ExprKind::Boolean(true), $span) }
  | "false" { Expr::new(ExprKind::Boolean(false), $span) }
  | "CHAR" { Expr::new(ExprKind::Char($1.character()), $span) }
  | "STRING" { Expr::new(ExprKind::String($1.unescaped()), $span) }
  | Place { Expr::new(ExprKind::Place(Box::new($1)), $span) }
  | Call { Expr::new(ExprKind::Call(Box::new($1)), $span) }
  | "(" Expression ")" { Expr::new(ExprKind::Group(Box::new($2)), $span) }
  | "!" Factor { Expr::unary(UnaryOp::Not, $2, $span) }
  ;

Relation -> BinaryOp:
    "=" { BinaryOp::Equal }
  | "#" { BinaryOp::NotEqual }
  | "<" { BinaryOp::Less }
  | "<=" { BinaryOp::LessOrEqual }
  | ">" { BinaryOp::Greater }
  | ">=" { BinaryOp::GreaterOrEqual }
  ;

SumOperator -> BinaryOp:
    "+" { BinaryOp::Add }
  | "-" { BinaryOp::Sub }
  | "||" { BinaryOp::Or }
  ;

TermOperator -> BinaryOp:
    "*" { BinaryOp::Mul }
  | "/" { BinaryOp::Div }
  | "&&" { BinaryOp::And }
  ;

Place -> Place:
    Name { Place { name: $1, indices: vec![], span: $span } }
  | Place "[" Expression "]" { $1.indices.push($3); Place { span: $span, ..$1 } }
  ;

Call -> Call:
    Name "(" ")" { Call { name: $1, arguments: vec![], span: $span } }
  | Name "(" Arguments ")" { Call { name: $1, arguments: $3, span: $span } }
  ;

Arguments -> Vec<Expr>:
    Expression { vec![$1] }
  | Arguments "," Expression { $1.push($3); $1 }
  ;
// end hole

%%
use framework_syntax::Name;

use crate::ast::*;
