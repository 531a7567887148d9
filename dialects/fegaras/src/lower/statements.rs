//! Statements.

use framework_ir::lowering::ControlFlow;
use framework_ir::{self as ir, BinaryOp, BlockId, Condition, Operand};

use super::Lowering;
use crate::typed::{Expr, For, Stmt, StmtKind, VariableId};

impl Lowering<'_> {
    pub(super) fn lower_block(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.lower_statement(statement));
    }

    fn lower_statement(&mut self, statement: &Stmt) {
        self.builder.at(statement.span);
        match &statement.kind {
            StmtKind::Var { variable, value } => self.lower_definition(*variable, value),
            // Its body is a function of its own.
            StmtKind::Def { .. } => {}
            StmtKind::Assign { target, value } => self.lower_assignment(target, value),
            StmtKind::Call(call) => _ = self.lower_call(call),
            StmtKind::Block(statements) => self.lower_block(statements),
            StmtKind::Read(places) => self.lower_read(places, statement.span),
            StmtKind::Print(values) => self.lower_print(values, statement.span),
            StmtKind::If { condition, then_body, else_body } => {
                self.lower_if(condition, then_body, else_body.as_deref())
            }
            StmtKind::For(header) => self.lower_for(header),
            StmtKind::While { condition, body } => {
                self.while_loop(condition, |this, after| this.lower_loop_body(body, after))
            }
            StmtKind::Loop(body) => self.lower_loop(body),
            StmtKind::Exit => self.lower_exit(),
            StmtKind::Return(value) => self.lower_return(value.as_ref()),
        }
    }

    /// The body of a loop that an `exit` leaves for the block `after`.
    fn lower_loop_body(&mut self, body: &Stmt, after: BlockId) {
        self.exits.push(after);
        self.lower_statement(body);
        self.exits.pop();
    }

    /// `var variable = value`
    fn lower_definition(&mut self, variable: VariableId, value: &Expr) {
        // hole: Give a variable its first value.
        let value = self.lower_expr(value);
        let home = self.home_of(variable);
        self.builder.write(home, value);
        // end hole
    }

    /// `target = value`: the place is found and checked before the value is evaluated.
    fn lower_assignment(&mut self, target: &Expr, value: &Expr) {
        // hole: Lower an assignment.
        let home = self.locate(target);
        let value = self.lower_expr(value);
        self.builder.at(target.span).write(home, value);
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

    /// `for`: the bounds and the step are evaluated once. The test is `<=`, whatever the step's sign.
    fn lower_for(&mut self, header: &For) {
        // hole: Lower a `for`. Its body may assign to any variable, the loop's own too.
        let mut fixed = |expr: &Expr| match self.lower_expr(expr) {
            register @ Operand::Register(_) => self.builder.copy(register),
            constant => constant,
        };
        let (first, last) = (fixed(&header.first), fixed(&header.last));
        let step = header.step.as_ref().map_or(Operand::i32(1), fixed);
        let home = self.home_of(header.variable);
        self.builder.write(home, first);

        let [test, repeat, after] = [(); 3].map(|()| self.builder.block());
        self.builder.jump(test);
        self.builder.switch_to(test);
        let counter = self.builder.read(home, ir::Type::I32);
        let goes_on = self.builder.compare(Condition::LessOrEqual, counter, last);
        self.builder.branch(goes_on, repeat, after);
        self.arm(repeat, test, |this| {
            this.lower_loop_body(&header.body, after);
            let builder = this.builder.at(header.first.span);
            let counter = builder.read(home, ir::Type::I32);
            let next = builder.binary(BinaryOp::Add, counter, step);
            builder.write(home, next);
        });
        self.builder.switch_to(after);
        // end hole
    }

    fn lower_loop(&mut self, body: &Stmt) {
        // hole: Lower a `loop`.
        let (repeat, after) = (self.builder.block(), self.builder.block());
        self.builder.jump(repeat);
        self.arm(repeat, repeat, |this| this.lower_loop_body(body, after));
        self.builder.switch_to(after);
        // end hole
    }

    fn lower_exit(&mut self) {
        // hole: Leave the innermost loop.
        self.builder.jump(*self.exits.last().expect("the checker lets `exit` only into loops"));
        // end hole
    }

    fn lower_return(&mut self, value: Option<&Expr>) {
        // hole: Lower a `return`.
        let value = value.map(|value| self.lower_expr(value));
        self.builder.ret(value);
        // end hole
    }
}
