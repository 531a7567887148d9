//! The checker: finds the `let` of each name.

use framework_syntax::{Diagnostic, Diagnostics, Name, Scopes, Source};

use crate::ast::{Expr, Program, Stmt, Variable};
use crate::codes;

pub fn check(program: &Program, _: &Source, diagnostics: &mut Diagnostics) -> Program<Variable> {
    Program { body: Checker { diagnostics, scopes: Scopes::default() }.check_block(&program.body) }
}

struct Checker<'a> {
    diagnostics: &'a mut Diagnostics,
    /// A variable's number is where its `let` stands.
    scopes: Scopes<u32>,
}

impl Checker<'_> {
    fn check_block(&mut self, body: &[Stmt]) -> Vec<Stmt<Variable>> {
        self.scopes.enter();
        let body = body.iter().map(|statement| self.check_statement(statement)).collect();
        self.scopes.leave();
        body
    }

    /// A `let` is in scope after its value, until its block ends.
    fn check_statement(&mut self, statement: &Stmt) -> Stmt<Variable> {
        // hole: Check each kind of statement.
        match statement {
            Stmt::Let(name, value) => {
                let value = self.check_expr(value);
                if let Err(error) = self.scopes.declare(name, name.span.start, codes::REDECLARED) {
                    self.diagnostics.report(error);
                }
                Stmt::Let(self.resolve(name), value)
            }
            Stmt::Assign(name, value) => Stmt::Assign(self.resolve(name), self.check_expr(value)),
            Stmt::Print(value) => Stmt::Print(self.check_expr(value)),
            Stmt::Repeat(times, body) => {
                Stmt::Repeat(self.check_expr(times), self.check_block(body))
            }
        }
        // end hole
    }

    fn check_expr(&mut self, expr: &Expr) -> Expr<Variable> {
        match *expr {
            Expr::Number(value, span) => {
                if i64::try_from(value).is_err() {
                    let error =
                        Diagnostic::error(codes::INTEGER_RANGE, span, "this number is too large");
                    self.diagnostics.report(error.hint(format!("the largest is {}", i64::MAX)));
                }
                Expr::Number(value, span)
            }
            Expr::Variable(ref name) => Expr::Variable(self.resolve(name)),
            Expr::Add(ref left, ref right, span) => {
                Expr::Add(Box::new(self.check_expr(left)), Box::new(self.check_expr(right)), span)
            }
        }
    }

    fn resolve(&mut self, name: &Name) -> Variable {
        let number = self.scopes.lookup(&name.text).copied();
        if number.is_none() {
            self.diagnostics.report(self.scopes.undeclared(
                name,
                codes::UNDECLARED,
                self.diagnostics,
            ));
        }
        Variable(name.clone(), number.unwrap_or_default())
    }
}
