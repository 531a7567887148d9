%start Program
%%
Program -> Program:
    Statements { Program { body: $1 } }
  ;

Statements -> Vec<Stmt>:
    %empty { vec![] }
  // hole: Statements and expressions.
  | Statements Statement { $1.push($2); $1 }
  // end hole
  ;

// solution
Statement -> Stmt:
    "let" "IDENT" "=" Sum ";" { Stmt::Let($2.name(), $4) }
  | "IDENT" "=" Sum ";" { Stmt::Assign($1.name(), $3) }
  | "print" Sum ";" { Stmt::Print($2) }
  | "repeat" Sum "{" Statements "}" { Stmt::Repeat($2, $4) }
  ;

Sum -> Expr:
    Atom { $1 }
  | Sum "+" Atom { Expr::Add(Box::new($1), Box::new($3), $span) }
  ;

Atom -> Expr:
    "NUMBER" { Expr::Number($1.number(), $span) }
  | "IDENT" { Expr::Variable($1.name()) }
  ;
// end solution

%%
use crate::ast::*;
