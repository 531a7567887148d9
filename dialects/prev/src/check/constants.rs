//! Integer literals, and the constant expressions that give arrays their lengths.

use framework_syntax::Span;

use super::Checker;
use crate::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::codes;

impl Checker<'_> {
    /// A literal, with its sign, fits 64 bits.
    pub(super) fn check_integer(&mut self, value: i128, span: Span) -> Option<i64> {
        // hole: Check an integer literal.
        let value = i64::try_from(value).ok();
        if value.is_none() {
            let hint = format!("integers go from {} to {}", i64::MIN, i64::MAX);
            self.error(codes::INTEGER_RANGE, span, "this number does not fit an integer", hint);
        }
        value
        // end hole
    }

    /// A constant is made of literals, signs and arithmetic, which neither overflows
    /// nor divides by zero. Gives its value, or `None` after an error.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Option<i64> {
        // hole: Work out a constant expression.
        use BinaryOp::{Add, Div, Mul, Rem, Sub};
        // No operation on two 64-bit numbers overflows 128 bits.
        let exact = match &expr.kind {
            ExprKind::Number(value) => return self.check_integer(i128::from(*value), expr.span),
            ExprKind::Unary { op: UnaryOp::Plus, operand } => return self.evaluate(operand),
            ExprKind::Unary { op: UnaryOp::Minus, operand } => match operand.kind {
                ExprKind::Number(value) => {
                    return self.check_integer(-i128::from(value), expr.span);
                }
                _ => Some(-i128::from(self.evaluate(operand)?)),
            },
            ExprKind::Binary { op: op @ (Add | Sub | Mul | Div | Rem), left, right } => {
                let left = i128::from(self.evaluate(left)?);
                let right = i128::from(self.evaluate(right)?);
                match op {
                    Add => Some(left + right),
                    Sub => Some(left - right),
                    Mul => Some(left * right),
                    Div => left.checked_div(right),
                    _ => left.checked_rem(right),
                }
            }
            _ => {
                let hint = "a length is made of numbers and `+ - * / %`; no name is a constant";
                self.error(codes::NOT_CONSTANT, expr.span, "this is not a constant integer", hint);
                return None;
            }
        };
        let message = match exact.map(i64::try_from) {
            Some(Ok(value)) => return Some(value),
            Some(Err(_)) => "this constant does not fit an integer",
            None => "this constant divides by zero",
        };
        self.error(codes::NOT_CONSTANT, expr.span, message, "an array's length must have a value");
        None
        // end hole
    }
}
