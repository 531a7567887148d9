//! Algebraic simplification: the model answer's identities, and more of them.
//!
//! The further ones are about conversions, addresses, truth values and remainders. Checks,
//! branches and phis are simplified too.

use framework_ir::{BinaryOp, Condition, Function, Operand, Operation, Terminator, Type, UnaryOp};
use framework_solutions::opt::algebra::{self, Algebra};
use framework_solutions::opt::edit;
use framework_solutions::opt::expression::{Expression, mirrored, negated};
use framework_solutions::opt::value_numbering::only_operand;

pub fn run(function: &mut Function) {
    let mut algebra = Algebra::new(function, simpler);
    edit::rewrite_operations(function, |operation| simplify(&mut algebra, operation));
    function.blocks.iter_mut().for_each(|block| simplify_branch(&algebra, &mut block.terminator));
}

/// Rewrites an operation. It becomes a copy if its value is at hand.
pub fn simplify(algebra: &mut Algebra, operation: &mut Operation) {
    algebra.simplify(operation);
    match operation {
        Operation::Load { address, offset, .. } | Operation::Store { address, offset, .. } => {
            if let Some((base, bytes)) = displacement(algebra, *address)
                && let Some(sum) = offset.checked_add(bytes)
            {
                (*address, *offset) = (base, sum);
            }
        }
        Operation::Check { condition, left, right, .. } => {
            (*condition, *left, *right) =
                match algebra.simplest(Expression::Compare(*condition, *left, *right)) {
                    Expression::Compare(condition, left, right) => (condition, left, right),
                    Expression::Value(truth) => match algebra.definition(truth) {
                        Some(Expression::Compare(condition, a, b)) => (condition, a, b),
                        _ => (Condition::NotEqual, truth, Operand::boolean(false)),
                    },
                    _ => return,
                };
        }
        Operation::Phi { to, incoming } => {
            if let Some(value) = only_operand(*to, incoming) {
                *operation = Operation::Copy { to: *to, value };
            }
        }
        _ => {}
    }
}

/// Makes a branch on `x == 0` or `x != 0`, for a byte `x`, one on `x` itself.
pub fn simplify_branch(algebra: &Algebra, terminator: &mut Terminator) {
    let Terminator::Branch { condition, if_true, if_false } = terminator else { return };
    if let Some(Expression::Compare(test, byte, Operand::Constant(Type::I8, 0))) =
        algebra.definition(*condition)
        && matches!(test, Condition::Equal | Condition::NotEqual)
    {
        *condition = byte;
        if test == Condition::Equal {
            std::mem::swap(if_true, if_false);
        }
    }
}

/// One step toward a simpler expression, by the model answer's identities or else by these.
pub fn simpler(algebra: &Algebra, expression: Expression) -> Option<Expression> {
    algebra::simpler(algebra, expression).or_else(|| match expression {
        Expression::Value(_) => None,
        Expression::Unary(op, ty, value) => unary(algebra, op, ty, value),
        Expression::Binary(op, left, Operand::Constant(ty, constant)) => {
            with_constant(algebra, op, ty, left, constant)
        }
        Expression::Binary(op, left, right) => binary(algebra, op, left, right),
        Expression::Compare(condition, left, right) => compare(algebra, condition, left, right),
        Expression::Element(base, index, scale) => element(algebra, base, index, scale),
    })
}

/// The pointer that `address` lies a constant number of bytes from, and that number.
fn displacement(algebra: &Algebra, address: Operand) -> Option<(Operand, i32)> {
    let Expression::Element(base, Operand::Constant(_, index), scale) =
        algebra.definition(address)?
    else {
        return None;
    };
    Some((base, index.checked_mul(scale.into())?.try_into().ok()?))
}

fn element(algebra: &Algebra, base: Operand, index: Operand, scale: u32) -> Option<Expression> {
    let Operand::Constant(_, index) = index else { return None };
    if index == 0 {
        return Some(Expression::Value(base));
    }
    let (base, bytes) = displacement(algebra, base)?;
    let sum = index.checked_mul(scale.into())?.checked_add(bytes.into())?;
    Some(Expression::Element(base, Operand::i32(sum.try_into().ok()?), 1))
}

