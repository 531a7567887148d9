//! Statements.

use framework_syntax::Span;

use super::Checker;
use crate::typed::{self, Expr, Stmt, StmtKind, Type, TypeId};
use crate::{ast, codes};

impl Checker<'_> {
    pub(super) fn check_statement(&mut self, statement: &ast::Stmt) -> Stmt {
        let kind = match &statement.kind {
            ast::StmtKind::Assign { target, value } => self.check_assignment(target, value),
            ast::StmtKind::Call(call) => self.check_procedure_call(call),
            ast::StmtKind::Block(block) => self.check_inner_block(block),
            ast::StmtKind::Read(places) => {
                StmtKind::Read(places.iter().map(|place| self.check_read(place)).collect())
            }
            ast::StmtKind::Print(values) => {
                StmtKind::Print(values.iter().map(|value| self.check_printed(value)).collect())
            }
            ast::StmtKind::If { condition, then_body, else_body } => {
                self.check_if(condition, then_body, else_body.as_deref())
            }
            ast::StmtKind::For(header) => self.check_for(header),
            ast::StmtKind::While { condition, body } => self.check_while(condition, body),
            ast::StmtKind::Loop(body) => StmtKind::Loop(self.check_loop_body(body)),
            ast::StmtKind::Exit => self.check_exit(statement.span),
            ast::StmtKind::Return(value) => self.check_return(value.as_ref(), statement.span),
        };
        Stmt { kind, span: statement.span }
    }

    /// `while (c) body`: the condition is boolean.
    fn check_while(&mut self, condition: &ast::Expr, body: &ast::Stmt) -> StmtKind {
        let condition = self.expect(condition, Type::BOOLEAN, "condition");
        let body = self.check_loop_body(body);
        StmtKind::While { condition, body }
    }

    fn check_loop_body(&mut self, body: &ast::Stmt) -> Box<Stmt> {
        self.open_loops += 1;
        let body = self.check_statement(body);
        self.open_loops -= 1;
        Box::new(body)
    }

    /// `if (c) ... else ...`: the condition is boolean.
    fn check_if(
        &mut self,
        condition: &ast::Expr,
        then_body: &ast::Stmt,
        else_body: Option<&ast::Stmt>,
    ) -> StmtKind {
        // hole: Check an `if`. `check_while` shows how.
        StmtKind::If {
            condition: self.expect(condition, Type::BOOLEAN, "condition"),
            then_body: Box::new(self.check_statement(then_body)),
            else_body: else_body.map(|body| Box::new(self.check_statement(body))),
        }
        // end hole
    }

    /// `for (i = a to b by c) body`: all are integers, and `i` is a new variable that only the body sees.
    fn check_for(&mut self, header: &ast::For) -> StmtKind {
        // hole: Check a `for`.
        let first = self.expect(&header.first, Type::INTEGER, "bound");
        let last = self.expect(&header.last, Type::INTEGER, "bound");
        let step = header.step.as_ref().map(|step| self.expect(step, Type::INTEGER, "step"));
        self.scopes.enter();
        let variable = self.declare_variable(&header.variable, Type::INTEGER);
        let body = self.check_loop_body(&header.body);
        self.scopes.leave();
        StmtKind::For(Box::new(typed::For { variable, first, last, step, body }))
        // end hole
    }

    /// `{ block }`: its definitions end with it.
    fn check_inner_block(&mut self, block: &ast::Block) -> StmtKind {
        // hole: Check a block that is a statement.
        self.scopes.enter();
        let statements = self.check_block(block);
        self.scopes.leave();
        StmtKind::Block(statements)
        // end hole
    }

    /// `target = value`: the value fits the target's type.
    fn check_assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> StmtKind {
        // hole: Check an assignment.
        let target = self.check_expr(target);
        StmtKind::Assign { value: self.expect(value, target.ty, "value"), target }
        // end hole
    }

    /// A call that is a statement calls a procedure.
    fn check_procedure_call(&mut self, call: &ast::Call) -> StmtKind {
        // hole: Check the call, and that it has no result. After an error, any statement will do.
        let Some((checked, result)) = self.check_call(call) else { return StmtKind::Block(vec![]) };
        if result.is_some() {
            let message = format!("`{}` is a function, and its result is not used", call.name.text);
            self.error(codes::UNUSED_RESULT, call.span, message, "assign it to a variable");
        }
        StmtKind::Call(checked)
        // end hole
    }

    /// `read` takes places that hold numbers.
    fn check_read(&mut self, place: &ast::Expr) -> Expr {
        // hole: Check one place of a `read`.
        let place = self.check_expr(place);
        self.require_number(&place, "place");
        place
        // end hole
    }

    /// `print` takes numbers, strings and booleans.
    fn check_printed(&mut self, value: &ast::Expr) -> Expr {
        // hole: Check one value of a `print`.
        let value = self.check_expr(value);
        let printable = [Type::INTEGER, Type::FLOAT, Type::STRING, Type::BOOLEAN, TypeId::ERROR];
        if !printable.contains(&value.ty) {
            self.mismatch(&value, "value", "a number, string or boolean", "print its parts");
        }
        value
        // end hole
    }

    /// `exit` is inside a loop of its own subroutine.
    fn check_exit(&mut self, span: Span) -> StmtKind {
        // hole: Check an `exit`.
        if self.open_loops == 0 {
            let hint = "it leaves a `loop`, `while` or `for` of the same subroutine";
            self.error(codes::BAD_EXIT, span, "this `exit` is in no loop", hint);
        }
        StmtKind::Exit
        // end hole
    }

    /// `return` is in a subroutine. In a function it has a value that fits the result, and elsewhere none.
    fn check_return(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        // hole: Check a `return` against `self.subroutine`.
        let result = self.subroutine.map(|id| self.subroutines[id.index()].result);
        let (message, hint) = match (result, value) {
            (Some(Some(result)), Some(value)) => {
                return StmtKind::Return(Some(self.expect(value, result, "result")));
            }
            (Some(None), None) => return StmtKind::Return(None),
            (Some(Some(_)), None) => {
                ("a function must return a value", "write the result after `return`")
            }
            (Some(None), Some(_)) => {
                ("a procedure returns no value", "write `return` alone, or give a result type")
            }
            (None, _) => ("the main program cannot return", "it ends after its last statement"),
        };
        self.error(codes::BAD_RETURN, span, message, hint);
        StmtKind::Return(value.map(|value| self.check_expr(value)))
        // end hole
    }
}
