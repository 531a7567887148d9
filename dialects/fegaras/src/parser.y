// The grammar of Fegaras SPL. Each action builds a type of `ast.rs`. In an action,
// `$1` is the first symbol's value, a `Lexeme` if that is a token, and `$span`
// is the text that the whole production covers.
%start Program
// solution
%epp IDENT "a name"
%epp NUMBER "an integer"
%epp FLOAT "a float"
%epp STRING "a string"
// end solution

// hole: Precedences, the loosest first, if your grammar uses them.
%nonassoc "if"
%nonassoc "else"
%left "||"
%left "&&"
%right "not"
%nonassoc "==" "<>" "<" "<=" ">" ">="
%left "+" "-"
%left "*" "/" "%"
// No production ends in this token, so its level is free for the sign.
%right "#"
// end hole
%%

Program -> Program:
    Block { Program { body: $1 } }
  ;

// skeleton: // This production is an example: it reads `print();` and no more.
// skeleton: Block -> Block:
// skeleton:     "print" "(" ")" ";"
// skeleton:     { Block { definitions: vec![], statements: vec![Stmt { kind: StmtKind::Print(vec![]), span: $span }] } }
// skeleton:   ;
// hole: Let a block have definitions, and then at least one statement.
Block -> Block:
    Definitions Statements { Block { definitions: $1, statements: $2 } }
  ;

Definitions -> Vec<Definition>:
    %empty { vec![] }
  | Definitions Definition ";" { $1.push($2); $1 }
  ;

Statements -> Vec<Stmt>:
    Statement ";" { vec![$1] }
  | Statements Statement ";" { $1.push($2); $1 }
  ;

Name -> Name:
    "IDENT" { $1.name() }
  ;
// end hole

// hole: Definitions of variables, types and subroutines.
Definition -> Definition:
    "var" Name Annotation "=" Expression { Definition::Variable { name: $2, ty: $3, value: $5 } }
  | "type" Name "=" Type { Definition::Type(Declaration { name: $2, ty: $4 }) }
  | "def" Name "(" Parameters ")" Annotation "{" Block "}"
    { Definition::Subroutine(Subroutine { name: $2, parameters: $4, result: $6, body: $8 }) }
  ;

Annotation -> Option<Type>:
    %empty { None }
  | ":" Type { Some($2) }
  ;

Parameters -> Vec<Declaration>:
    %empty { vec![] }
  | Declarations { $1 }
  ;

Declarations -> Vec<Declaration>:
    Name ":" Type { vec![Declaration { name: $1, ty: $3 }] }
  | Declarations "," Name ":" Type { $1.push(Declaration { name: $3, ty: $5 }); $1 }
  ;
// end hole

// hole: Types. One type in parentheses is that type, and no tuple.
Type -> Type:
    TypeKind { Type { kind: $1, span: $span } }
  ;

TypeKind -> TypeKind:
    "int" { TypeKind::Integer }
  | "float" { TypeKind::Float }
  | "string" { TypeKind::String }
  | "boolean" { TypeKind::Boolean }
  | Name { TypeKind::Named($1) }
  | "array" "[" Type "]" { TypeKind::Array(Box::new($3)) }
  | "{" Declarations "}" { TypeKind::Record($2) }
  | "(" ")" { TypeKind::Null }
  | "(" Type ")" { $2.kind }
  | "(" Types "," Type ")" { $2.push($4); TypeKind::Tuple($2) }
  ;

Types -> Vec<Type>:
    Type { vec![$1] }
  | Types "," Type { $1.push($3); $1 }
  ;
// end hole

// hole: Statements. An `else` belongs to the nearest `if`.
Statement -> Stmt:
    StatementKind { Stmt { kind: $1, span: $span } }
  ;

Body -> Box<Stmt>:
    Statement { Box::new($1) }
  ;

StatementKind -> StmtKind:
    Place "=" Expression { StmtKind::Assign { target: $1, value: $3 } }
  | Call { StmtKind::Call($1) }
  | "{" Block "}" { StmtKind::Block($2) }
  | "read" "(" Places ")" { StmtKind::Read($3) }
  | "print" Arguments { StmtKind::Print($2) }
  | "if" "(" Expression ")" Body %prec "if"
    { StmtKind::If { condition: $3, then_body: $5, else_body: None } }
  | "if" "(" Expression ")" Body "else" Body
    { StmtKind::If { condition: $3, then_body: $5, else_body: Some($7) } }
  | "for" "(" Name "=" Expression "to" Expression Step ")" Body
    { StmtKind::For(Box::new(For { variable: $3, first: $5, last: $7, step: $8, body: $10 })) }
  | "while" "(" Expression ")" Body { StmtKind::While { condition: $3, body: $5 } }
  | "loop" Body { StmtKind::Loop($2) }
  | "exit" { StmtKind::Exit }
  | "return" { StmtKind::Return(None) }
  | "return" Expression { StmtKind::Return(Some($2)) }
  ;