fn unary(algebra: &Algebra, op: UnaryOp, ty: Type, value: Operand) -> Option<Expression> {
    let Expression::Unary(inner_op, middle, inner) = algebra.definition(value)? else {
        return None;
    };
    let loses_nothing = op != UnaryOp::Convert
        || (middle != Type::F64 && ty != Type::F64 && middle.size() > ty.size());
    let undoes = inner_op == op && algebra.type_of(inner) == ty && loses_nothing;
    undoes.then_some(Expression::Value(inner))
}

fn binary(algebra: &Algebra, op: BinaryOp, left: Operand, right: Operand) -> Option<Expression> {
    use BinaryOp::{Add, Div, Mul, Rem, Sub};
    use Expression::{Binary, Value};
    match (op, algebra.definition(left), algebra.definition(right)) {
        _ if algebra.type_of(left) == Type::F64 => None,
        (Sub, Some(Binary(Add, a, b)), _) if b == right => Some(Value(a)),
        (Sub, Some(Binary(Add, a, b)), _) if a == right => Some(Value(b)),
        (Add, Some(Binary(Sub, a, b)), _) if b == right => Some(Value(a)),
        // x - x / c * c is how a language without a remainder spells one.
        (Sub, _, Some(Binary(Mul, quotient, divisor @ Operand::Constant(..))))
            if algebra.definition(quotient) == Some(Binary(Div, left, divisor)) =>
        {
            Some(Binary(Rem, left, divisor))
        }
        _ => None,
    }
}

fn with_constant(
    algebra: &Algebra,
    op: BinaryOp,
    ty: Type,
    left: Operand,
    constant: i64,
) -> Option<Expression> {
    use BinaryOp::{And, Div, Mul, Or, Rem, Xor};
    use Expression::{Binary, Compare, Value};
    let number = |value| Operand::Constant(ty, ty.wrap(value));
    if ty == Type::F64 {
        // The reciprocal of a power of two is exact.
        let divisor = f64::from_bits(constant as u64);
        let is_exact = constant << 12 == 0 && divisor.is_normal() && divisor.recip().is_normal();
        return (op == Div && is_exact).then(|| Binary(Mul, left, Operand::f64(divisor.recip())));
    }
    Some(match (op, constant, algebra.definition(left)) {
        (Rem, -1, _) => Value(number(0)),
        (Mul | Div, -1, _) => Expression::Unary(UnaryOp::Negate, ty, left),
        (And, -1, _) | (And, 1, Some(Compare(..))) => Value(left),
        (Or, 1, Some(Compare(..))) => Value(number(1)),
        (Xor, 1, Some(Compare(..))) => Compare(Condition::Equal, left, number(0)),
        (And | Or | Xor, _, Some(Binary(inner, x, Operand::Constant(_, first)))) if inner == op => {
            Binary(op, x, number(op.evaluate(ty, first, constant)?))
        }
        _ => return None,
    })
}

fn compare(
    algebra: &Algebra,
    condition: Condition,
    left: Operand,
    right: Operand,
) -> Option<Expression> {
    if left.register().is_none() && right.register().is_some() {
        return Some(Expression::Compare(mirrored(condition)?, right, left));
    }
    let Operand::Constant(ty, constant) = right else { return None };
    match algebra.definition(left)? {
        Expression::Compare(inner, a, b) => {
            match [0, 1].map(|truth| condition.holds(ty, truth, constant)) {
                [false, true] => Some(Expression::Value(left)),
                [true, false] => {
                    Some(Expression::Compare(negated(inner, algebra.type_of(a))?, a, b))
                }
                [always, _] => Some(Expression::Value(Operand::boolean(always))),
            }
        }
        // Widening keeps the order, so the comparison can be made before it.
        Expression::Unary(UnaryOp::Convert, _, narrow) if ty != Type::F64 => {
            let from = algebra.type_of(narrow);
            let fits = from.size() < ty.size() && from.wrap(constant) == constant;
            let constant = Operand::Constant(from, constant);
            (fits && condition.accepts(from))
                .then_some(Expression::Compare(condition, narrow, constant))
        }
        _ => None,
    }
}
