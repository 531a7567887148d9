//! The model answer's value numbering, with more to go on.
//!
//! Each instruction is first simplified by algebra, and a load of a known value becomes a
//! copy. A block that only one branch leads to knows how that branch's comparison came out.
//! All of it happens in one walk, since a reused load makes addresses equal, and equal
//! addresses let more loads be reused.

use framework_ir::cfg::{Cfg, Dominators, Visit};
use framework_ir::{BlockId, Function, Instruction, Module, Operand, Terminator};
use framework_solutions::opt::algebra::Algebra;
use framework_solutions::opt::expression::{Expression, negated};
use framework_solutions::opt::value_numbering::{Numbering, canonical};
use rustc_hash::FxBuildHasher;

use super::algebra;
use super::known_memory::KnownMemory;
use super::points_to::{PointsTo, View};

pub fn run(module: &mut Module) {
    PointsTo::for_each_function(module, |_, function, view| number_values(function, view));
}

fn number_values(function: &mut Function, points_to: View) {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut walk = Walk {
        numbering: Numbering::new(function),
        algebra: Algebra::new(function, algebra::simpler),
        memory: KnownMemory::new(function, &cfg, &dominators, points_to),
    };
    for visit in dominators.walk() {
        match visit {
            Visit::Enter(block) => walk.enter(function, &cfg, block),
            Visit::Leave(_) => {
                walk.numbering.leave_block();
                walk.memory.leave();
            }
        }
    }
    walk.numbering.numbers.apply(function);
}

struct Walk<'a> {
    numbering: Numbering<FxBuildHasher>,
    algebra: Algebra,
    memory: KnownMemory<'a>,
}

impl Walk<'_> {
    fn enter(&mut self, function: &mut Function, cfg: &Cfg, block: BlockId) {
        self.numbering.enter_block();
        self.memory.enter(block);
        if let [from] = *cfg.predecessors(block)
            && let Terminator::Branch { condition, if_true, if_false } = function[from].terminator
            && if_true != if_false
            && condition.register().is_some()
        {
            self.learn_outcome(condition, block == if_true);
        }
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.retain_mut(|Instruction { operation, .. }| {
            self.numbering.numbers.resolve_operands(operation);
            algebra::simplify(&mut self.algebra, operation);
            self.memory.visit(function, operation)
                && !self.numbering.is_redundant(operation, &function.registers)
        });
        function[block].instructions = instructions;
        let terminator = &mut function[block].terminator;
        if let Some(operand) = terminator.operand_mut() {
            *operand = self.numbering.numbers.resolve(*operand);
        }
        algebra::simplify_branch(&self.algebra, terminator);
        if let Terminator::Branch { condition, .. } = terminator {
            let outcome = self.numbering.available.get(Expression::Value(*condition));
            *condition = outcome.unwrap_or(*condition);
        }
    }

    /// Notes what follows from a branch on `condition` having gone one way.
    fn learn_outcome(&mut self, condition: Operand, outcome: bool) {
        let mut learn = |expression, truth| {
            self.numbering.available.insert(canonical(expression), Operand::boolean(truth));
        };
        learn(Expression::Value(condition), outcome);
        if let Some(test @ Expression::Compare(relation, left, right)) =
            self.algebra.definition(condition)
        {
            learn(test, outcome);
            if let Some(opposite) = negated(relation, self.algebra.type_of(left)) {
                learn(Expression::Compare(opposite, left, right), !outcome);
            }
        }
    }
}
