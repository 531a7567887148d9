//! Algebraic simplification: each instruction is rewritten by identities such as `x + 0 = x`,
//! given what its operands were computed from.
//!
//! Integers wrap, so the laws of addition and multiplication hold for them, but not those of
//! order: `x + 1 > x` can be false. Hardly any law holds for doubles. Constants move to the
//! right, so that each identity needs stating only once.
//!
//! Source: Muchnick, chapter 12, on algebraic simplification and reassociation.

use framework_ir::{BinaryOp, Condition, Function, Operand, Operation, Type, UnaryOp};

use super::edit;
use super::expression::{Expression, commutes, mirrored, negated};

/// Simplifies every instruction. One whose value is at hand already is removed.
pub fn run(function: &mut Function) {
    let mut algebra = Algebra::new(function, simpler);
    edit::rewrite_operations(function, |operation| algebra.simplify(operation));
}

/// Identities: they give an expression that is one step simpler, if there is one.
pub type Identities = fn(&Algebra, Expression) -> Option<Expression>;

/// Simplifies the instructions of one function, each after those that it depends on.
pub struct Algebra {
    identities: Identities,
    types: Vec<Type>,
    definitions: Vec<Option<Expression>>,
}

impl Algebra {
    /// Prepares to simplify the instructions of `function` by these `identities`.
    pub fn new(function: &Function, identities: Identities) -> Algebra {
        let types = function.registers.clone();
        Algebra { identities, definitions: vec![None; types.len()], types }
    }

    /// What `operand` was computed from, if an expression computed it.
    #[inline]
    pub fn definition(&self, operand: Operand) -> Option<Expression> {
        self.definitions[operand.register()?.index()]
    }

    /// The type of an operand.
    #[inline]
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Register(register) => self.types[register.index()],
            Operand::Constant(ty, _) => ty,
            Operand::Global(_) | Operand::Slot(_) => Type::Ptr,
        }
    }

    /// Rewrites an operation. It becomes a copy if its value is at hand.
    pub fn simplify(&mut self, operation: &mut Operation) {
        if let Some((to, expression)) = Expression::of(operation, &self.types) {
            let simplest = self.simplest(expression);
            self.definitions[to.index()] = Some(simplest);
            *operation = simplest.assigned_to(to);
        }
    }

    /// Applies identities until none is left that applies, and computes what is constant.
    pub fn simplest(&self, mut expression: Expression) -> Expression {
        loop {
            if let Some(constant) = expression.fold() {
                return Expression::Value(constant);
            }
            match (self.identities)(self, expression) {
                Some(simpler) => expression = simpler,
                None => return expression,
            }
        }
    }
}

/// The identities of this pass. Each must lead toward an end, or the pass would never stop.
pub fn simpler(algebra: &Algebra, expression: Expression) -> Option<Expression> {
    use Expression::{Binary, Compare, Unary};
    use Operand::{Constant, Register};
    match expression {
        Binary(op, left @ Constant(..), right @ Register(_)) if commutes(op) => {
            Some(Binary(op, right, left))
        }
        Compare(condition, left @ Constant(..), right @ Register(_)) => {
            Some(Compare(mirrored(condition)?, right, left))
        }
        Binary(_, left, _) | Compare(_, left, _) if algebra.type_of(left) == Type::F64 => None,
        Binary(op, x, Constant(ty, constant)) => with_constant(algebra, op, ty, x, constant),
        Binary(op, x, y) if x == y => with_itself(op, algebra.type_of(x), x),
        Compare(condition, x, y) => comparison(algebra, condition, x, y),
        Unary(UnaryOp::Negate, _, x) => negation(algebra, x),
        _ => None,
    }
}

/// Simplifies `x op constant`, on integers of type `ty`.
fn with_constant(
    algebra: &Algebra,
    op: BinaryOp,
    ty: Type,
    x: Operand,
    constant: i64,
) -> Option<Expression> {
    // hole: Apply the handout's identities that have a constant. `algebra.definition` says
    // hole: what `x` was computed from, and `BinaryOp::evaluate` computes with constants.
    use BinaryOp::{Add, And, Div, Mul, Or, Rem, ShiftLeft, ShiftRight, Sub, Xor};
    use Expression::{Binary, Value};
    let number = |value| Operand::Constant(ty, ty.wrap(value));
    match (op, constant) {
        (Add | Or | Xor | ShiftLeft | ShiftRight, 0) | (Mul | Div, 1) => Some(Value(x)),
        (Mul | And, 0) | (Rem, 1) => Some(Value(number(0))),
        (Sub, _) => Some(Binary(Add, x, number(constant.wrapping_neg()))),
        (Add | Mul, _) => match algebra.definition(x)? {
            Binary(inner_op, inner, Operand::Constant(_, first)) if inner_op == op => {
                Some(Binary(op, inner, number(op.evaluate(ty, first, constant)?)))
            }
            _ => None,
        },
        _ => None,
    }
    // end hole
}

/// Simplifies `x op x`, on integers of type `ty`.
fn with_itself(op: BinaryOp, ty: Type, x: Operand) -> Option<Expression> {
    // hole: Apply the handout's identities that have the same operand twice.
    match op {
        BinaryOp::Sub | BinaryOp::Xor => Some(Expression::Value(Operand::zero(ty))),
        BinaryOp::And | BinaryOp::Or => Some(Expression::Value(x)),
        _ => None,
    }
    // end hole
}

/// Simplifies `-x`.
fn negation(algebra: &Algebra, x: Operand) -> Option<Expression> {
    // hole: Let two negations cancel.
    match algebra.definition(x)? {
        Expression::Unary(UnaryOp::Negate, _, inner) => Some(Expression::Value(inner)),
        _ => None,
    }
    // end hole
}

/// Simplifies a comparison of `x` with `y`, which are not doubles.
fn comparison(
    algebra: &Algebra,
    condition: Condition,
    x: Operand,
    y: Operand,
) -> Option<Expression> {
    // hole: Decide a comparison of a value with itself. If `x` is the result of a comparison,
    // hole: simplify `ne x, 0` and `eq x, 0`. `negated` gives the opposite of a condition.
    if x == y {
        let holds = matches!(
            condition,
            Condition::Equal | Condition::LessOrEqual | Condition::GreaterOrEqual
        );
        return Some(Expression::Value(Operand::boolean(holds)));
    }
    let Expression::Compare(inner, a, b) = algebra.definition(x)? else { return None };
    match condition {
        _ if y != Operand::boolean(false) => None,
        Condition::NotEqual => Some(Expression::Value(x)),
        Condition::Equal => Some(Expression::Compare(negated(inner, algebra.type_of(a))?, a, b)),
        _ => None,
    }
    // end hole
}
