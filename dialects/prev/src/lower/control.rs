//! `if` and the loops. None of them has a value.

use framework_ir::lowering::{ControlFlow, Logic};
use framework_ir::{self as ir, Condition, FunctionBuilder, Operand};

use super::Lowering;
// solution
use super::expressions::is_small_with_only;
// end solution
use crate::typed::{Expr, ExprKind, VariableId};

impl Lowering<'_> {
    pub(super) fn lower_while(&mut self, condition: &Expr, body: &Expr) {
        let ran_once = std::mem::replace(&mut self.runs_once, false);
        self.while_loop(condition, |this, _| _ = this.lower_expr(body));
        self.runs_once = ran_once;
    }

    pub(super) fn lower_if(
        &mut self,
        condition: &Expr,
        then_body: &Expr,
        else_body: Option<&Expr>,
    ) {
        // hole: Lower an `if`. `ControlFlow` has the blocks and jumps, as for `while` above.
        let then = |this: &mut Self| _ = this.lower_expr(then_body);
        match else_body {
            None => self.if_then(condition, then),
            Some(body) => self.if_else(condition, then, |this| _ = this.lower_expr(body)),
        }
        // end hole
    }

    /// `for`: `last` is evaluated before every test. A step from the largest integer ends the loop.
    pub(super) fn lower_for(
        &mut self,
        variable: VariableId,
        first: &Expr,
        last: &Expr,
        body: &Expr,
    ) {
        // hole: Lower a `for`. Its body may assign to any variable, the loop's own too.
        let first = self.lower_scalar(first);
        let home = self.home_of(variable);
        self.builder.write(home, first);
        let ran_once = std::mem::replace(&mut self.runs_once, false);

        let [test, repeat, after] = [(); 3].map(|()| self.builder.block());
        self.builder.jump(test);
        self.builder.switch_to(test);
        let limit = self.lower_scalar(last);
        let counter = self.builder.read(home, ir::Type::I64);
        let goes_on = self.builder.compare(Condition::LessOrEqual, counter, limit);
        self.builder.branch(goes_on, repeat, after);
        self.builder.switch_to(repeat);
        self.lower_expr(body);

        // Where the step cannot change the bound, `counter < last` before it makes both tests in one.
        let (limit, next_block) = if is_independent(last, variable) {
            (self.lower_scalar(last), repeat)
        } else {
            (Operand::i64(i64::MAX), test)
        };
        let builder = self.builder.at(last.span);
        let counter = builder.read(home, ir::Type::I64);
        let goes_on = builder.compare(Condition::Less, counter, limit);
        let next = builder.binary(ir::BinaryOp::Add, counter, Operand::i64(1));
        builder.write(home, next);
        builder.branch(goes_on, next_block, after);
        builder.switch_to(after);
        self.runs_once = ran_once;
        // end hole
    }
}

// solution
/// Whether `bound` is sure to have no effect, and a value that `variable` has no part in.
fn is_independent(bound: &Expr, variable: VariableId) -> bool {
    use crate::typed::BinaryOp::{Add, Mul, Sub};
    is_small_with_only(bound, |part| match part {
        ExprKind::Variable(other) => *other != variable,
        ExprKind::Integer(_) | ExprKind::Binary { op: Add | Sub | Mul, .. } => true,
        _ => false,
    })
}
// end solution

impl<'a> ControlFlow<'a> for Lowering<'a> {
    type Expr = Expr;

    fn builder(&mut self) -> &mut FunctionBuilder<'a> {
        &mut self.builder
    }

    /// `&` and `|` evaluate both operands, so they are values like any other.
    fn logic(condition: &Expr) -> Logic<'_, Expr> {
        match &condition.kind {
            ExprKind::Not(operand) => Logic::Not(operand),
            _ => Logic::Other,
        }
    }

    fn truth(&mut self, condition: &Expr) -> Operand {
        self.lower_scalar(condition)
    }
}
