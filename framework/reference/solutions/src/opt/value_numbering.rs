//! Value numbering: what a dominator has computed or checked is not done again.
//!
//! In SSA form an operand never changes, so two equal expressions have the same value,
//! and the first can stand for the second wherever it dominates it. A table of the
//! expressions seen follows the walk over the dominator tree. A check that has passed
//! counts as a comparison that gave 1.

use framework_ir::cfg::{Cfg, Dominators, Visit};
use framework_ir::{BlockId, Function, Module, Operand, Operation, Terminator};

use super::edit::Replacements;
use super::expression::Expression;
use super::points_to::{PointsTo, View};
use super::table::ScopedTable;
// solution
use super::algebra::Algebra;
use super::expression::{commutes, mirrored, negated};
use super::known_memory::KnownMemory;
// end solution

pub fn run(module: &mut Module) {
    PointsTo::for_each_function(module, |_, function, view| number_values(function, view));
}

/// `points_to` is for going on to loads, with the module `alias`.
fn number_values(function: &mut Function, points_to: View) {
    // solution
    number(function, Some(points_to));
}

/// Reuses expressions and checks, and knows nothing of memory, branches or algebra.
pub fn run_plainly(module: &mut Module) {
    module.functions.iter_mut().for_each(|function| number(function, None));
}

fn number(function: &mut Function, points_to: Option<View>) {
    // end solution
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut replacements = Replacements::new(function);
    // hole: Walk the dominator tree with a `ScopedTable` from expressions to operands. Resolve
    // hole: each instruction's operands. If its `Expression` is in the table, drop it and note
    // hole: the replacement; otherwise enter it. Drop a check that is known to pass. In the
    // hole: end, apply the replacements, for the phis and terminators.
    let mut numbering = Numbering {
        algebra: Algebra::new(function),
        memory: points_to.map(|view| KnownMemory::new(function, &cfg, &dominators, view)),
        known: ScopedTable::new(),
        replacements: &mut replacements,
    };
    for visit in dominators.walk() {
        match visit {
            Visit::Enter(block) => numbering.enter(function, &cfg, block),
            Visit::Leave(_) => {
                numbering.known.leave_scope();
                numbering.memory.iter_mut().for_each(KnownMemory::leave);
            }
        }
    }
    replacements.apply(function);
    // end hole
}
// solution

struct Numbering<'a> {
    algebra: Algebra,
    /// `None` in the plain form of the pass.
    memory: Option<KnownMemory<'a>>,
    known: ScopedTable<Expression, Operand>,
    replacements: &'a mut Replacements,
}

impl Numbering<'_> {
    fn enter(&mut self, function: &mut Function, cfg: &Cfg, block: BlockId) {
        self.known.enter_scope();
        self.memory.iter_mut().for_each(|memory| memory.enter(block));
        let is_thorough = self.memory.is_some();
        if is_thorough
            && let [from] = *cfg.predecessors(block)
            && let Terminator::Branch { condition, if_true, if_false } = function[from].terminator
            && if_true != if_false
        {
            self.learn_outcome(function, condition, block == if_true);
        }
        let mut instructions = std::mem::take(&mut function[block].instructions);
        let mut phis = super::table::Table::default();
        instructions.retain_mut(|instruction| {
            let operation = &mut instruction.operation;
            operation
                .for_each_operand_mut(|operand| *operand = self.replacements.resolve(*operand));
            if is_thorough {
                self.algebra.simplify(operation);
            }
            if let Operation::Phi { to, incoming } = operation {
                let first = *phis.entry(incoming.clone()).or_insert(*to);
                if first != *to {
                    *operation = Operation::Copy { to: *to, value: first.into() };
                }
            }
            self.is_new(function, operation)
        });
        function[block].instructions = instructions;
        let terminator = &mut function[block].terminator;
        self.algebra.simplify_terminator(terminator, self.replacements);
        if let Terminator::Branch { condition, .. } = terminator {
            *condition = self.known.get(Expression::Value(*condition)).unwrap_or(*condition);
        }
    }

    /// Notes what follows from a branch on `condition` having gone one way.
    fn learn_outcome(&mut self, function: &Function, condition: Operand, outcome: bool) {
        if condition.register().is_none() {
            return;
        }
        self.known.insert(Expression::Value(condition), Operand::boolean(outcome));
        if let Some(Expression::Compare(relation, left, right)) = self.algebra.definition(condition)
        {
            self.known
                .insert(key(Expression::Compare(relation, left, right)), Operand::boolean(outcome));
            if let Some(opposite) = negated(relation, function.type_of(left)) {
                let opposite = Expression::Compare(opposite, left, right);
                self.known.insert(key(opposite), Operand::boolean(!outcome));
            }
        }
    }

    /// Whether the operation does anything that has not been done.
    fn is_new(&mut self, function: &Function, operation: &mut Operation) -> bool {
        if self.memory.as_mut().is_some_and(|memory| !memory.visit(function, operation)) {
            return false;
        }
        if let Operation::Check { condition, left, right, .. } = *operation {
            let (test, passes) =
                (key(Expression::Compare(condition, left, right)), Operand::boolean(true));
            let is_new = test.fold().or_else(|| self.known.get(test)) != Some(passes);
            if is_new {
                self.known.insert(test, passes);
            }
            return is_new;
        }
        let Some((to, expression)) = Expression::of(operation, &function.registers) else {
            return true;
        };
        let earlier = match expression {
            Expression::Value(value) => Some(value),
            _ => self.known.get(key(expression)),
        };
        match earlier {
            Some(value) => self.replacements.insert(to, value),
            None => self.known.insert(key(expression), to.into()),
        }
        earlier.is_none()
    }
}

/// One spelling for `a + b` and `b + a`, and for `a < b` and `b > a`.
fn key(expression: Expression) -> Expression {
    match expression {
        Expression::Binary(op, left @ Operand::Register(a), right @ Operand::Register(b))
            if b < a && commutes(op) =>
        {
            Expression::Binary(op, right, left)
        }
        Expression::Compare(
            condition,
            left @ Operand::Register(a),
            right @ Operand::Register(b),
        ) if b < a => {
            mirrored(condition).map_or(expression, |other| Expression::Compare(other, right, left))
        }
        _ => expression,
    }
}
// end solution
