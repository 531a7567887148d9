//! Statements.

use framework_ir::lowering::ControlFlow;

use super::{Kinds, Lowering, Value};
use crate::typed::{Expr, Stmt, StmtKind, VariableId};

impl Lowering<'_> {
    pub(super) fn lower_block(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.lower_statement(statement));
    }

    fn lower_statement(&mut self, statement: &Stmt) {
        self.builder.at(statement.span);
        match &statement.kind {
            StmtKind::Declare { variable, value } => {
                self.lower_declaration(*variable, value.as_ref())
            }
            StmtKind::Expr(value) => _ = self.lower_expr(value),
            StmtKind::Print(value) => {
                let value = self.lower_expr(value);
                self.builder.at(statement.span);
                self.print(value);
            }
            StmtKind::If { condition, then_body, else_body } => {
                self.lower_if(condition, then_body, else_body.as_deref())
            }
            StmtKind::While { condition, body } => {
                self.while_loop(condition, |this, _| this.lower_statement(body))
            }
            StmtKind::Block(statements) => self.lower_block(statements),
        }
    }

    /// `var variable = value;` overwrites whatever the variable held.
    fn lower_declaration(&mut self, variable: VariableId, value: Option<&Expr>) {
        // hole: Store the value, or nil, in the variable's home.
        let value = value.map_or(Value::of(Kinds::NIL), |value| self.lower_expr(value));
        self.store(self.homes[variable.index()], value);
        // end hole
    }

    fn lower_if(&mut self, condition: &Expr, then_body: &Stmt, else_body: Option<&Stmt>) {
        // hole: Lower an `if`. `ControlFlow` has the blocks and jumps, as for `while` above.
        let then = |this: &mut Self| this.lower_statement(then_body);
        match else_body {
            None => self.if_then(condition, then),
            Some(body) => self.if_else(condition, then, |this| this.lower_statement(body)),
        }
        // end hole
    }
}
