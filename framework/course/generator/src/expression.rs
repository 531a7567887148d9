//! Expressions of a wanted type, with no more parentheses than they need.

use crate::mistake::Site;
use crate::{Access, Expr, Generator, Operator, OperatorKind, Type};

impl Generator {
    /// An expression of exactly `ty`, at most `depth` operators deep.
    pub fn expression(&mut self, ty: &Type, depth: usize) -> Expr {
        self.charge(1);
        let compound = depth.checked_sub(1).and_then(|depth| self.compound(ty, depth));
        let sound = compound.unwrap_or_else(|| self.leaf(ty, depth));
        self.mistake(Site::Expression, |twin| twin.wrong_expression(ty)).unwrap_or(sound)
    }

    /// An expression for a place that turns an integer into a double by itself.
    pub fn value(&mut self, ty: &Type, depth: usize) -> Expr {
        let is_coerced = *ty == Type::Float && self.random.one_in(4);
        self.expression(if is_coerced { &Type::Integer } else { ty }, depth)
    }

    /// A value that is all that its statement evaluates, and so may be deeper.
    pub(crate) fn whole_value(&mut self, ty: &Type) -> Expr {
        let depth = self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 4]).min(1 + self.size / 2);
        self.value(ty, if *ty == Type::Boolean { depth.max(1) } else { depth })
    }

    /// Whether an operand may assign or print here.
    pub fn may_have_effects(&self) -> bool {
        self.operands_have_effects && !self.frame.is_pure
    }

    /// Runs `write` with operands that have no effects.
    pub fn without_effects<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.operands_have_effects, false);
        let written = write(self);
        self.operands_have_effects = before;
        written
    }

    fn leaf(&mut self, ty: &Type, depth: usize) -> Expr {
        let wants_place = !self.random.one_in(4);
        let place = wants_place.then(|| self.place(ty, Access::Read, depth)).flatten();
        place.map_or_else(|| self.literal(ty, depth), Expr::atom)
    }

    fn compound(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        match self.random.below(16) {
            0 => None,
            1 => self.prefixed(ty, depth),
            2..=4 => self.call_giving(Some(ty), depth, self.may_have_effects()),
            5..=7 => self.rules.own_expression(self, ty, depth),
            _ => self.operation(ty, depth),
        }
        .or_else(|| self.random.one_in(2).then(|| self.operation(ty, depth)).flatten())
    }

    fn prefixed(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        let fitting: Vec<_> = self.features.prefixes.iter().filter(|it| it.ty == *ty).collect();
        let prefix = self.random.choose(&fitting)?;
        let operand = self.expression(ty, depth).at(prefix.operand_level);
        Some(Expr::new(format!("{}{operand}", prefix.spelling), prefix.level))
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        use OperatorKind::*;
        let kinds: &[OperatorKind] = match ty {
            Type::Integer => &[Arithmetic, Arithmetic, Arithmetic, IntegerDivision],
            Type::Float => &[Arithmetic, Arithmetic, FloatDivision],
            Type::Boolean => &[Ordering, Ordering, Equality, And, Or],
            _ => return None,
        };
        let kind = self.random.pick(kinds);
        let spelling = self.any_spelling_of(kind)?;
        let operands = match kind {
            Ordering => self.random.pick(self.features.ordered),
            Equality => self.random.pick(self.features.equatable),
            _ => ty.clone(),
        };
        let is_division = matches!(kind, IntegerDivision | FloatDivision);
        // One operand of exactly the type is enough to give the result that type.
        let (left, right) = if operands == Type::Integer && self.random.one_in(self.edge_rarity()) {
            let greatest = self.features.greatest;
            let left = self.random.pick(&[-greatest - 1, -greatest - 1, greatest, -1]);
            let right = self.random.pick(&[-1, -1, 1, 2, greatest, -greatest - 1]);
            (self.integer(left), self.integer(right))
        } else if is_division {
            (self.value(&operands, depth), self.divisor(&operands, depth))
        } else if matches!(kind, Ordering | Equality) && self.random.one_in(6) {
            // Two values are hardly ever equal by chance.
            let both = self.without_effects(|this| this.expression(&operands, 0));
            (both.clone(), both)
        } else if self.random.one_in(2) {
            (self.value(&operands, depth), self.expression(&operands, depth))
        } else {
            (self.expression(&operands, depth), self.value(&operands, depth / 2))
        };
        Some(self.binary(left, spelling, right))
    }

    /// One in so many operations has two extreme operands, which chance would hardly pair.
    fn edge_rarity(&self) -> usize {
        if self.features.wraps { 20 } else { 400 }
    }

    /// A divisor that is not 0, unless the statement is to be reckless.
    pub(crate) fn divisor(&mut self, ty: &Type, depth: usize) -> Expr {
        if std::mem::take(&mut self.is_reckless) {
            let value = self.expression(&Type::Integer, 0);
            return match self.random.below(3) {
                0 => self.integer(0),
                1 => self.binary(value.clone(), "-", value),
                _ => value,
            };
        }
        match self.random.below(4) {
            0 if *ty == Type::Float => Expr::atom(self.random.pick(&["0.5", "3.0", "0.001"])),
            0 | 1 => {
                let any = self.expression(&Type::Integer, depth / 2);
                self.binary(self.binary(any, "*", self.integer(2)), "+", self.integer(1))
            }
            _ => match self.integer_value() {
                0 => self.integer(-1),
                value => self.integer(value),
            },
        }
    }

    pub(crate) fn any_spelling_of(&mut self, kind: OperatorKind) -> Option<&'static str> {
        let operators = self.features.operators.iter().filter(|operator| operator.2 == kind);
        self.random.choose(&operators.map(|operator| operator.0).collect::<Vec<_>>())
    }

    pub(crate) fn spelling_of(&self, kind: OperatorKind) -> &'static str {
        let found = self.features.operators.iter().find(|operator| operator.2 == kind);
        found.expect("the language has this kind of operator").0
    }

    /// `left` and `right` joined by the language's operator of this spelling.
    pub fn binary(&self, left: Expr, spelling: &str, right: Expr) -> Expr {
        let found = self.features.operators.iter().find(|operator| operator.0 == spelling);
        let &Operator(_, level, kind) = found.expect("the language has this operator");
        let chains = self.features.operators_chain
            && !matches!(kind, OperatorKind::Ordering | OperatorKind::Equality);
        let left = left.at(level + u8::from(!chains));
        Expr::new(format!("{left} {spelling} {}", right.at(level + 1)), level)
    }
}
