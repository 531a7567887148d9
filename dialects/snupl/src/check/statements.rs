//! Statements.

use framework_syntax::Span;

use super::Checker;
use crate::typed::{self, StmtKind, Type};
use crate::{ast, codes};

impl Checker<'_> {
    /// Checks each statement. One that has an error in it may be left out.
    pub(super) fn check_block(&mut self, statements: &[ast::Stmt]) -> Vec<typed::Stmt> {
        statements.iter().filter_map(|statement| self.check_statement(statement)).collect()
    }

    fn check_statement(&mut self, statement: &ast::Stmt) -> Option<typed::Stmt> {
        let kind = match &statement.kind {
            ast::StmtKind::Assign { target, value } => self.check_assignment(target, value)?,
            ast::StmtKind::Call(call) => StmtKind::Call(self.check_call(call)?.0),
            ast::StmtKind::If { condition, then_body, else_body } => {
                self.check_if(condition, then_body, else_body)
            }
            ast::StmtKind::While { condition, body } => self.check_while(condition, body),
            ast::StmtKind::Return(value) => self.check_return(value.as_ref(), statement.span),
        };
        Some(typed::Stmt { kind, span: statement.span })
    }

    /// `while (c) do ... end`: the condition is boolean.
    fn check_while(&mut self, condition: &ast::Expr, body: &[ast::Stmt]) -> StmtKind {
        let condition = self.expect(condition, &Type::Boolean, "condition");
        let body = self.check_block(body);
        StmtKind::While { condition, body }
    }

    /// `if (c) then ... else ... end`: the condition is boolean.
    fn check_if(
        &mut self,
        condition: &ast::Expr,
        then_body: &[ast::Stmt],
        else_body: &[ast::Stmt],
    ) -> StmtKind {
        // hole: Check an `if`. `check_while` shows how.
        let condition = self.expect(condition, &Type::Boolean, "condition");
        StmtKind::If {
            condition,
            then_body: self.check_block(then_body),
            else_body: self.check_block(else_body),
        }
        // end hole
    }

    /// `target := value`: both have the same type, and it has no open dimension.
    fn check_assignment(&mut self, target: &ast::Place, value: &ast::Expr) -> Option<StmtKind> {
        // hole: Check an assignment. Check the value even if the target has an error.
        let Some((place, ty)) = self.check_place(target) else {
            self.check_expr(value);
            return None;
        };
        if ty.dimensions().any(|length| length.is_none()) {
            let message = "an open array cannot be assigned as a whole";
            self.error(codes::TYPE_MISMATCH, target.span, message, "copy its elements in a loop");
            self.check_expr(value);
            return None;
        }
        Some(StmtKind::Assign { target: place, value: self.expect(value, &ty, "value") })
        // end hole
    }

    /// `return`: in a function it has a value of the result type, and elsewhere none.
    fn check_return(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        // hole: Check a `return` against `self.result`.
        match (value, self.result.clone()) {
            (Some(value), Some(result)) => {
                return StmtKind::Return(Some(self.expect(value, &result, "result")));
            }
            (None, None) => {}
            (Some(value), None) => {
                self.error(
                    codes::BAD_RETURN,
                    span,
                    "only a function returns a value",
                    "write `return` alone",
                );
                self.check_expr(value);
            }
            (None, Some(_)) => {
                self.error(
                    codes::BAD_RETURN,
                    span,
                    "a function must return a value",
                    "write the result after `return`",
                );
            }
        }
        StmtKind::Return(None)
        // end hole
    }
}
