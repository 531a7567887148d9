//! Random values. Constants favour the edges, where code generators go wrong.

use super::globals::Place;
use super::{Generator, TYPES};
use crate::{BinaryOp, Condition, Operand, Type, UnaryOp};

const BINARY_OPS: [BinaryOp; 14] = {
    use BinaryOp::*;
    [Add, Add, Add, Sub, Sub, Mul, Div, Rem, MulHigh, And, Or, Xor, ShiftLeft, ShiftRight]
};

const CONDITIONS: [Condition; 7] = {
    use Condition::*;
    [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Below]
};

const DOUBLES: [f64; 10] =
    [0.0, -0.0, 1.0, -1.0, 0.5, 1e300, 9.3e18, 1e-7, f64::INFINITY, f64::NAN];

impl Generator<'_, '_> {
    /// A value made of at most `depth` levels of operators.
    pub(super) fn expression(&mut self, ty: Type, depth: usize) -> Operand {
        if ty == Type::Ptr {
            return self.pointer();
        }
        if depth == 0 {
            return self.leaf(ty);
        }
        match self.random.below(10) {
            0 | 1 => self.leaf(ty),
            2 => {
                let Place { address, offset, .. } = self.place(ty);
                self.builder.load(ty, address, offset)
            }
            3 => self.unary(ty, depth - 1),
            4..=6 if ty == Type::I8 => self.condition(depth - 1),
            _ => self.binary(ty, depth - 1),
        }
    }

    pub(super) fn variable(&mut self, ty: Type) -> Option<Operand> {
        let variables = self.variables.iter().map(|&variable| variable.into());
        let mut candidates: Vec<Operand> = variables.chain(self.counters.clone()).collect();
        candidates.retain(|&candidate| self.builder.type_of(candidate) == ty);
        (!candidates.is_empty()).then(|| self.random.pick(&candidates))
    }

    fn leaf(&mut self, ty: Type) -> Operand {
        let variable = self.variable(ty).filter(|_| !self.random.one_in(4));
        variable.unwrap_or_else(|| self.constant(ty))
    }

    pub(super) fn constant(&mut self, ty: Type) -> Operand {
        let small = self.random.below(21) as i64 - 8;
        if ty == Type::F64 {
            let special = self.random.one_in(4);
            return Operand::f64(if special {
                self.random.pick(&DOUBLES)
            } else {
                small as f64 / 4.0
            });
        }
        let (width, nudge) = (ty.size() as usize * 8, self.random.below(3) as i64 - 1);
        let value = match self.random.below(8) {
            0 => self.random.bits() as i64 >> self.random.below(64),
            1 => (1i64 << self.random.below(width)).wrapping_add(nudge),
            2 => (-1i64 << self.random.below(width)).wrapping_add(nudge),
            3 => (1i64 << (width - 1)).wrapping_add(nudge),
            4 => nudge,
            _ => small,
        };
        Operand::Constant(ty, ty.wrap(value))
    }

    fn unary(&mut self, ty: Type, depth: usize) -> Operand {
        let op = self.random.pick(&[UnaryOp::Negate, UnaryOp::Convert, UnaryOp::Reinterpret]);
        let sources: Vec<Type> = TYPES.into_iter().filter(|&from| op.accepts(from, ty)).collect();
        if sources.is_empty() {
            return self.unary(ty, depth);
        }
        let from = self.random.pick(&sources);
        let value = self.expression(from, depth);
        if (op, from) == (UnaryOp::Reinterpret, Type::F64) {
            // Which NaN an operation gives is not defined.
            let is_nan = self.builder.compare(Condition::NotEqual, value, value);
            let number = self.choose(is_nan, Operand::f64(0.25), value);
            return self.builder.unary(op, ty, number);
        }
        self.builder.unary(op, ty, value)
    }

    fn binary(&mut self, ty: Type, depth: usize) -> Operand {
        let ops: Vec<BinaryOp> = BINARY_OPS.into_iter().filter(|op| op.accepts(ty)).collect();
        let op = self.random.pick(&ops);
        let left = self.expression(ty, depth);
        let by_constant = self.random.one_in(3);
        let mut right = if by_constant { self.constant(ty) } else { self.expression(ty, depth) };
        if matches!(op, BinaryOp::Div | BinaryOp::Rem) && ty != Type::F64 {
            let surely_not_zero = matches!(right, Operand::Constant(_, value) if value != 0);
            if !surely_not_zero && !self.random.one_in(30) {
                right = self.builder.binary(BinaryOp::Or, right, Operand::Constant(ty, 1));
            }
        }
        self.builder.binary(op, left, right)
    }

    /// A relation and two operands for it.
    pub(super) fn relation(&mut self, depth: usize) -> (Condition, Operand, Operand) {
        let (ty, condition) = (self.random.pick(&TYPES), self.random.pick(&CONDITIONS));
        let (left, right) = (self.expression(ty, depth), self.expression(ty, 0));
        match ty {
            // Only the places of one record have an order.
            Type::Ptr if self.random.one_in(4) && condition.accepts(ty) => {
                let index = self.index(4);
                (condition, left, self.builder.element(left, index, 8))
            }
            Type::Ptr if self.random.one_in(4) => (Condition::NotEqual, left, Operand::NULL),
            Type::Ptr => (Condition::Equal, left, right),
            _ if condition.accepts(ty) => (condition, left, right),
            _ => (Condition::Less, left, right),
        }
    }

    /// Something to branch on: mostly 0 or 1, but now and then any byte.
    pub(super) fn condition(&mut self, depth: usize) -> Operand {
        match self.random.below(10) {
            0 => self.leaf(Type::I8),
            1 => {
                let opposite = self.condition(depth);
                self.builder.not(opposite)
            }
            2 if depth > 0 => {
                let (first, second) = (self.condition(depth - 1), self.condition(depth - 1));
                let decided = Operand::boolean(self.random.one_in(2));
                self.choose(first, second, decided)
            }
            _ => {
                let (condition, left, right) = self.relation(depth);
                self.builder.compare(condition, left, right)
            }
        }
    }

    fn choose(&mut self, condition: Operand, if_true: Operand, if_false: Operand) -> Operand {
        let result = self.builder.register(self.builder.type_of(if_true));
        self.builder.assign(result, if_false);
        self.when(condition, |generator| generator.builder.assign(result, if_true));
        result.into()
    }
}
