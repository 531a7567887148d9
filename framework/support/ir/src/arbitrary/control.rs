//! Random statements and control flow. Every cycle counts something down or up, so it ends.

use framework_syntax::Span;

use super::globals::ARRAY_LENGTH;
use super::{BUDGET, Generator, RECURSION_DEPTH, TYPES};
use crate::{BinaryOp, Condition, FaultKind, FunctionId, GlobalId, Operand, Type};

impl Generator<'_, '_> {
    /// A few statements, nested at most `depth` deep.
    pub(super) fn statements(&mut self, depth: usize) {
        let in_scope = self.variables.len();
        for _ in 0..=self.random.below(4) {
            *self.line += 1;
            self.builder.at(Span::new(*self.line, *self.line + 1));
            self.cost += self.repeats;
            let may_repeat = self.cost + self.repeats * ARRAY_LENGTH * 8 < BUDGET;
            match self.random.below(if depth == 0 { 14 } else { 22 }) {
                0..=3 => self.assignment(),
                4..=6 => self.store_something(),
                7 | 8 => {
                    let ty = self.random.pick(&TYPES);
                    let value = self.expression(ty, 3);
                    self.print(value);
                }
                9..=11 => self.call_something(),
                12 => self.use_library(),
                13 => self.leave_early(),
                14..=16 if may_repeat => self.counted_loop(depth - 1),
                17 if may_repeat => self.tangle(depth - 1),
                _ => self.conditional(depth - 1),
            }
        }
        self.variables.truncate(in_scope);
    }

    fn assignment(&mut self) {
        let (target, other) =
            (self.random.pick(&self.variables), self.random.pick(&self.variables));
        let ty = self.builder.type_of(target);
        if ty == self.builder.type_of(other) && self.random.one_in(2) {
            let old = self.builder.copy(target.into());
            self.builder.assign(target, other.into());
            return self.builder.assign(other, old);
        }
        let value = self.expression(ty, 3);
        self.builder.assign(target, value);
    }

    fn call_something(&mut self) {
        let mut affordable = self.callable.to_vec();
        affordable.retain(|callee| self.cost + self.repeats * callee.cost < BUDGET);
        if affordable.is_empty() {
            return self.assignment();
        }
        let callee = self.random.pick(&affordable);
        self.cost += self.repeats * callee.cost;
        let depth = Operand::i32(self.random.below(RECURSION_DEPTH + 1) as i32);
        if let Some(result) = self.call(callee.id, callee.recursive.then_some(depth)) {
            self.variables.extend(result.register());
            self.print(result);
        }
    }

    /// Writes `then` so that it runs only if the condition holds.
    pub(super) fn when(&mut self, condition: Operand, then: impl FnOnce(&mut Self)) {
        let (body, after) = (self.builder.block(), self.builder.block());
        self.builder.branch(condition, body, after);
        self.builder.switch_to(body);
        then(self);
        self.builder.jump(after);
        self.builder.switch_to(after);
    }

    fn conditional(&mut self, depth: usize) {
        let (condition, after) = (self.condition(2), self.builder.block());
        self.when(condition, |generator| {
            generator.statements(depth);
            generator.builder.jump(after);
        });
        if self.random.one_in(2) {
            self.statements(depth);
        }
        self.builder.jump(after);
        self.builder.switch_to(after);
    }

    /// `break`, `continue`, `return` or a run-time error, under some condition.
    fn leave_early(&mut self) {
        let fault = self.random.pick(FaultKind::ALL);
        if self.random.one_in(12) {
            let (condition, left, right) = self.relation(1);
            return self.builder.check(condition, left, right, fault);
        }
        let condition = self.condition(1);
        self.when(condition, |generator| {
            if generator.random.one_in(20) {
                generator.builder.trap(fault);
            } else if !generator.exits.is_empty() {
                generator.builder.jump(generator.random.pick(&generator.exits));
            } else if generator.id != FunctionId::MAIN {
                generator.return_something();
            }
        });
    }

