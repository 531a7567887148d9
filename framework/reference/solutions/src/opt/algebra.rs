//! Algebraic simplification: each instruction is rewritten by identities, given what
//! its operands were computed from.
//!
//! Integers wrap, so the laws of a ring hold for them, but not those of order: `x + 1 > x`
//! can be false. Hardly any law holds for doubles. Constants move to the right, so
//! that each rule needs stating once.

use framework_ir::cfg::Cfg;
use framework_ir::{BinaryOp, Condition, Function, Operand, Operation, Terminator, Type, UnaryOp};

use super::edit::Replacements;
use super::expression::{Expression, commutes, mirrored, negated, type_of};

pub fn run(function: &mut Function) {
    let mut algebra = Algebra::new(function);
    let mut replacements = Replacements::new(function);
    for &block in Cfg::new(function).reverse_post_order() {
        function[block].instructions.retain_mut(|instruction| {
            let operation = &mut instruction.operation;
            operation.for_each_operand_mut(|operand| *operand = replacements.resolve(*operand));
            algebra.simplify(operation);
            let Operation::Copy { to, value } = *operation else { return true };
            replacements.insert(to, value);
            false
        });
        algebra.simplify_terminator(&mut function[block].terminator, &replacements);
    }
    replacements.apply(function);
}

/// Simplifies the instructions of one function, each after those that it depends on.
pub struct Algebra {
    types: Vec<Type>,
    definitions: Vec<Option<Expression>>,
}

impl Algebra {
    pub fn new(function: &Function) -> Algebra {
        let types = function.registers.clone();
        Algebra { definitions: vec![None; types.len()], types }
    }

    /// What `operand` was computed from.
    pub fn definition(&self, operand: Operand) -> Option<Expression> {
        self.definitions[operand.register()?.index()]
    }

    /// Rewrites an operation. It becomes a copy if its value is at hand.
    pub fn simplify(&mut self, operation: &mut Operation) {
        if let Some((to, expression)) = Expression::of(operation, &self.types) {
            let simplest = self.simplest(expression);
            self.definitions[to.index()] = Some(simplest);
            *operation = simplest.assigned_to(to);
        }
        match operation {
            Operation::Load { address, offset, .. } | Operation::Store { address, offset, .. } => {
                if let Some((base, bytes)) = self.displacement(*address)
                    && let Some(sum) = offset.checked_add(bytes)
                {
                    (*address, *offset) = (base, sum);
                }
            }
            Operation::Check { condition, left, right, .. } => {
                (*condition, *left, *right) =
                    match self.simplest(Expression::Compare(*condition, *left, *right)) {
                        Expression::Compare(condition, left, right) => (condition, left, right),
                        Expression::Value(truth) => match self.definition(truth) {
                            Some(Expression::Compare(condition, a, b)) => (condition, a, b),
                            _ => (Condition::NotEqual, truth, Operand::boolean(false)),
                        },
                        _ => return,
                    };
            }
            Operation::Phi { to, incoming } => {
                let mut values = incoming.iter().map(|arm| arm.1).filter(|&v| v != (*to).into());
                if let Some(value) = values.next()
                    && values.all(|other| other == value)
                {
                    *operation = Operation::Copy { to: *to, value };
                }
            }
            _ => {}
        }
    }

    /// Makes a branch on `x == 0` or `x != 0`, for a byte `x`, one on `x` itself.
    pub fn simplify_terminator(&self, terminator: &mut Terminator, replacements: &Replacements) {
        let Terminator::Branch { condition, if_true, if_false } = terminator else { return };
        *condition = replacements.resolve(*condition);
        if let Some(Expression::Compare(test, byte, Operand::Constant(Type::I8, 0))) =
            self.definition(*condition)
            && matches!(test, Condition::Equal | Condition::NotEqual)
        {
            *condition = byte;
            if test == Condition::Equal {
                std::mem::swap(if_true, if_false);
            }
        }
    }

    fn simplest(&self, mut expression: Expression) -> Expression {
        loop {
            if let Some(constant) = expression.fold() {
                return Expression::Value(constant);
            }
            let simpler = match expression {
                Expression::Value(_) => None,
                Expression::Unary(op, ty, value) => self.unary(op, ty, value),
                Expression::Binary(op, left, right) => self.binary(op, left, right),
                Expression::Compare(condition, left, right) => self.compare(condition, left, right),
                Expression::Element(base, index, scale) => self.element(base, index, scale),
            };
            let Some(simpler) = simpler else { return expression };
            expression = simpler;
        }
    }

    /// The pointer that `address` lies a constant number of bytes from, and that number.
    fn displacement(&self, address: Operand) -> Option<(Operand, i32)> {
        let Expression::Element(base, Operand::Constant(_, index), scale) =
            self.definition(address)?
        else {
            return None;
        };
        Some((base, index.checked_mul(scale.into())?.try_into().ok()?))
    }

    fn element(&self, base: Operand, index: Operand, scale: u32) -> Option<Expression> {
        let Operand::Constant(_, index) = index else { return None };
        if index == 0 {
            return Some(Expression::Value(base));
        }
        let (base, bytes) = self.displacement(base)?;
        let sum = index.checked_mul(scale.into())?.checked_add(bytes.into())?;
        Some(Expression::Element(base, Operand::i32(sum.try_into().ok()?), 1))
    }

