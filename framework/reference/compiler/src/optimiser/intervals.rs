//! What is known about integers at one place in a function, and what follows from it.
//!
//! Each register lies in an interval, and may have bounds of the form `x <= y + k` that
//! relate it to others. These speak of true integers: a sum counts as one only if the
//! intervals show that it does not wrap. Of a pointer, only being null or not is kept.

use framework_ir::{BinaryOp, Condition, Function, Operand, Register, Type, UnaryOp};
use framework_solutions::opt::expression::{Expression, negated};

/// How many bounds one proof may try.
const PATIENCE: u32 = 24;

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub fn of_type(ty: Type) -> Interval {
        let (low, high) = match ty {
            Type::I8 => (0, u8::MAX.into()),
            Type::I32 => (i32::MIN.into(), i32::MAX.into()),
            Type::I64 | Type::F64 => (i64::MIN, i64::MAX),
            Type::Ptr => (0, 1),
        };
        Interval { low, high }
    }

    fn exactly(value: i64) -> Interval {
        Interval { low: value, high: value }
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The results of an operation that is monotone in each operand, unless one may wrap.
    fn combine(
        self,
        other: Interval,
        ty: Type,
        op: fn(i64, i64) -> Option<i64>,
    ) -> Option<Interval> {
        let corner =
            |a, b| op(a, b).filter(|&value| ty.wrap(value) == value).map(Interval::exactly);
        let low = corner(self.low, other.low)?.join(corner(self.low, other.high)?);
        Some(low.join(corner(self.high, other.low)?).join(corner(self.high, other.high)?))
    }
}

/// `register <= limit + slack`
#[derive(Clone, Copy)]
struct Bound {
    register: Register,
    limit: Operand,
    slack: i128,
    /// The same register's bound before this one.
    earlier: Option<u32>,
}

pub struct Facts<'a> {
    function: &'a Function,
    definitions: &'a [Option<Expression>],
    intervals: Vec<Interval>,
    narrowed: Vec<(Register, Interval)>,
    bounds: Vec<Bound>,
    latest_bounds: Vec<Option<u32>>,
    scopes: Vec<(usize, usize)>,
}

