//! Conditions, `if` and `while`.
//!
//! A condition is lowered to jumps, not to a value: `a && b` tests `a` and goes
//! either on to `b` or straight to the false target. That is what makes the
//! operators short-circuit.

use crate::{BlockId, FunctionBuilder, Operand, Type};

/// A condition, as far as control flow cares.
pub enum Logic<'e, Expr> {
    /// True if both are. The right one is evaluated only if the left one is true.
    And(&'e Expr, &'e Expr),
    /// True if either is. The right one is evaluated only if the left one is false.
    Or(&'e Expr, &'e Expr),
    /// True if its operand is not.
    Not(&'e Expr),
    /// Anything else.
    Other,
}

/// A lowering that says what its conditions are gets the rest from here.
pub trait ControlFlow<'a>: Sized {
    /// The language's typed expression.
    type Expr;

    /// The builder of the function being lowered.
    fn builder(&mut self) -> &mut FunctionBuilder<'a>;

    /// Which short-circuit operator `condition` is, if any.
    fn logic(condition: &Self::Expr) -> Logic<'_, Self::Expr>;

    /// Evaluates a condition that is [`Logic::Other`] to an `i8`.
    fn truth(&mut self, condition: &Self::Expr) -> Operand;

    /// Ends the current block by going to one of two, as `condition` says.
    fn branch_on(&mut self, condition: &Self::Expr, if_true: BlockId, if_false: BlockId) {
        match Self::logic(condition) {
            Logic::And(left, right) => {
                let undecided = self.builder().block();
                self.branch_on(left, undecided, if_false);
                self.builder().switch_to(undecided);
                self.branch_on(right, if_true, if_false);
            }
            Logic::Or(left, right) => {
                let undecided = self.builder().block();
                self.branch_on(left, if_true, undecided);
                self.builder().switch_to(undecided);
                self.branch_on(right, if_true, if_false);
            }
            Logic::Not(operand) => self.branch_on(operand, if_false, if_true),
            Logic::Other => {
                let truth = self.truth(condition);
                self.builder().branch(truth, if_true, if_false);
            }
        }
    }

    /// The value of a condition, as 1 or 0 of the integer type `ty`.
    fn condition_value(&mut self, condition: &Self::Expr, ty: Type) -> Operand {
        let value = self.builder().register(ty);
        let set = |number| {
            move |this: &mut Self| this.builder().assign(value, Operand::Constant(ty, number))
        };
        self.if_else(condition, set(1), set(0));
        value.into()
    }

    /// `if condition then ...`
    fn if_then(&mut self, condition: &Self::Expr, then: impl FnOnce(&mut Self)) {
        let (if_true, after) = (self.builder().block(), self.builder().block());
        self.branch_on(condition, if_true, after);
        self.arm(if_true, after, then);
        self.builder().switch_to(after);
    }

    /// `if condition then ... else ...`
    fn if_else(
        &mut self,
        condition: &Self::Expr,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let [if_true, if_false, after] = [(); 3].map(|()| self.builder().block());
        self.branch_on(condition, if_true, if_false);
        self.arm(if_true, after, then);
        self.arm(if_false, after, otherwise);
        self.builder().switch_to(after);
    }

    /// `while condition do ...`. The body is told which block leaves the loop.
    fn while_loop(&mut self, condition: &Self::Expr, body: impl FnOnce(&mut Self, BlockId)) {
        let [test, repeat, after] = [(); 3].map(|()| self.builder().block());
        self.builder().jump(test);
        self.builder().switch_to(test);
        self.branch_on(condition, repeat, after);
        self.arm(repeat, test, |this| body(this, after));
        self.builder().switch_to(after);
    }

    /// Writes `code` from the block `start` on, and then goes to `next`.
    fn arm(&mut self, start: BlockId, next: BlockId, code: impl FnOnce(&mut Self)) {
        self.builder().switch_to(start);
        code(self);
        self.builder().jump(next);
    }
}