    fn unary(&self, op: UnaryOp, ty: Type, value: Operand) -> Option<Expression> {
        let Expression::Unary(inner_op, middle, inner) = self.definition(value)? else {
            return None;
        };
        let loses_nothing = op != UnaryOp::Convert
            || (middle != Type::F64 && ty != Type::F64 && middle.size() > ty.size());
        let undoes = inner_op == op && type_of(inner, &self.types) == ty && loses_nothing;
        undoes.then_some(Expression::Value(inner))
    }

    /// One step toward a simpler `left op right`, if there is one.
    fn binary(&self, op: BinaryOp, left: Operand, right: Operand) -> Option<Expression> {
        let ty = type_of(left, &self.types);
        if commutes(op) && left.register().is_none() && right.register().is_some() {
            return Some(Expression::Binary(op, right, left));
        }
        // hole: Simplify integer operations by identities: x + 0, x * 1, x * 0, x - x and
        // hole: (x + 1) + 2, to begin with. `self.definition` says what an operand came from.
        // hole: A division by zero must stay, and every step must lead toward an end.
        use BinaryOp::{Add, And, Div, Mul, Or, Rem, Sub, Xor};
        use Expression::{Binary, Value};
        if let Operand::Constant(_, constant) = right {
            return self.binary_with_constant(op, ty, left, constant);
        }
        if ty == Type::F64 {
            return None;
        }
        match (op, self.definition(left), self.definition(right)) {
            (Sub | Xor, ..) if left == right => Some(Value(Operand::zero(ty))),
            (And | Or, ..) if left == right => Some(Value(left)),
            (Sub, Some(Binary(Add, a, b)), _) if b == right => Some(Value(a)),
            (Sub, Some(Binary(Add, a, b)), _) if a == right => Some(Value(b)),
            (Add, Some(Binary(Sub, a, b)), _) if b == right => Some(Value(a)),
            // x - x / c * c is how a language without a remainder spells one.
            (Sub, _, Some(Binary(Mul, quotient, divisor @ Operand::Constant(..))))
                if self.definition(quotient) == Some(Binary(Div, left, divisor)) =>
            {
                Some(Binary(Rem, left, divisor))
            }
            _ => None,
        }
        // end hole
    }

    /// One step toward a simpler comparison, if there is one.
    fn compare(&self, condition: Condition, left: Operand, right: Operand) -> Option<Expression> {
        let ty = type_of(left, &self.types);
        if left.register().is_none() && right.register().is_some() {
            return Some(Expression::Compare(mirrored(condition)?, right, left));
        }
        // hole: Simplify comparing a value with itself (mind NaN), and comparing the result
        // hole: of a comparison with 0 or 1, as `not` does. `negated` gives the opposite.
        if left == right && ty != Type::F64 {
            return Some(Expression::Value(Operand::boolean(condition.holds(ty, 0, 0))));
        }
        let Operand::Constant(_, constant) = right else { return None };
        match self.definition(left)? {
            Expression::Compare(inner, a, b) => {
                match [0, 1].map(|truth| condition.holds(ty, truth, constant)) {
                    [false, true] => Some(Expression::Value(left)),
                    [true, false] => {
                        Some(Expression::Compare(negated(inner, type_of(a, &self.types))?, a, b))
                    }
                    [always, _] => Some(Expression::Value(Operand::boolean(always))),
                }
            }
            // Widening keeps the order, so the comparison can be made before it.
            Expression::Unary(UnaryOp::Convert, _, narrow) if ty != Type::F64 => {
                let from = type_of(narrow, &self.types);
                let fits = from.size() < ty.size() && from.wrap(constant) == constant;
                let constant = Operand::Constant(from, constant);
                (fits && condition.accepts(from))
                    .then_some(Expression::Compare(condition, narrow, constant))
            }
            _ => None,
        }
        // end hole
    }
    // solution

    fn binary_with_constant(
        &self,
        op: BinaryOp,
        ty: Type,
        left: Operand,
        constant: i64,
    ) -> Option<Expression> {
        use BinaryOp::{Add, And, Div, Mul, Or, Rem, ShiftLeft, ShiftRight, Sub, Xor};
        use Expression::{Binary, Compare, Value};
        let number = |value| Operand::Constant(ty, ty.wrap(value));
        if ty == Type::F64 {
            // The reciprocal of a power of two is exact.
            let divisor = f64::from_bits(constant as u64);
            let is_exact =
                constant << 12 == 0 && divisor.is_normal() && divisor.recip().is_normal();
            return (op == Div && is_exact)
                .then(|| Binary(Mul, left, Operand::f64(divisor.recip())));
        }
        Some(match (op, constant, self.definition(left)) {
            (Add | Sub | Or | Xor | ShiftLeft | ShiftRight, 0, _) | (Mul | Div, 1, _) => {
                Value(left)
            }
            (Mul | And, 0, _) | (Rem, 1 | -1, _) => Value(number(0)),
            (Mul | Div, -1, _) => Expression::Unary(UnaryOp::Negate, ty, left),
            (Sub, ..) => Binary(Add, left, number(constant.wrapping_neg())),
            (And, -1, _) | (And, 1, Some(Compare(..))) => Value(left),
            (Or, 1, Some(Compare(..))) => Value(number(1)),
            (Xor, 1, Some(Compare(..))) => Compare(Condition::Equal, left, number(0)),
            (
                Add | Mul | And | Or | Xor,
                _,
                Some(Binary(inner, x, Operand::Constant(_, first))),
            ) if inner == op => Binary(op, x, number(op.evaluate(ty, first, constant)?)),
            _ => return None,
        })
    }
    // end solution
}
