//! What each operator makes of values that are already evaluated.

use std::cmp::Ordering;

use framework_runtime::FaultKind;

use super::Value;
use crate::typed::{BinaryOp, UnaryOp};

type Computed = Result<Value<'static>, FaultKind>;

/// `-` takes a number and `!` a boolean.
pub(super) fn unary(op: UnaryOp, operand: Value<'_>) -> Computed {
    match (op, operand) {
        (UnaryOp::Not, Value::Boolean(value)) => Ok(Value::Boolean(!value)),
        (UnaryOp::Not, _) => Err(FaultKind::WrongType),
        (UnaryOp::Minus, _) => {
            // hole: Negate a number. Can that overflow?
            match operand {
                Value::Integer(value) => integer(value.checked_neg()),
                other => Ok(Value::Float(-as_float(other)?)),
            }
            // end hole
        }
    }
}

pub(super) fn binary(op: BinaryOp, left: Value<'_>, right: Value<'_>) -> Computed {
    match op {
        BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul => arithmetic(op, left, right),
        BinaryOp::Div => divide(left, right),
        BinaryOp::And | BinaryOp::Or => logic(op, left, right),
        BinaryOp::Equal => Ok(Value::Boolean(equal(left, right))),
        BinaryOp::NotEqual => Ok(Value::Boolean(!equal(left, right))),
        BinaryOp::Less => Ok(Value::Boolean(order(left, right)?.is_some_and(Ordering::is_lt))),
        BinaryOp::LessOrEqual => {
            Ok(Value::Boolean(order(left, right)?.is_some_and(Ordering::is_le)))
        }
        BinaryOp::Greater => Ok(Value::Boolean(order(left, right)?.is_some_and(Ordering::is_gt))),
        BinaryOp::GreaterOrEqual => {
            Ok(Value::Boolean(order(left, right)?.is_some_and(Ordering::is_ge)))
        }
    }
}

/// `+`, `-` and `*`: two integers give an integer, which must fit, and other numbers a float.
fn arithmetic(op: BinaryOp, left: Value<'_>, right: Value<'_>) -> Computed {
    // hole: Add, subtract or multiply.
    if let (Value::Integer(left), Value::Integer(right)) = (left, right) {
        return integer(match op {
            BinaryOp::Add => left.checked_add(right),
            BinaryOp::Sub => left.checked_sub(right),
            _ => left.checked_mul(right),
        });
    }
    let (left, right) = (as_float(left)?, as_float(right)?);
    Ok(Value::Float(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        _ => left * right,
    }))
    // end hole
}

/// `/`: an exact quotient of integers is an integer, and any other is a float. No divisor may be zero.
fn divide(left: Value<'_>, right: Value<'_>) -> Computed {
    // hole: Divide.
    let (dividend, divisor) = (as_float(left)?, as_float(right)?);
    match (left, right) {
        _ if divisor == 0.0 => Err(FaultKind::DivisionByZero),
        (Value::Integer(left), Value::Integer(right)) if left.wrapping_rem(right) == 0 => {
            integer(left.checked_div(right))
        }
        _ => Ok(Value::Float(dividend / divisor)),
    }
    // end hole
}

/// `and` and `or` take two booleans.
fn logic(op: BinaryOp, left: Value<'_>, right: Value<'_>) -> Computed {
    // hole: Apply `and` or `or`.
    let (Value::Boolean(left), Value::Boolean(right)) = (left, right) else {
        return Err(FaultKind::WrongType);
    };
    Ok(Value::Boolean(if op == BinaryOp::And { left && right } else { left || right }))
    // end hole
}

/// Numbers are equal by their exact values. Values of other different types are unequal.
fn equal(left: Value<'_>, right: Value<'_>) -> bool {
    // hole: Compare any two values.
    order(left, right).map_or(left == right, |order| order == Some(Ordering::Equal))
    // end hole
}

/// The order of two numbers or of two strings. A NaN has none.
fn order(left: Value<'_>, right: Value<'_>) -> Result<Option<Ordering>, FaultKind> {
    // hole: Order two values. A large integer is not the same as the float nearest to it.
    Ok(match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(&right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(&right),
        (Value::Integer(left), Value::Float(right)) => order_exactly(left, right),
        (Value::Float(left), Value::Integer(right)) => {
            order_exactly(right, left).map(Ordering::reverse)
        }
        (Value::String(left), Value::String(right)) => Some(left.cmp(right)),
        _ => return Err(FaultKind::WrongType),
    })
    // end hole
}

// solution
/// Rounding never swaps two numbers, but it can make them equal. The float is then
/// a whole number, so the two can be compared as wide integers.
fn order_exactly(integer: i64, float: f64) -> Option<Ordering> {
    let rounded = (integer as f64).partial_cmp(&float)?;
    Some(rounded.then_with(|| i128::from(integer).cmp(&(float as i128))))
}

fn integer(result: Option<i64>) -> Computed {
    result.map(Value::Integer).ok_or(FaultKind::Overflow)
}

fn as_float(value: Value<'_>) -> Result<f64, FaultKind> {
    match value {
        Value::Integer(value) => Ok(value as f64),
        Value::Float(value) => Ok(value),
        _ => Err(FaultKind::WrongType),
    }
}
// end solution
