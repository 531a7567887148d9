//! Range analysis: checks and comparisons go if what is known at their place decides them.
//!
//! A walk over the dominator tree learns from each branch taken and each check passed.
//! A loop's variables need induction. Each is guessed never to fall below its first value
//! or, if the loop counts it down, never to rise. The walk believes that at the header and
//! tests it on the back edges. If a guess fails, the walk is repeated without it.
//! A loop that tests at its bottom shows its bound only there, so one more walk follows,
//! which knows at each header all that came round the loop.

use framework_ir::cfg::{Cfg, Dominators, Groups, Visit};
use framework_ir::{
    BinaryOp, BlockId, Condition, Function, Operand, Operation, Register, Terminator, Type,
};
use framework_solutions::opt::edit;
use framework_solutions::opt::expression::Expression;
use rustc_hash::FxHashMap;

use super::arms::{Arm, arms_by_source};
use super::intervals::{Facts, Interval};

/// After so many walks with a failed guess, one without any guess follows.
const MOST_WALKS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Guess {
    /// Nothing is known of the values that come round the loop.
    Anything,
    /// They are no lower than the lowest first value.
    StaysAbove,
    /// Each is no higher than the one before.
    Falls,
    /// An earlier walk has shown that all its values lie here.
    Proven(Interval),
}

/// A better operation, or none, for the instruction at a position of a block.
type Change = (BlockId, usize, Option<Operation>);

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut definitions = vec![None; function.registers.len()];
    for operation in edit::operations(function) {
        if let Some((to, expression)) = Expression::of(operation, &function.registers) {
            definitions[to.index()] = Some(expression);
        }
    }
    let mut ranks = vec![0; function.blocks.len()];
    cfg.reverse_post_order()
        .iter()
        .enumerate()
        .for_each(|(rank, block)| ranks[block.index()] = rank);
    let arms = arms_by_source(function);
    let shape = Shape { function, cfg: &cfg, dominators: &dominators, arms: &arms, ranks: &ranks };
    let mut guesses = shape.first_guesses(&definitions);
    let mut walks = 0;
    let changes = loop {
        let mut walk = Walk {
            shape: &shape,
            facts: Facts::new(function, &definitions),
            first_values: vec![None; definitions.len()],
            all_values: FxHashMap::default(),
            guesses: &mut guesses,
            has_failed: false,
            changes: Vec::new(),
        };
        dominators.walk().for_each(|visit| walk.visit(visit));
        let Walk { has_failed, all_values, changes, .. } = walk;
        if !has_failed {
            let mut has_learnt = false;
            for (phi, interval) in all_values {
                let is_bounded = interval.high < Interval::of_type(function.type_of(phi)).high;
                if is_bounded
                    && walks + 1 < MOST_WALKS
                    && guesses[phi.index()] == Some(Guess::StaysAbove)
                {
                    (guesses[phi.index()], has_learnt) = (Some(Guess::Proven(interval)), true);
                }
            }
            if !has_learnt {
                break changes;
            }
        }
        walks += 1;
        if walks == MOST_WALKS {
            guesses.iter_mut().flatten().for_each(|guess| *guess = Guess::Anything);
        }
    };
    apply(function, changes);
}

fn apply(function: &mut Function, changes: Vec<Change>) {
    for group in changes.chunk_by(|one, other| one.0 == other.0) {
        let (mut changes, mut positions) = (group.iter().peekable(), 0..);
        function[group[0].0].instructions.retain_mut(|instruction| {
            let position = positions.next();
            match changes.next_if(|change| Some(change.1) == position) {
                Some((_, _, Some(better))) => instruction.operation = better.clone(),
                Some((_, _, None)) => return false,
                None => {}
            }
            true
        });
    }
    // What became a copy of a constant may decide a branch.
    if !changes.is_empty() {
        super::algebra::run(function);
    }
}

struct Shape<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    dominators: &'a Dominators,
    arms: &'a Groups<Arm>,
    /// Each block's place in reverse post-order.
    ranks: &'a [usize],
}

