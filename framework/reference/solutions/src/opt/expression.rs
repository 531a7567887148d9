//! What an instruction computes from its operands alone, apart from where the result goes.
//!
//! Source: the keys of the hash table in Cooper and Torczon, chapter 8, on value numbering.

use framework_ir::{BinaryOp, Condition, Operand, Operation, Register, Type, UnaryOp};

/// A computation that touches no memory. In SSA form, equal expressions have equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// The operand itself.
    Value(Operand),
    /// An operator, the type of its result, and its operand.
    Unary(UnaryOp, Type, Operand),
    /// An operator and its two operands.
    Binary(BinaryOp, Operand, Operand),
    /// A condition and the two operands that it compares.
    Compare(Condition, Operand, Operand),
    /// A base, an index and a scale.
    Element(Operand, Operand, u32),
}

impl Expression {
    /// The register that an operation assigns and its expression, if it is of that kind.
    /// `types` are those of the function's registers.
    #[inline]
    pub fn of(operation: &Operation, types: &[Type]) -> Option<(Register, Expression)> {
        Some(match *operation {
            Operation::Copy { to, value } => (to, Self::Value(value)),
            Operation::Unary { to, op, value } => (to, Self::Unary(op, types[to.index()], value)),
            Operation::Binary { to, op, left, right } => (to, Self::Binary(op, left, right)),
            Operation::Compare { to, condition, left, right } => {
                (to, Self::Compare(condition, left, right))
            }
            Operation::Element { to, base, index, scale } => {
                (to, Self::Element(base, index, scale))
            }
            _ => return None,
        })
    }

    /// The operation that computes it into `to`.
    pub fn assigned_to(self, to: Register) -> Operation {
        match self {
            Self::Value(value) => Operation::Copy { to, value },
            Self::Unary(op, _, value) => Operation::Unary { to, op, value },
            Self::Binary(op, left, right) => Operation::Binary { to, op, left, right },
            Self::Compare(condition, left, right) => {
                Operation::Compare { to, condition, left, right }
            }
            Self::Element(base, index, scale) => Operation::Element { to, base, index, scale },
        }
    }

    /// The same computation on other operands.
    pub fn map(self, mut change: impl FnMut(Operand) -> Operand) -> Expression {
        match self {
            Self::Value(value) => Self::Value(change(value)),
            Self::Unary(op, ty, value) => Self::Unary(op, ty, change(value)),
            Self::Binary(op, left, right) => Self::Binary(op, change(left), change(right)),
            Self::Compare(condition, left, right) => {
                Self::Compare(condition, change(left), change(right))
            }
            Self::Element(base, index, scale) => Self::Element(change(base), change(index), scale),
        }
    }

    /// Its value, if its operands are constant and it does not divide by zero.
    /// The address of a global or slot counts as a constant.
    pub fn fold(self) -> Option<Operand> {
        use Operand::{Constant, Global, Slot};
        match self {
            Self::Value(value) if value.register().is_none() => Some(value),
            Self::Unary(op, to, Constant(from, value)) => {
                Some(Constant(to, op.evaluate(from, to, value)))
            }
            Self::Binary(op, Constant(ty, left), Constant(_, right)) => {
                Some(Constant(ty, op.evaluate(ty, left, right)?))
            }
            Self::Compare(condition, Constant(ty, left), Constant(_, right)) => {
                Some(Operand::boolean(condition.holds(ty, left, right)))
            }
            Self::Compare(
                condition @ (Condition::Equal | Condition::NotEqual),
                Global(_) | Slot(_),
                Operand::NULL,
            ) => Some(Operand::boolean(condition == Condition::NotEqual)),
            _ => None,
        }
    }
}

/// The condition that says the same with its operands exchanged.
pub fn mirrored(condition: Condition) -> Option<Condition> {
    Some(match condition {
        Condition::Equal | Condition::NotEqual => condition,
        Condition::Less => Condition::Greater,
        Condition::LessOrEqual => Condition::GreaterOrEqual,
        Condition::Greater => Condition::Less,
        Condition::GreaterOrEqual => Condition::LessOrEqual,
        Condition::Below => return None,
    })
}

/// The condition that holds of two values of type `ty` just when this one does not.
pub fn negated(condition: Condition, ty: Type) -> Option<Condition> {
    Some(match condition {
        Condition::Equal => Condition::NotEqual,
        Condition::NotEqual => Condition::Equal,
        // Of a NaN, neither an order nor its opposite holds.
        _ if ty == Type::F64 => return None,
        Condition::Less => Condition::GreaterOrEqual,
        Condition::LessOrEqual => Condition::Greater,
        Condition::Greater => Condition::LessOrEqual,
        Condition::GreaterOrEqual => Condition::Less,
        Condition::Below => return None,
    })
}

/// Whether the order of the operands makes no difference.
pub fn commutes(op: BinaryOp) -> bool {
    use BinaryOp::{Add, And, Mul, MulHigh, Or, Xor};
    matches!(op, Add | Mul | MulHigh | And | Or | Xor)
}
