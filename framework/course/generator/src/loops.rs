//! Loops, in the shapes that optimisers know and in those that only look like them.
//! Each has a counter that its body cannot assign, so each ends.

use crate::place::selected;
use crate::scope::Usage;
use crate::{Access, Body, Expr, Generator, OperatorKind, Type};

/// How often one statement may run in one call of its function.
const MOST_REPEATS: usize = 150;

/// Gives the statements for one part of an aggregate, from its place and its type.
type Visitor<'a> = dyn Fn(&mut Generator, &str, &Type) -> Vec<String> + 'a;

impl Generator {
    /// How often a new loop may go round, if there is room for one.
    pub fn rounds(&mut self) -> Option<usize> {
        let rounds = if self.random.one_in(8) { 17 } else { self.random.between(1, 6) };
        (self.may_nest() && self.frame.repeats * rounds <= MOST_REPEATS).then_some(rounds)
    }

    /// The body of a loop in which `counter` stays within 0 and `rounds - 1`.
    pub fn loop_body(&mut self, counter: &str, rounds: usize) -> Body {
        self.inside_loop(counter, Some(rounds), rounds, Self::block)
    }

    /// Whether a loop of this function is around the code being written.
    pub fn is_in_loop(&self) -> bool {
        self.frame.loops > 0
    }

    fn inside_loop<T>(
        &mut self,
        counter: &str,
        bound: Option<usize>,
        rounds: usize,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (repeats, variables) = (self.frame.repeats, self.variables.len());
        self.bind(counter, Type::Integer, Usage::Counter(bound));
        self.frame.repeats *= rounds;
        self.frame.loops += 1;
        let written = write(self);
        self.frame.loops -= 1;
        self.frame.repeats = repeats;
        self.variables.truncate(variables);
        written
    }

    pub(crate) fn counted_loop(&mut self) -> Option<Vec<String>> {
        let rounds = self.rounds()?;
        let name = self.counter();
        let (counter, count) = (Expr::atom(&name), rounds as i64);
        let greatest = self.features.greatest;
        let below = |this: &Self, operator, limit| this.binary(counter.clone(), operator, limit);
        let mut bound = Some(rounds);
        let (start, condition, step) = match self.random.below(10) {
            0 => (count - 1, self.binary(self.integer(0), "<=", counter.clone()), -1),
            1 => (0, below(self, "<=", self.integer(count - 1)), 1),
            2 => (self.random.below(3) as i64, below(self, "<", self.integer(count)), 2),
            3 => {
                bound = None;
                let start = self.random.pick(&[greatest - count, -greatest - 1, -count / 2]);
                (start, below(self, "<", self.integer(start + count)), 1)
            }
            4 => {
                let limit = below(self, "<", self.integer(count));
                let other = self.inside_loop(&name, None, rounds + 1, |this| {
                    this.expression(&Type::Boolean, 2)
                });
                (0, self.binary(limit, self.spelling_of(OperatorKind::And), other), 1)
            }
            5 if self.features.wraps && self.features.function_depth > 0 => {
                let any = self.expression(&Type::Integer, 0);
                let limit = self.rules.wrapped(self, any, self.integer(count + 1));
                (0, below(self, "<", limit), 1)
            }
            _ => (0, below(self, "<", self.integer(count)), 1),
        };
        let body = self.inside_loop(&name, bound, rounds, Self::block);
        Some(self.while_loop(&name, start, condition, step, body))
    }

    fn while_loop(
        &self,
        counter: &str,
        start: i64,
        condition: Expr,
        step: i64,
        mut body: Body,
    ) -> Vec<String> {
        let operator = if step < 0 { "-" } else { "+" };
        let next = self.binary(Expr::atom(counter), operator, self.integer(step.abs()));
        body.statements.push(self.assign(counter, &next));
        vec![self.assign(counter, &self.integer(start)), self.rules.repeat(condition, body)]
    }

    /// Loops that assign every part of an aggregate.
    pub(crate) fn sweep(&mut self) -> Option<Vec<String>> {
        if self.frame.repeats > 6 {
            return None;
        }
        let (place, ty) = self.place_where(&Type::is_aggregate, Access::Write, 0)?;
        self.compounds_left -= 1;
        Some(self.assign_each_part(&place, &ty, 2))
    }

    /// Statements that give a value to each part of `place`.
    pub fn assign_each_part(&mut self, place: &str, ty: &Type, depth: usize) -> Vec<String> {
        self.for_each_part(place, ty, &|this, part, ty| {
            let value = this.value(ty, depth);
            vec![this.assign(part, &value)]
        })
    }

    /// The statements that `visit` gives for each part of `place` that is no aggregate,
    /// inside a loop for each array.
    pub(crate) fn for_each_part(
        &mut self,
        place: &str,
        ty: &Type,
        visit: &Visitor<'_>,
    ) -> Vec<String> {
        /// No open array is longer.
        const LONGEST: usize = 9;
        match ty {
            Type::Array(length, element) => {
                let counter = self.counter();
                let part = format!("{place}[{counter}]");
                let inside =
                    self.inside_loop(&counter, *length, length.unwrap_or(LONGEST), |this| {
                        this.for_each_part(&part, element, visit)
                    });
                let condition = self.binary(Expr::atom(&counter), "<", self.length(place, *length));
                self.while_loop(&counter, 0, condition, 1, Body::of(inside))
            }
            Type::Record(parts) | Type::Tuple(parts) => (parts.iter().enumerate())
                .flat_map(|(position, part)| {
                    self.for_each_part(&selected(place, ty, position), part, visit)
                })
                .collect(),
            _ => visit(self, place, ty),
        }
    }
}
