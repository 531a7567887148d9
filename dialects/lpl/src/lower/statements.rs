//! Statements.

use framework_ir::lowering::ControlFlow;
use framework_ir::{self as ir, Operand, Routine};

use super::Lowering;
use crate::typed::{Expr, Format, Place, Stmt, StmtKind};

impl Lowering<'_> {
    pub(super) fn lower_block(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.lower_statement(statement));
    }

    pub(super) fn lower_statement(&mut self, statement: &Stmt) {
        self.builder.at(statement.span);
        match &statement.kind {
            StmtKind::Assign { target, value } => match target.indices.split_last() {
                None => self.write_variable(target, value),
                Some((last, outer)) => self.write_element(target, outer, last, value),
            },
            StmtKind::Call(call) => _ = self.lower_call(call),
            StmtKind::If { condition, then_body, else_body } => {
                self.lower_if(condition, then_body, else_body)
            }
            StmtKind::While { condition, body } => {
                self.while_loop(condition, |this, _| this.lower_statement(body))
            }
            StmtKind::Switch { subject, cases, default } => {
                self.lower_switch(subject, cases, default)
            }
            StmtKind::Print { format, value } => self.lower_print(*format, value),
            StmtKind::Newline => self.print_newline(),
            StmtKind::Return(value) => self.lower_return(value.as_ref()),
            StmtKind::Block(statements) => self.lower_block(statements),
        }
    }

    fn print_newline(&mut self) {
        self.builder.call_routine(Routine::PrintChar, &[Operand::i8(b'\n')]);
    }

    /// `print` and `println` write a number, and `printch` its lowest byte.
    fn lower_print(&mut self, format: Format, value: &Expr) {
        // hole: Lower the statements that print. `print_newline` shows how to call the library.
        let value = self.lower_expr(value);
        if format == Format::Printch {
            let byte = self.builder.convert(ir::Type::I8, value);
            self.builder.call_routine(Routine::PrintChar, &[byte]);
        } else {
            self.builder.call_routine(Routine::PrintI32, &[value]);
        }
        if format == Format::Println {
            self.print_newline();
        }
        // end hole
    }

    /// `variable = value`
    fn write_variable(&mut self, target: &Place, value: &Expr) {
        // hole: Write a value to a variable's `self.home`. The builder can `write` one.
        let value = self.lower_expr(value);
        let home = self.home(target.variable);
        self.builder.write(home, value);
        // end hole
    }

    fn lower_if(&mut self, condition: &Expr, then_body: &Stmt, else_body: &Stmt) {
        // hole: Lower an `if`. `ControlFlow` has the blocks and jumps, as for `while` above.
        let then = |this: &mut Self| this.lower_statement(then_body);
        match &else_body.kind {
            StmtKind::Block(statements) if statements.is_empty() => self.if_then(condition, then),
            _ => self.if_else(condition, then, |this| this.lower_statement(else_body)),
        }
        // end hole
    }

    /// `return`. In the program's body it ends the program.
    fn lower_return(&mut self, value: Option<&Expr>) {
        // hole: Lower a `return`.
        let value = value.map(|value| self.lower_expr(value));
        self.builder.ret(value);
        // end hole
    }
}
