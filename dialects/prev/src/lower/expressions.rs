//! Expressions. Operands are evaluated from left to right.

use framework_ir::{self as ir, Condition, Operand};
use framework_syntax::Span;

use super::{Lowering, scalar_type};
use crate::typed::{BinaryOp, Expr, ExprKind};

impl Lowering<'_> {
    /// Evaluates an expression, and gives its value unless it is an array, a record or
    /// `void`. That may be a variable's own register, which a later assignment changes.
    pub(super) fn lower_expr(&mut self, expr: &Expr) -> Option<Operand> {
        self.builder.at(expr.span);
        match &expr.kind {
            ExprKind::None => {}
            ExprKind::Assign { target, value } => self.lower_assignment(target, value),
            ExprKind::If { condition, then_body, else_body } => {
                self.lower_if(condition, then_body, else_body.as_deref())
            }
            ExprKind::For { variable, first, last, body } => {
                self.lower_for(*variable, first, last, body)
            }
            ExprKind::While { condition, body } => self.lower_while(condition, body),
            _ => return self.lower_value(expr),
        }
        None
    }

    fn lower_value(&mut self, expr: &Expr) -> Option<Operand> {
        match &expr.kind {
            ExprKind::Integer(value) => Some(Operand::i64(*value)),
            ExprKind::Boolean(value) => Some(Operand::boolean(*value)),
            ExprKind::Char(value) => Some(Operand::i8(*value)),
            ExprKind::String(text) => Some(self.module.add_string(text.as_bytes())),
            ExprKind::Null => Some(Operand::NULL),
            ExprKind::Negate(operand) => {
                let operand = self.lower_scalar(operand);
                Some(self.builder.at(expr.span).negate(operand))
            }
            ExprKind::Not(operand) => {
                // hole: Lower `!`.
                let operand = self.lower_scalar(operand);
                Some(self.builder.at(expr.span).not(operand))
                // end hole
            }
            ExprKind::Variable(_)
            | ExprKind::Index { .. }
            | ExprKind::Component { .. }
            | ExprKind::Dereference(_) => {
                // hole: Find the place, and read it if it holds a scalar.
                let home = self.locate(expr);
                Some(self.builder.at(expr.span).read(home, scalar_type(self.program, expr.ty)?))
                // end hole
            }
            ExprKind::Binary { op, left, right } => {
                Some(self.lower_binary(*op, left, right, expr.span))
            }
            ExprKind::Address(place) => Some(self.lower_address(place)),
            ExprKind::Cast(operand) => self.lower_expr(operand),
            ExprKind::Call { callee, arguments } => self.lower_call(*callee, arguments, expr.span),
            ExprKind::Sequence(exprs) => {
                let last = self.lower_all_but_last(exprs);
                self.lower_expr(last)
            }
            ExprKind::Where(scope) => {
                self.enter_scope(scope);
                self.lower_expr(&scope.body)
            }
            _ => unreachable!("this never has a value"),
        }
    }

    /// Evaluates an expression whose type has values.
    pub(super) fn lower_scalar(&mut self, expr: &Expr) -> Operand {
        self.lower_expr(expr).expect("the checker lets only a scalar stand here")
    }

    /// Evaluates a sequence up to its last expression, and gives that.
    pub(super) fn lower_all_but_last<'e>(&mut self, exprs: &'e [Expr]) -> &'e Expr {
        let (last, others) = exprs.split_last().expect("a sequence is not empty");
        others.iter().for_each(|expr| _ = self.lower_expr(expr));
        last
    }

    /// Nothing short-circuits. The IR's `div` and `rem` stop on a zero divisor by themselves.
    fn lower_binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Operand {
        // hole: Lower a binary operator. The right operand may assign to a variable that the left one read.
        let left = self.lower_scalar(left);
        let (left, right) = (self.keep(left, right), self.lower_scalar(right));
        let builder = self.builder.at(span);
        let operator = match op {
            BinaryOp::Add => ir::BinaryOp::Add,
            BinaryOp::Sub => ir::BinaryOp::Sub,
            BinaryOp::Mul => ir::BinaryOp::Mul,
            BinaryOp::Div => ir::BinaryOp::Div,
            BinaryOp::Rem => ir::BinaryOp::Rem,
            BinaryOp::And => ir::BinaryOp::And,
            BinaryOp::Or => ir::BinaryOp::Or,
            BinaryOp::Equal => return builder.compare(Condition::Equal, left, right),
            BinaryOp::NotEqual => return builder.compare(Condition::NotEqual, left, right),
            BinaryOp::Less => return builder.compare(Condition::Less, left, right),
            BinaryOp::LessOrEqual => return builder.compare(Condition::LessOrEqual, left, right),
            BinaryOp::Greater => return builder.compare(Condition::Greater, left, right),
            BinaryOp::GreaterOrEqual => {
                return builder.compare(Condition::GreaterOrEqual, left, right);
            }
        };
        builder.binary(operator, left, right)
        // end hole
    }

    // solution
    /// `value` in a form that evaluating `later` cannot change.
    pub(super) fn keep(&mut self, value: Operand, later: &Expr) -> Operand {
        if value.register().is_some() && may_assign(later) {
            self.builder.copy(value)
        } else {
            value
        }
    }
    // end solution
}

// solution
/// Whether `expr` might assign to a register. A call cannot: what it can reach is in memory.
pub(super) fn may_assign(expr: &Expr) -> bool {
    !is_small_with_only(expr, |part| {
        !matches!(part, ExprKind::Assign { .. } | ExprKind::For { .. })
    })
}

/// Whether all the parts of `expr` are `allowed`. A large expression gets a no, since
/// searching each operand whole would take quadratic time in a deep one.
pub(super) fn is_small_with_only(expr: &Expr, allowed: impl Fn(&ExprKind) -> bool) -> bool {
    const MOST_PARTS: usize = 16;
    let mut pending = vec![expr];
    for _ in 0..MOST_PARTS {
        let Some(part) = pending.pop() else { return true };
        if !allowed(&part.kind) {
            return false;
        }
        pending.extend(part.operands().take(MOST_PARTS));
    }
    false
}
// end solution