impl<'a> Facts<'a> {
    pub fn new(function: &'a Function, definitions: &'a [Option<Expression>]) -> Facts<'a> {
        Facts {
            function,
            definitions,
            intervals: function.registers.iter().copied().map(Interval::of_type).collect(),
            narrowed: Vec::new(),
            bounds: Vec::new(),
            latest_bounds: vec![None; function.registers.len()],
            scopes: Vec::new(),
        }
    }

    pub fn enter_scope(&mut self) {
        self.scopes.push((self.narrowed.len(), self.bounds.len()));
    }

    /// Forgets what was learnt since the matching [`enter_scope`](Self::enter_scope).
    pub fn leave_scope(&mut self) {
        let (narrowed, bounds) = self.scopes.pop().unwrap_or_default();
        for (register, interval) in self.narrowed.drain(narrowed..).rev() {
            self.intervals[register.index()] = interval;
        }
        for bound in self.bounds.drain(bounds..).rev() {
            self.latest_bounds[bound.register.index()] = bound.earlier;
        }
    }

    pub fn interval(&self, operand: Operand) -> Interval {
        match operand {
            Operand::Register(register) => self.intervals[register.index()],
            Operand::Constant(_, value) => Interval::exactly(value),
            Operand::Global(_) | Operand::Slot(_) => Interval::exactly(1),
        }
    }

    /// The interval of an operand, given also what has been learnt since of a sum's term.
    pub fn refreshed(&mut self, operand: Operand) -> Interval {
        if let Some((term, constant)) = self.as_sum(operand) {
            let Interval { low, high } = self.interval(term);
            self.narrow(operand, low + constant as i64, high + constant as i64);
        }
        self.interval(operand)
    }

    /// An index as another times a positive constant, if it is a product that did not wrap.
    pub fn as_product(&self, index: Operand) -> Option<(Operand, u32)> {
        let Expression::Binary(BinaryOp::Mul, factor, Operand::Constant(ty, constant)) =
            self.definition(index)?
        else {
            return None;
        };
        self.interval(factor).combine(Interval::exactly(constant), ty, i64::checked_mul)?;
        Some((factor, constant.try_into().ok()?))
    }

    /// Learns that `low <= operand <= high`.
    pub fn narrow(&mut self, operand: Operand, low: i64, high: i64) {
        let Some(register) = operand.register() else { return };
        let old = self.intervals[register.index()];
        let new = Interval { low: old.low.max(low), high: old.high.min(high) };
        // An empty interval means that this place is never reached, where anything may be believed.
        if new != old && new.low <= new.high {
            self.narrowed.push((register, old));
            self.intervals[register.index()] = new;
        }
    }

    fn definition(&self, operand: Operand) -> Option<Expression> {
        self.definitions[operand.register()?.index()]
    }

    /// The operand as another plus a constant, if it is known to be a sum that did not wrap.
    pub fn as_sum(&self, operand: Operand) -> Option<(Operand, i128)> {
        let Expression::Binary(
            BinaryOp::Add,
            term,
            Operand::Constant(ty @ (Type::I32 | Type::I64), constant),
        ) = self.definition(operand)?
        else {
            return None;
        };
        self.interval(term).combine(Interval::exactly(constant), ty, i64::checked_add)?;
        Some((term, constant.into()))
    }

    /// Learns that `value <= limit + slack`, where the slack is 0 or -1.
    pub fn assume_at_most(&mut self, value: Operand, limit: Operand, slack: i64) {
        self.narrow(value, i64::MIN, self.interval(limit).high.saturating_add(slack));
        self.narrow(limit, self.interval(value).low.saturating_sub(slack), i64::MAX);
        for (term, constant) in [(value, 0)].into_iter().chain(self.as_sum(value)) {
            if let (Some(register), Some(_)) = (term.register(), limit.register()) {
                let earlier =
                    self.latest_bounds[register.index()].replace(self.bounds.len() as u32);
                self.bounds.push(Bound {
                    register,
                    limit,
                    slack: i128::from(slack) - constant,
                    earlier,
                });
            }
        }
    }

    /// Learns that a relation holds.
    pub fn assume(&mut self, condition: Condition, left: Operand, right: Operand) {
        match (condition, self.function.type_of(left)) {
            (_, Type::F64) => {}
            (Condition::NotEqual, ty) if ty != Type::Ptr || right == Operand::NULL => {
                let (own, other) = (self.interval(left), self.interval(right));
                if other == Interval::exactly(own.low) {
                    self.narrow(left, own.low.saturating_add(1), own.high);
                } else if other == Interval::exactly(own.high) {
                    self.narrow(left, own.low, own.high.saturating_sub(1));
                }
            }
            (_, Type::Ptr) => {}
            (Condition::Equal, _) => {
                self.assume_at_most(left, right, 0);
                self.assume_at_most(right, left, 0);
            }
            (Condition::Less, _) => self.assume_at_most(left, right, -1),
            (Condition::LessOrEqual, _) => self.assume_at_most(left, right, 0),
            (Condition::Greater, _) => self.assume_at_most(right, left, -1),
            (Condition::GreaterOrEqual, _) => self.assume_at_most(right, left, 0),
            (Condition::Below, _) if self.interval(right).low >= 0 => {
                self.narrow(left, 0, i64::MAX);
                self.assume_at_most(left, right, -1);
            }
            _ => {}
        }
    }

    /// Learns that a branch on `condition` went the way of `outcome`.
    pub fn assume_outcome(&mut self, condition: Operand, outcome: bool) {
        let (mut pending, mut patience) = (vec![condition], PATIENCE);
        while let (Some(condition), 1..) = (pending.pop(), patience) {
            patience -= 1;
            self.narrow(condition, outcome.into(), if outcome { i64::MAX } else { 0 });
            match (self.definition(condition), outcome) {
                (Some(Expression::Compare(relation, left, right)), true) => {
                    self.assume(relation, left, right);
                }
                (Some(Expression::Compare(relation, left, right)), false) => {
                    if let Some(opposite) = negated(relation, self.function.type_of(left)) {
                        self.assume(opposite, left, right);
                    }
                }
                (Some(Expression::Binary(BinaryOp::And, left, right)), true)
                | (Some(Expression::Binary(BinaryOp::Or, left, right)), false) => {
                    pending.extend([left, right]);
                }
                _ => {}
            }
        }
    }

    /// Whether `value <= limit + slack` can be shown.
    pub fn is_at_most(&self, value: Operand, limit: Operand, slack: i128) -> bool {
        let lowest = i128::from(self.interval(limit).low) + slack;
        let (term, constant) = self.as_sum(limit).unwrap_or((limit, 0));
        // Each entry says that the value is at most that operand plus that number.
        let (mut pending, mut patience) = (vec![(value, 0)], PATIENCE);
        while let Some((above, by)) = pending.pop() {
            if i128::from(self.interval(above).high) + by <= lowest
                || (above == limit && by <= slack)
                || (above == term && by <= slack + constant)
            {
                return true;
            }
            let latest = above.register().and_then(|register| self.latest_bounds[register.index()]);
            let bound = |number: Option<u32>| number.map(|number| self.bounds[number as usize]);
            let bounds = std::iter::successors(bound(latest), |later| bound(later.earlier));
            let steps = bounds.map(|bound| (bound.limit, bound.slack));
            for (next, step) in self.as_sum(above).into_iter().chain(steps).take(patience as usize)
            {
                patience -= 1;
                pending.push((next, by + step));
            }
        }
        false
    }

    /// Whether a relation can be shown to hold.
    pub fn proves(&mut self, condition: Condition, left: Operand, right: Operand) -> bool {
        match (condition, self.function.type_of(left)) {
            (Condition::NotEqual, Type::Ptr) => {
                right == Operand::NULL && self.interval(left).low > 0
            }
            (_, Type::F64 | Type::Ptr) => false,
            (Condition::Less, _) => self.is_at_most(left, right, -1),
            (Condition::LessOrEqual, _) => self.is_at_most(left, right, 0),
            (Condition::Greater, _) => self.is_at_most(right, left, -1),
            (Condition::GreaterOrEqual, _) => self.is_at_most(right, left, 0),
            (Condition::Equal, _) => {
                self.is_at_most(left, right, 0) && self.is_at_most(right, left, 0)
            }
            (Condition::NotEqual, _) => {
                self.is_at_most(left, right, -1) || self.is_at_most(right, left, -1)
            }
            (Condition::Below, _) if self.interval(left).low < 0 => false,
            (Condition::Below, _) => {
                // Read as unsigned, a negative length is above every index that is not negative.
                self.enter_scope();
                self.narrow(right, 0, i64::MAX);
                let holds = self.is_at_most(left, right, -1);
                self.leave_scope();
                holds
            }
        }
    }

    /// The interval of an expression of type `ty`, if anything is known of it.
    pub fn evaluate(&mut self, expression: Expression, ty: Type) -> Option<Interval> {
        match expression {
            _ if ty == Type::F64 => None,
            Expression::Value(value) => Some(self.interval(value)),
            Expression::Unary(UnaryOp::Convert, _, value)
                if self.function.type_of(value) != Type::F64 =>
            {
                self.interval(value).combine(Interval::exactly(0), ty, i64::checked_add)
            }
            Expression::Unary(UnaryOp::Negate, _, value) => {
                Interval::exactly(0).combine(self.interval(value), ty, i64::checked_sub)
            }
            Expression::Binary(op, left, right) => {
                binary(op, ty, self.interval(left), self.interval(right))
            }
            Expression::Compare(condition, left, right) => {
                let opposite = negated(condition, self.function.type_of(left));
                let holds = self.proves(condition, left, right);
                let fails = !holds && opposite.is_some_and(|other| self.proves(other, left, right));
                Some(Interval { low: holds.into(), high: (!fails).into() })
            }
            Expression::Unary(..) | Expression::Element(..) => None,
        }
    }
}

