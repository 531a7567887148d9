//! Statements.

// solution
use std::collections::HashMap;

use framework_syntax::Diagnostic;
// end solution
use framework_syntax::Span;

use super::Checker;
use crate::typed::{self, StmtKind, Type};
use crate::{ast, codes};

impl Checker<'_> {
    pub(super) fn check_block(&mut self, statements: &[ast::Stmt]) -> Vec<typed::Stmt> {
        statements.iter().map(|statement| self.check_statement(statement)).collect()
    }

    /// Checks a statement. One that has an error in it may become an empty block.
    fn check_statement(&mut self, statement: &ast::Stmt) -> typed::Stmt {
        let kind = match &statement.kind {
            ast::StmtKind::Assign { target, value } => self.check_assignment(target, value),
            ast::StmtKind::Call(call) => self.check_call(call).map(StmtKind::Call),
            ast::StmtKind::If { condition, then_body, else_body } => {
                Some(self.check_if(condition, then_body, else_body))
            }
            ast::StmtKind::While { condition, body } => Some(self.check_while(condition, body)),
            ast::StmtKind::Switch { subject, cases, default } => {
                Some(self.check_switch(subject, cases, default))
            }
            ast::StmtKind::Print { format, value } => Some(self.check_print(*format, value)),
            ast::StmtKind::Newline => Some(StmtKind::Newline),
            ast::StmtKind::Return(value) => self.check_return(value.as_ref(), statement.span),
            ast::StmtKind::Block(statements) => Some(StmtKind::Block(self.check_block(statements))),
        };
        typed::Stmt { kind: kind.unwrap_or(StmtKind::Block(Vec::new())), span: statement.span }
    }

    /// `while (c) ...`: the condition is an `int`.
    fn check_while(&mut self, condition: &ast::Expr, body: &ast::Stmt) -> StmtKind {
        let condition = self.expect(condition, Type::Integer, "condition");
        let body = Box::new(self.check_statement(body));
        StmtKind::While { condition, body }
    }

    /// `if (c) ... else ...`: the condition is an `int`.
    fn check_if(
        &mut self,
        condition: &ast::Expr,
        then_body: &ast::Stmt,
        else_body: &ast::Stmt,
    ) -> StmtKind {
        // hole: Check an `if`. `check_while` shows how.
        StmtKind::If {
            condition: self.expect(condition, Type::Integer, "condition"),
            then_body: Box::new(self.check_statement(then_body)),
            else_body: Box::new(self.check_statement(else_body)),
        }
        // end hole
    }

    /// `switch (s) { ... }`: the subject is an `int`, and each guard fits one.
    fn check_switch(
        &mut self,
        subject: &ast::Expr,
        cases: &[ast::Case],
        default: &ast::Stmt,
    ) -> StmtKind {
        // hole: Check a `switch`. A repeated guard is no error.
        let subject = self.expect(subject, Type::Integer, "subject");
        let (mut checked, mut first_spans) = (Vec::new(), HashMap::new());
        for case in cases {
            let body = self.check_statement(&case.body);
            let Some(guard) = self.check_number(&case.guard) else { continue };
            let first = *first_spans.entry(guard).or_insert(case.guard.span);
            if first != case.guard.span {
                let message = "this case is never chosen";
                let warning = Diagnostic::warning(codes::REPEATED_CASE, case.guard.span, message)
                    .note(first, "this one comes first");
                self.diagnostics.report(warning.hint("remove it, or change its guard"));
            }
            checked.push(typed::Case { guard, body });
        }
        StmtKind::Switch {
            subject,
            cases: checked,
            default: Box::new(self.check_statement(default)),
        }
        // end hole
    }

    /// `print`, `println` and `printch` take an `int`.
    fn check_print(&mut self, format: ast::Format, value: &ast::Expr) -> StmtKind {
        // hole: Check a statement that prints.
        StmtKind::Print { format, value: self.expect(value, Type::Integer, "value") }
        // end hole
    }

    /// `target = value`: the value fits the target's type.
    fn check_assignment(&mut self, target: &ast::Place, value: &ast::Expr) -> Option<StmtKind> {
        // hole: Check an assignment. Check the value even if the target has an error.
        let (target, ty) = self.check_place(target).unzip();
        let value = self.expect(value, ty.unwrap_or(Type::Error), "value");
        Some(StmtKind::Assign { target: target?, value })
        // end hole
    }

    /// `return`: in a function it has a value that fits the result type, and elsewhere none.
    fn check_return(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<StmtKind> {
        // hole: Check a `return` against `self.result`.
        let result = self.result.unwrap_or(Type::Error);
        let value = value.map(|value| self.expect(value, result, "result"));
        let (message, hint) = match (&value, self.result) {
            (Some(_), None) => ("only a function returns a value", "write `return;` alone"),
            (None, Some(_)) => {
                ("a function must return a value", "write the result after `return`")
            }
            _ => return Some(StmtKind::Return(value)),
        };
        self.error(codes::BAD_RETURN, span, message, hint);
        None
        // end hole
    }
}