    /// A loop over indices of the array, upward or downward, tested at the top or the
    /// bottom, with its counter in a register, a slot or a global.
    fn counted_loop(&mut self, depth: usize) {
        let ty = self.random.pick(&[Type::I32, Type::I32, Type::I64]);
        let number = |value| Operand::Constant(ty, value);
        let mut end = number(self.random.below(ARRAY_LENGTH) as i64);
        if self.random.one_in(2) {
            let any = self.expression(ty, 1);
            end = self.builder.binary(BinaryOp::And, any, number(ARRAY_LENGTH as i64 - 1));
        }
        let (start, condition, limit, step) = match self.random.below(6) {
            0 => (end, Condition::GreaterOrEqual, number(0), -1),
            1 => (end, Condition::Greater, number(0), -2),
            2 => (number(0), Condition::LessOrEqual, end, 1),
            3 => (number(1), Condition::Less, end, 3),
            _ => (number(0), Condition::Less, end, 1),
        };
        let home = match self.random.below(4) {
            0 => Some(self.builder.slot(8)),
            1 => {
                self.new_globals += 1;
                let index = self.module.globals.len() + self.new_globals - 1;
                Some(Operand::Global(GlobalId::new(index)))
            }
            _ => None,
        };
        let counter = self.builder.register(ty);
        let set = |generator: &mut Self, value| match home {
            Some(home) => generator.builder.store(home, 0, value),
            None => generator.builder.assign(counter, value),
        };
        let get = |generator: &mut Self| {
            home.map_or(counter.into(), |home| generator.builder.load(ty, home, 0))
        };
        let [test, body, next, after] = [(); 4].map(|()| self.builder.block());
        set(self, start);
        self.builder.jump(if self.random.one_in(4) { body } else { test });

        self.builder.switch_to(test);
        let value = get(self);
        let again = self.builder.compare(condition, value, limit);
        self.builder.branch(again, body, after);

        self.builder.switch_to(body);
        let value = get(self);
        self.counters.push(value);
        self.exits.extend([next, after]);
        self.repeats *= ARRAY_LENGTH;
        self.statements(depth);
        self.repeats /= ARRAY_LENGTH;
        self.exits.truncate(self.exits.len() - 2);
        self.counters.pop();
        self.builder.jump(next);

        self.builder.switch_to(next);
        let value = get(self);
        let stepped = self.builder.binary(BinaryOp::Add, value, number(step));
        set(self, stepped);
        self.builder.jump(test);
        self.builder.switch_to(after);
    }

    /// Blocks that branch to one another at random until their fuel is gone. This
    /// makes cycles with several ways in, and blocks that nothing reaches.
    fn tangle(&mut self, depth: usize) {
        const FUEL: usize = 6;
        let blocks: Vec<_> = (0..self.random.below(3) + 2).map(|_| self.builder.block()).collect();
        let (after, fuel) = (self.builder.block(), self.builder.register(Type::I32));
        let branch_somewhere = |generator: &mut Self| {
            let condition = generator.condition(1);
            let [if_true, if_false] = [(); 2].map(|()| generator.random.pick(&blocks));
            generator.builder.branch(condition, if_true, if_false);
        };
        self.builder.assign(fuel, Operand::i32(FUEL as i32));
        branch_somewhere(self);
        self.repeats *= FUEL;
        for &block in &blocks {
            self.builder.switch_to(block);
            self.statements(depth.min(1));
            let less = self.builder.binary(BinaryOp::Sub, fuel.into(), Operand::i32(1));
            self.builder.assign(fuel, less);
            let empty = self.builder.compare(Condition::Equal, less, Operand::i32(0));
            self.when(empty, |generator| generator.builder.jump(after));
            branch_somewhere(self);
        }
        self.repeats /= FUEL;
        self.builder.switch_to(after);
    }
}