impl Shape<'_> {
    fn goes_back(&self, from: BlockId, to: BlockId) -> bool {
        self.ranks[to.index()] <= self.ranks[from.index()]
    }

    /// Whether the header has just one back edge, and that leaves a branch.
    fn tests_at_the_bottom(&self, header: BlockId) -> bool {
        let [one, other] = *self.cfg.predecessors(header) else { return false };
        let latch = if self.goes_back(one, header) { one } else { other };
        self.cfg.successors(latch).len() == 2
    }

    /// A guess for each phi that has an arm on an edge that goes back.
    fn first_guesses(&self, definitions: &[Option<Expression>]) -> Vec<Option<Guess>> {
        let mut guesses = vec![None; definitions.len()];
        for from in self.function.block_ids() {
            for arm in
                self.arms.of(from.index()).iter().filter(|arm| self.goes_back(from, arm.target))
            {
                let is_natural = self.dominators.dominates(arm.target, from);
                let guess = match arm.value.register().and_then(|next| definitions[next.index()]) {
                    _ if !is_natural || self.function.type_of(arm.to) == Type::F64 => {
                        Guess::Anything
                    }
                    Some(Expression::Binary(BinaryOp::Add, _, Operand::Constant(_, ..0))) => {
                        Guess::Falls
                    }
                    _ => Guess::StaysAbove,
                };
                let earlier = guesses[arm.to.index()].get_or_insert(guess);
                if *earlier != guess {
                    *earlier = Guess::Anything;
                }
            }
        }
        guesses
    }
}

struct Walk<'a> {
    shape: &'a Shape<'a>,
    facts: Facts<'a>,
    /// For each phi, the values that it gets on the edges that go forward.
    first_values: Vec<Option<Interval>>,
    /// For each phi of a loop that tests at its bottom, the values that it gets on any edge.
    all_values: FxHashMap<Register, Interval>,
    guesses: &'a mut [Option<Guess>],
    has_failed: bool,
    changes: Vec<Change>,
}

