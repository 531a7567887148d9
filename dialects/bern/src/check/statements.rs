//! Statements, and what each does to the set of variables that are certain to exist.

use framework_syntax::Name;

use super::Checker;
use crate::ast;
use crate::typed::{self, StmtKind};

impl Checker<'_> {
    /// A block is no scope: what it declares outlives it.
    pub(super) fn check_block(&mut self, statements: &[ast::Stmt]) -> Vec<typed::Stmt> {
        statements.iter().map(|statement| self.check_statement(statement)).collect()
    }

    fn check_statement(&mut self, statement: &ast::Stmt) -> typed::Stmt {
        let kind = match &statement.kind {
            ast::StmtKind::Declare { name, value } => self.check_declaration(name, value.as_ref()),
            ast::StmtKind::Expr(value) => StmtKind::Expr(self.check_expr(value)),
            ast::StmtKind::Print(value) => StmtKind::Print(self.check_expr(value)),
            ast::StmtKind::If { condition, then_body, else_body } => {
                self.check_if(condition, then_body, else_body.as_deref())
            }
            ast::StmtKind::While { condition, body } => self.check_while(condition, body),
            ast::StmtKind::Block(statements) => StmtKind::Block(self.check_block(statements)),
        };
        typed::Stmt { kind, span: statement.span }
    }

    /// `var name = value;`: the variable exists from after its value on.
    fn check_declaration(&mut self, name: &Name, value: Option<&ast::Expr>) -> StmtKind {
        // hole: Check a `var`, and note in `self.flow` that its variable exists.
        // hole: For the warnings, also note it in `self.declarations`.
        let value = value.map(|value| self.check_expr(value));
        let variable = self.resolve(name);
        self.flow.make_certain(variable);
        self.declarations.entry(variable).or_insert(name.span);
        StmtKind::Declare { variable, value }
        // end hole
    }

    /// `if (c) ... else ...`: either branch may be the one that runs.
    fn check_if(
        &mut self,
        condition: &ast::Expr,
        then_body: &ast::Stmt,
        else_body: Option<&ast::Stmt>,
    ) -> StmtKind {
        // hole: Check an `if`. What is certain at the start of each branch, and what afterwards?
        let (condition, before) = (self.check_expr(condition), self.flow.trail.len());
        let then_body = Box::new(self.check_statement(then_body));
        let mut in_both = self.flow.undo(before);
        let else_body = else_body.map(|body| Box::new(self.check_statement(body)));
        in_both.retain(|variable| self.flow.certain.contains(variable));
        self.flow.undo(before);
        in_both.into_iter().for_each(|variable| self.flow.make_certain(variable));
        StmtKind::If { condition, then_body, else_body }
        // end hole
    }

    /// `while (c) ...`: the body may run any number of times.
    fn check_while(&mut self, condition: &ast::Expr, body: &ast::Stmt) -> StmtKind {
        // hole: Check a `while`. What is certain afterwards?
        let (condition, before) = (self.check_expr(condition), self.flow.trail.len());
        let body = Box::new(self.check_statement(body));
        self.flow.undo(before);
        StmtKind::While { condition, body }
        // end hole
    }
}
