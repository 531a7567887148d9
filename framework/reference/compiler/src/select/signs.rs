//! Finds the `i32` indices that cannot be negative. Since they are kept
//! zero-extended, those go into an address as they are.
//!
//! A forward data-flow problem over two kinds of fact. A counter that starts at
//! 0 and grows by 1 stays non-negative if it is never the maximum when it grows,
//! which the loop's test shows. A block starts with the facts that all its
//! predecessors give it. These only shrink and are few, so the work is linear.

use std::collections::BTreeSet;

use framework_ir::cfg::Cfg;
use framework_ir::{
    BinaryOp, Block, BlockId, Condition, Function, Operand, Operation, Register, Terminator, Type,
};

/// Older facts are forgotten, to keep this many.
const MOST_FACTS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Bound {
    NotNegative,
    BelowMaximum,
}

/// What is known at one point, the latest fact last.
#[derive(Clone, Default)]
pub struct Facts(Vec<(Register, Bound)>);

/// The facts at the start of each block.
pub struct Signs {
    /// The registers that are indices, or are copied or added into one.
    matters: Vec<bool>,
    starts: Vec<Option<Facts>>,
}

impl Signs {
    pub fn new(function: &Function, cfg: &Cfg) -> Signs {
        let starts = vec![None; function.blocks.len()];
        let mut signs = Signs { matters: indices(function, cfg), starts };
        let mut pending = BTreeSet::from([BlockId::ENTRY]);
        while let Some(id) = pending.pop_first() {
            let block = &function[id];
            let mut facts = signs.at_start(id);
            block.instructions.iter().for_each(|it| signs.step(&mut facts, &it.operation));
            for &target in cfg.successors(id) {
                let mut given = facts.clone();
                if let Some((condition, left, right)) = test_towards(block, target) {
                    signs.assume(&mut given, condition, left, right);
                }
                let start = &mut signs.starts[target.index()];
                let before = start.as_ref().map(|known| known.0.len());
                let known = start.get_or_insert_with(|| given.clone());
                known.0.retain(|fact| given.0.contains(fact));
                if before != Some(known.0.len()) {
                    pending.insert(target);
                }
            }
        }
        signs
    }

    pub fn at_start(&self, block: BlockId) -> Facts {
        self.starts[block.index()].clone().unwrap_or_default()
    }

    /// Moves `facts` from before an operation to after it.
    pub fn step(&self, facts: &mut Facts, operation: &Operation) {
        use Bound::{BelowMaximum, NotNegative};
        if let Operation::Check { condition, left, right, .. } = *operation {
            return self.assume(facts, condition, left, right);
        }
        let Some(to) = operation.destination().filter(|to| self.matters[to.index()]) else {
            return;
        };
        let (not_negative, below_maximum) = match *operation {
            Operation::Copy { value, .. } => {
                (facts.has(value, NotNegative), facts.has(value, BelowMaximum))
            }
            Operation::Binary {
                op: BinaryOp::Add, left, right: Operand::Constant(_, 1), ..
            } => (facts.has(left, NotNegative) && facts.has(left, BelowMaximum), false),
            Operation::Binary { op: BinaryOp::And, right, .. } => {
                (facts.has(right, NotNegative), false)
            }
            _ => (false, false),
        };
        facts.0.retain(|&(register, _)| register != to);
        self.learn(facts, to.into(), NotNegative, not_negative);
        self.learn(facts, to.into(), BelowMaximum, below_maximum);
    }

    /// Adds what follows from `left condition right`.
    fn assume(&self, facts: &mut Facts, condition: Condition, left: Operand, right: Operand) {
        let (small, large, is_strict) = match condition {
            Condition::Less => (left, right, true),
            Condition::LessOrEqual => (left, right, false),
            Condition::Greater => (right, left, true),
            Condition::GreaterOrEqual => (right, left, false),
            Condition::Below if facts.has(right, Bound::NotNegative) => {
                self.learn(facts, left, Bound::NotNegative, true);
                (left, right, true)
            }
            Condition::Below | Condition::Equal | Condition::NotEqual => return,
        };
        self.learn(facts, large, Bound::NotNegative, facts.has(small, Bound::NotNegative));
        self.learn(
            facts,
            small,
            Bound::BelowMaximum,
            is_strict || facts.has(large, Bound::BelowMaximum),
        );
    }

    fn learn(&self, facts: &mut Facts, operand: Operand, bound: Bound, holds: bool) {
        if let Operand::Register(register) = operand
            && holds
            && self.matters[register.index()]
            && !facts.has(operand, bound)
        {
            if facts.0.len() == MOST_FACTS {
                facts.0.remove(0);
            }
            facts.0.push((register, bound));
        }
    }
}

impl Facts {
    pub fn is_not_negative(&self, operand: Operand) -> bool {
        self.has(operand, Bound::NotNegative)
    }

    fn has(&self, operand: Operand, bound: Bound) -> bool {
        match (operand, bound) {
            (Operand::Register(register), _) => self.0.contains(&(register, bound)),
            (Operand::Constant(_, value), Bound::NotNegative) => value >= 0,
            (Operand::Constant(_, value), Bound::BelowMaximum) => value < i32::MAX.into(),
            (Operand::Global(_) | Operand::Slot(_), _) => false,
        }
    }
}

/// For each register, whether it is an `i32` that is an index or leads to one further down.
fn indices(function: &Function, cfg: &Cfg) -> Vec<bool> {
    let mut matters = vec![false; function.registers.len()];
    let instructions =
        cfg.reverse_post_order().iter().flat_map(|&block| &function[block].instructions);
    for instruction in instructions.rev() {
        let source = match instruction.operation {
            Operation::Element { index, .. } => index,
            Operation::Copy { to, value }
            | Operation::Binary { to, op: BinaryOp::Add, left: value, .. }
                if matters[to.index()] =>
            {
                value
            }
            _ => continue,
        };
        if let Operand::Register(register) = source {
            matters[register.index()] = function.type_of(register) == Type::I32;
        }
    }
    matters
}

/// The order of two integers that a block's last comparison shows, if it then goes to `target`.
fn test_towards(block: &Block, target: BlockId) -> Option<(Condition, Operand, Operand)> {
    let Terminator::Branch { condition: tested, if_true, if_false } = block.terminator else {
        return None;
    };
    let Operation::Compare { to, condition, left, right } = block.instructions.last()?.operation
    else {
        return None;
    };
    let condition = match condition {
        _ if tested != to.into() || if_true == if_false => return None,
        _ if target == if_true => condition,
        Condition::Less => Condition::GreaterOrEqual,
        Condition::LessOrEqual => Condition::Greater,
        Condition::Greater => Condition::LessOrEqual,
        Condition::GreaterOrEqual => Condition::Less,
        Condition::Below | Condition::Equal | Condition::NotEqual => return None,
    };
    Some((condition, left, right))
}