impl Walk<'_> {
    fn visit(&mut self, visit: Visit) {
        let Visit::Enter(block) = visit else { return self.facts.leave_scope() };
        let Shape { function, cfg, .. } = *self.shape;
        self.facts.enter_scope();
        if let [from] = *cfg.predecessors(block) {
            self.take_edge(from, block);
        }
        for (position, instruction) in function[block].instructions.iter().enumerate() {
            match instruction.operation {
                Operation::Phi { to, ref incoming } => self.phi(block, to, incoming),
                Operation::Check { condition, left, right, .. } => {
                    if self.facts.proves(condition, left, right) {
                        self.changes.push((block, position, None));
                    }
                    self.facts.assume(condition, left, right);
                }
                ref operation => {
                    let better = self.computation(operation);
                    self.changes.extend(better.map(|better| (block, position, Some(better))));
                }
            }
        }
        self.test_after_counting(block);
        for &target in cfg.successors(block) {
            if edit::phis(&function[target]).next().is_some() {
                self.facts.enter_scope();
                self.take_edge(block, target);
                let arms = self.shape.arms.of(block.index()).iter();
                arms.filter(|arm| arm.target == target).for_each(|arm| self.arm(block, arm));
                self.facts.leave_scope();
            }
        }
    }

    /// Turns `c = i < n; j = i + 1` at the end of a block into `j = i + 1; c = j <= n`, if the
    /// sum does not wrap. Then the comparison stands next to its branch, and `j` can take `i`'s place.
    fn test_after_counting(&mut self, block: BlockId) {
        let [.., test, count] = self.shape.function[block].instructions.as_slice() else { return };
        let position = self.shape.function[block].instructions.len() - 2;
        if let Operation::Compare { to, condition: Condition::Less, left, right } = test.operation
            && let Some(next) = count.operation.destination().map(Operand::from)
            && self.facts.as_sum(next) == Some((left, 1))
            && self.changes.last().is_none_or(|change| change.0 != block || change.1 < position)
        {
            let test =
                Operation::Compare { to, condition: Condition::LessOrEqual, left: next, right };
            self.changes.push((block, position, Some(count.operation.clone())));
            self.changes.push((block, position + 1, Some(test)));
        }
    }

    fn take_edge(&mut self, from: BlockId, to: BlockId) {
        if let Terminator::Branch { condition, if_true, if_false } =
            self.shape.function[from].terminator
            && if_true != if_false
        {
            self.facts.assume_outcome(condition, to == if_true);
        }
    }

    fn phi(&mut self, block: BlockId, to: Register, incoming: &[(BlockId, Operand)]) {
        let Some(first) = self.first_values[to.index()] else { return };
        match self.guesses[to.index()] {
            None => self.facts.narrow(to.into(), first.low, first.high),
            Some(Guess::Anything) => {}
            Some(Guess::Proven(all)) => self.facts.narrow(to.into(), all.low, all.high),
            Some(Guess::StaysAbove) => self.facts.narrow(to.into(), first.low, i64::MAX),
            Some(Guess::Falls) => {
                self.facts.narrow(to.into(), i64::MIN, first.high);
                let mut firsts = incoming.iter().filter(|arm| !self.shape.goes_back(arm.0, block));
                if let (Some(&(_, only)), None) = (firsts.next(), firsts.next()) {
                    self.facts.assume_at_most(to.into(), only, 0);
                }
            }
        }
    }

    fn arm(&mut self, from: BlockId, &Arm { target, to, value }: &Arm) {
        let (interval, first) = (self.facts.refreshed(value), &mut self.first_values[to.index()]);
        if !self.shape.goes_back(from, target) {
            *first = Some(first.map_or(interval, |others| others.join(interval)));
            return;
        }
        if let Some(first) = *first
            && self.shape.tests_at_the_bottom(target)
        {
            let all = self.all_values.entry(to).or_insert(first);
            *all = all.join(interval);
        }
        let holds = match self.guesses[to.index()] {
            Some(Guess::StaysAbove) => first.is_some_and(|first| interval.low >= first.low),
            Some(Guess::Falls) => self.facts.is_at_most(value, to.into(), 0),
            Some(Guess::Anything | Guess::Proven(_)) | None => true,
        };
        if !holds {
            (self.guesses[to.index()], self.has_failed) = (Some(Guess::Anything), true);
        }
    }

    /// Notes the interval of what an operation computes, and gives a cheaper one if there is.
    fn computation(&mut self, operation: &Operation) -> Option<Operation> {
        let function = self.shape.function;
        let (to, expression) = Expression::of(operation, &function.registers)?;
        if let Expression::Element(base, index, scale) = expression {
            let (index, times) = self.facts.as_product(index)?;
            let scale = scale.checked_mul(times).filter(|&scale| i32::try_from(scale).is_ok())?;
            return Some(Operation::Element { to, base, index, scale });
        }
        let ty = function.type_of(to);
        let Interval { low, high } = self.facts.evaluate(expression, ty)?;
        self.facts.narrow(to.into(), low, high);
        if low == high && ty != Type::Ptr {
            return Some(Operation::Copy { to, value: Operand::Constant(ty, low) });
        }
        // What is not negative is divided by a power of two without rounding toward zero.
        let Expression::Binary(op, left, Operand::Constant(_, divisor @ 2..)) = expression else {
            return None;
        };
        let (op, right) = match op {
            _ if divisor.count_ones() != 1 || self.facts.interval(left).low < 0 => return None,
            BinaryOp::Div => (BinaryOp::ShiftRight, divisor.trailing_zeros().into()),
            BinaryOp::Rem => (BinaryOp::And, divisor - 1),
            _ => return None,
        };
        Some(Operation::Binary { to, op, left, right: Operand::Constant(ty, right) })
    }
}