Step -> Option<Expr>:
    %empty { None }
  | "by" Expression { Some($2) }
  ;

Places -> Vec<Expr>:
    Place { vec![$1] }
  | Places "," Place { $1.push($3); $1 }
  ;
// end hole

// hole: Expressions with operators.
Expression -> Expr:
    Place { $1 }
  | Operand { Expr::new($1, $span) }
  | "(" Expression ")" { $2 }
  | "-" Expression %prec "#" { Expr::unary(UnaryOp::Minus, $2, $span) }
  | "not" Expression { Expr::unary(UnaryOp::Not, $2, $span) }
  | Expression "||" Expression { Expr::binary(BinaryOp::Or, $1, $3, $span) }
  | Expression "&&" Expression { Expr::binary(BinaryOp::And, $1, $3, $span) }
  | Expression "==" Expression { Expr::binary(BinaryOp::Equal, $1, $3, $span) }
  | Expression "<>" Expression { Expr::binary(BinaryOp::NotEqual, $1, $3, $span) }
  | Expression "<" Expression { Expr::binary(BinaryOp::Less, $1, $3, $span) }
  | Expression "<=" Expression { Expr::binary(BinaryOp::LessOrEqual, $1, $3, $span) }
  | Expression ">" Expression { Expr::binary(BinaryOp::Greater, $1, $3, $span) }
  | Expression ">=" Expression { Expr::binary(BinaryOp::GreaterOrEqual, $1, $3, $span) }
  | Expression "+" Expression { Expr::binary(BinaryOp::Add, $1, $3, $span) }
  | Expression "-" Expression { Expr::binary(BinaryOp::Sub, $1, $3, $span) }
  | Expression "*" Expression { Expr::binary(BinaryOp::Mul, $1, $3, $span) }
  | Expression "/" Expression { Expr::binary(BinaryOp::Div, $1, $3, $span) }
  | Expression "%" Expression { Expr::binary(BinaryOp::Rem, $1, $3, $span) }
  ;
// end hole

// hole: Literals, constructions, places and calls.
Operand -> ExprKind:
    "NUMBER" { ExprKind::Number($1.number()) }
  | "FLOAT" { ExprKind::Float($1.text.to_owned()) }
  | "STRING" { ExprKind::String($1.between_quotes()) }
  | "true" { ExprKind::Boolean(true) }
  | "false" { ExprKind::Boolean(false) }
  | Call { ExprKind::Call(Box::new($1)) }
  | "(" ")" { ExprKind::Null }
  | "(" Expressions "," Expression ")" { $2.push($4); ExprKind::Tuple($2) }
  | "{" Fields "}" { ExprKind::Record($2) }
  | "[" Expressions "]" { ExprKind::Array($2) }
  | "array" "(" Expression "," Expression ")"
    { ExprKind::Repeat { length: Box::new($3), value: Box::new($5) } }
  ;

Fields -> Vec<(Name, Expr)>:
    Name "=" Expression { vec![($1, $3)] }
  | Fields "," Name "=" Expression { $1.push(($3, $5)); $1 }
  ;

Place -> Expr:
    PlaceKind { Expr::new($1, $span) }
  ;

PlaceKind -> ExprKind:
    Name { ExprKind::Variable($1) }
  | Place "[" Expression "]" { ExprKind::Index { array: Box::new($1), index: Box::new($3) } }
  | Place "." Name { ExprKind::Field { record: Box::new($1), name: $3 } }
  | Place "#" "NUMBER" { ExprKind::Project { tuple: Box::new($1), position: $3.number() } }
  ;

Call -> Call:
    Name Arguments { Call { name: $1, arguments: $2, span: $span } }
  ;

Arguments -> Vec<Expr>:
    "(" ")" { vec![] }
  | "(" Expressions ")" { $2 }
  ;

Expressions -> Vec<Expr>:
    Expression { vec![$1] }
  | Expressions "," Expression { $1.push($3); $1 }
  ;
// end hole

%%
use framework_syntax::Name;

use crate::ast::*;
