// The grammar of LPL. Each action builds a type of `ast.rs`. In an action,
// `$1` is the first symbol's value, a `Lexeme` if that is a token, and `$span`
// is the text that the whole production covers.
%start Program
%epp IDENT "a name"
// solution
%epp NUMBER "a number"
// end solution
%%

// skeleton: // This production is an example: it reads `begin int x; end` and no more.
// skeleton: Program -> Program:
// skeleton:     "begin" Declaration ";" "end"
// skeleton:     { Program { variables: vec![$2], body: vec![], subroutines: vec![], span: $span } }
// skeleton:   ;
// hole: Let a program have any number of variables, statements and methods.
Program -> Program:
    "begin" Variables Statements "end" Subroutines
    { Program { variables: $2, body: $3, subroutines: $5, span: $1.span.to($4.span) } }
  ;

Variables -> Vec<Declaration>:
    %empty { vec![] }
  | Variables Declaration ";" { $1.push($2); $1 }
  ;
// end hole

Declaration -> Declaration:
    Type Name { Declaration { ty: $1, name: $2 } }
  ;

Name -> Name:
    "IDENT" { $1.name() }
  ;

Type -> Type:
    "int" { Type { rank: 0, span: $span } }
// hole: Array types.
  | Type "[" "]" { Type { rank: $1.rank + 1, span: $span } }
// end hole
  ;

// hole: Statements.
Statements -> Vec<Stmt>:
    %empty { vec![] }
  | Statements Statement { $1.push($2); $1 }
  ;

Statement -> Stmt:
    StatementKind { Stmt { kind: $1, span: $span } }
  ;

StatementKind -> StmtKind:
    Place "=" Expression ";" { StmtKind::Assign { target: $1, value: $3 } }
  | Call ";" { StmtKind::Call($1) }
  | "if" "(" Expression ")" Statement "else" Statement
    { StmtKind::If { condition: $3, then_body: Box::new($5), else_body: Box::new($7) } }
  | "while" "(" Expression ")" Statement { StmtKind::While { condition: $3, body: Box::new($5) } }
  | "switch" "(" Expression ")" "{" Cases "default" ":" Statement "}"
    { StmtKind::Switch { subject: $3, cases: $6, default: Box::new($9) } }
  | Format Expression ";" { StmtKind::Print { format: $1, value: $2 } }
  | "newline" ";" { StmtKind::Newline }
  | "return" ";" { StmtKind::Return(None) }
  | "return" Expression ";" { StmtKind::Return(Some($2)) }
  | "{" Statements "}" { StmtKind::Block($2) }
  ;

Cases -> Vec<Case>:
    %empty { vec![] }
  | Cases "case" Number ":" Statement { $1.push(Case { guard: $3, body: $5 }); $1 }
  ;

Format -> Format:
    "print" { Format::Print }
  | "println" { Format::Println }
  | "printch" { Format::Printch }
  ;
// end hole

// hole: Expressions. Each has at most one binary operator outside its parentheses.
Expression -> Expr:
    Atom { $1 }
  | Atom Operator Atom { Expr::binary($2, $1, $3, $span) }
  ;

Atom -> Expr:
    Number { Expr::new(ExprKind::Number($1), $span) }
  | "null" { Expr::new(ExprKind::Null, $span) }
  | Place { Expr::new(ExprKind::Place(Box::new($1)), $span) }
  | Place "." "length" { Expr::new(ExprKind::Length(Box::new($1)), $span) }
  | Call { Expr::new(ExprKind::Call(Box::new($1)), $span) }
  | Creation { Expr::new(ExprKind::New { length: Box::new($1.0), rank: $1.1 }, $span) }
  | "!" Atom { Expr::new(ExprKind::Not(Box::new($2)), $span) }
  | "(" Expression ")" { $2 }
  ;

Number -> Number:
    "NUMBER" { Number { sign: Sign::Plus, magnitude: $1.number(), span: $span } }
  | "-" "NUMBER" { Number { sign: Sign::Minus, magnitude: $2.number(), span: $span } }
  ;

Operator -> BinaryOp:
    "+" { BinaryOp::Add }
  | "-" { BinaryOp::Sub }
  | "*" { BinaryOp::Mul }
  | "/" { BinaryOp::Div }
  | "&&" { BinaryOp::And }
  | "||" { BinaryOp::Or }
  | "==" { BinaryOp::Equal }
  | "<" { BinaryOp::Less }
  | "<=" { BinaryOp::LessOrEqual }
  ;

Place -> Place:
    Name { Place { name: $1, indices: vec![], span: $span } }
  | Place "[" Expression "]" { $1.indices.push($3); Place { span: $span, ..$1 } }
  ;

// The length and the rank of a new array.
Creation -> (Expr, u32):
    "new" "int" "[" Expression "]" { ($4, 1) }
  | Creation "[" "]" { ($1.0, $1.1 + 1) }
  ;
// end hole

// hole: Methods and calls.
Subroutines -> Vec<Subroutine>:
    %empty { vec![] }
  | Subroutines Subroutine { $1.push($2); $1 }
  ;

Subroutine -> Subroutine:
    ResultType Name Parameters "{" Variables Statements "}"
    { Subroutine { result: $1, name: $2, parameters: $3, variables: $5, body: $6 } }
  ;

ResultType -> Option<Type>:
    "proc" { None }
  | "fun" Type { Some($2) }
  ;

Parameters -> Vec<Declaration>:
    "(" ")" { vec![] }
  | "(" Declarations ")" { $2 }
  ;

Declarations -> Vec<Declaration>:
    Declaration { vec![$1] }
  | Declarations "," Declaration { $1.push($3); $1 }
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