fn binary(op: BinaryOp, ty: Type, left: Interval, right: Interval) -> Option<Interval> {
    match op {
        BinaryOp::Add => left.combine(right, ty, i64::checked_add),
        BinaryOp::Sub => left.combine(right, ty, i64::checked_sub),
        BinaryOp::Mul => left.combine(right, ty, i64::checked_mul),
        BinaryOp::Div if right.low > 0 => left.combine(right, ty, i64::checked_div),
        BinaryOp::Rem if right.low > 0 => Some(Interval {
            low: left.low.clamp(1 - right.high, 0),
            high: left.high.clamp(0, right.high - 1),
        }),
        BinaryOp::And => {
            let masks = [left, right].into_iter().filter(|mask| mask.low >= 0);
            Some(Interval { low: 0, high: masks.map(|mask| mask.high).min()? })
        }
        BinaryOp::Or | BinaryOp::Xor if left.low >= 0 && right.low >= 0 => {
            let all_ones = u64::MAX.checked_shr((left.high | right.high).leading_zeros());
            Some(Interval { low: 0, high: all_ones.unwrap_or(0) as i64 })
        }
        BinaryOp::ShiftRight if right.low >= 0 && right.high < i64::from(8 * ty.size()) => {
            left.combine(right, ty, |value, count| Some(value >> count))
        }
        _ => None,
    }
}
