//! Jump threading: a path on which a branch's outcome is known is led past the branch.
//!
//! If a small block branches on one of its phis, or on a comparison of one with a constant,
//! then each edge that brings a constant decides the branch. Those edges get a copy of the
//! block that ends in a jump. Such blocks follow an inlined function that returns true or
//! false, and an operation that gives one type tag or another.

use framework_ir::cfg::{Cfg, Dominators};
use framework_ir::{Block, BlockId, Function, Operand, Terminator};
use framework_solutions::opt::edit;
use framework_solutions::opt::expression::Expression;

use super::lineage::Lineage;

const LARGEST_BLOCK: usize = 16;

pub fn run(function: &mut Function) {
    let mut decided: Vec<_> = function.block_ids().map(|id| (id, outcomes(function, id))).collect();
    decided.retain(|(_, outcomes)| !outcomes.is_empty());
    if decided.is_empty() {
        return;
    }
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut lineage = Lineage::new(function);
    for (id, outcomes) in decided {
        // A copy of a header would give its loop a second way in.
        if cfg.predecessors(id).iter().any(|&from| dominators.dominates(id, from)) {
            continue;
        }
        let targets = function[id].terminator.successors();
        for (target, wanted) in targets.zip([true, false]) {
            let entries = outcomes.iter().filter(|(_, outcome)| *outcome == wanted);
            if entries.clone().next().is_some() {
                let copy = lineage.duplicate(function, &[id], entries.map(|&(from, _)| from));
                function[copy].terminator = Terminator::Jump(target);
            }
        }
    }
    lineage.restore_ssa(function);
}

/// The predecessors that decide the block's branch, each with the way that it goes.
fn outcomes(function: &Function, id: BlockId) -> Vec<(BlockId, bool)> {
    let block: &Block = &function[id];
    let (Terminator::Branch { condition, .. }, true) =
        (block.terminator, block.instructions.len() <= LARGEST_BLOCK)
    else {
        return Vec::new();
    };
    let test = (block.instructions.iter())
        .filter_map(|instruction| Expression::of(&instruction.operation, &function.registers))
        .find(|&(to, _)| condition == to.into())
        .map_or(Expression::Value(condition), |(_, test)| test);
    let mut outcomes = Vec::new();
    for (to, incoming) in edit::phis(block) {
        if test.map(|operand| if operand == to.into() { Operand::NULL } else { operand }) != test {
            outcomes.extend(incoming.iter().filter_map(|&(from, value)| {
                let on_edge =
                    test.map(|operand| if operand == to.into() { value } else { operand });
                Some((from, on_edge.fold()? != Operand::boolean(false)))
            }));
        }
    }
    outcomes
}
