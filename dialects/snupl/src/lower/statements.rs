//! Statements.

use framework_ir::lowering::ControlFlow;

use super::{Home, Lowering};
use crate::typed::{Expr, Place, Stmt, StmtKind};

impl Lowering<'_> {
    pub(super) fn lower_block(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.builder.at(statement.span);
            match &statement.kind {
                StmtKind::Assign { target, value } if value.ty.is_array() => {
                    self.lower_array_assignment(target, value)
                }
                StmtKind::Assign { target, value } => self.lower_assignment(target, value),
                StmtKind::Call(call) => _ = self.lower_call(call),
                StmtKind::If { condition, then_body, else_body } => {
                    self.lower_if(condition, then_body, else_body)
                }
                StmtKind::While { condition, body } => {
                    self.while_loop(condition, |this, _| this.lower_block(body))
                }
                StmtKind::Return(value) => self.lower_return(value.as_ref()),
            }
        }
    }

    /// `target := value`: the value is evaluated before the target's indices.
    fn lower_assignment(&mut self, target: &Place, value: &Expr) {
        // hole: Lower the assignment of a scalar.
        let value = self.lower_expr(value);
        match self.locate(target) {
            Home::Register(register) => self.builder.assign(register, value),
            Home::Memory(address) => self.builder.store(address, 0, value),
            Home::Array(_) | Home::Unplaced => unreachable!("a scalar is assigned to a scalar"),
        }
        // end hole
    }

    /// `target := value` copies an array, in the same order.
    fn lower_array_assignment(&mut self, target: &Place, value: &Expr) {
        // hole: Lower the assignment of a whole array. Both have the same fixed size.
        let source = self.lower_array(value);
        let Home::Array(target) = self.locate(target) else {
            unreachable!("an array is assigned to an array")
        };
        self.builder.copy_memory(target.address, source.address, value.ty.bytes() as u32);
        // end hole
    }

    fn lower_if(&mut self, condition: &Expr, then_body: &[Stmt], else_body: &[Stmt]) {
        // hole: Lower an `if`. `ControlFlow` has the blocks and jumps, as for `while` above.
        if else_body.is_empty() {
            self.if_then(condition, |this| this.lower_block(then_body));
        } else {
            self.if_else(
                condition,
                |this| this.lower_block(then_body),
                |this| this.lower_block(else_body),
            );
        }
        // end hole
    }

    /// `return`. In the module's body it ends the program.
    fn lower_return(&mut self, value: Option<&Expr>) {
        // hole: Lower a `return`.
        let value = value.map(|value| self.lower_expr(value));
        self.builder.ret(value);
        // end hole
    }
}
