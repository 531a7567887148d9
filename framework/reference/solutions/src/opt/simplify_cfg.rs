//! Simplification of the control-flow graph: fewer blocks, and fewer jumps between them.
//!
//! Front ends and other passes may leave branches on constants, empty blocks and chains
//! of blocks, because this pass follows them. Each step changes edges first and has
//! the phis mended afterwards. It also takes a function that has left SSA form.
//!
//! Source: the algorithm Clean in Cooper and Torczon, chapter 10.

use std::collections::BTreeMap;

use framework_ir::cfg::Cfg;
use framework_ir::{Block, BlockId, Function, Operand, Operation, Terminator};

use super::edit::{self, Replacements};
use super::expression::Expression;

/// Folds constant checks and branches, skips empty blocks and joins chains of blocks.
pub fn run(function: &mut Function) {
    function.blocks.iter_mut().for_each(fold_checks);
    function.blocks.iter_mut().for_each(fold_branch);
    skip_empty_blocks(function);
    edit::remove_unreachable_blocks(function);
    join_chains(function);
}

/// A branch that can go only one way is a jump.
pub fn fold_branch(block: &mut Block) {
    if let Terminator::Branch { condition, if_true, if_false } = block.terminator {
        if condition == Operand::boolean(false) {
            block.terminator = Terminator::Jump(if_false);
        } else if condition.register().is_none() || if_true == if_false {
            block.terminator = Terminator::Jump(if_true);
        }
    }
}

/// A check on constants either does nothing, or ends the block with a trap.
pub fn fold_checks(block: &mut Block) {
    let mut has_trapped = false;
    block.instructions.retain(|instruction| {
        if !has_trapped
            && let Operation::Check { condition, left, right, fault } = instruction.operation
            && let Some(outcome) = Expression::Compare(condition, left, right).fold()
        {
            if outcome == Operand::boolean(false) {
                has_trapped = true;
                block.terminator = Terminator::Trap(fault);
                block.terminator_origin = instruction.origin;
            }
            return false;
        }
        !has_trapped
    });
}

/// An edge to a block that only jumps can lead to where that jumps. In post-order, that
/// jump has itself been led on already, so a chain of any length takes one step an edge.
pub fn skip_empty_blocks(function: &mut Function) {
    // For each edge that skips something, the block that its target's phis list for it.
    let mut listed: BTreeMap<(BlockId, BlockId), BlockId> = BTreeMap::new();
    for &from in Cfg::new(function).reverse_post_order().iter().rev() {
        for empty in function[from].terminator.successors() {
            let Terminator::Jump(target) = function[empty].terminator else { continue };
            // A phi could not tell two edges from one block apart.
            let has_edge = function[from].terminator.successors().any(|other| other == target);
            let would_clash = has_edge && edit::phis(&function[target]).next().is_some();
            if function[empty].instructions.is_empty() && !would_clash {
                edit::redirect(function, from, empty, target);
                listed.insert((from, target), *listed.get(&(empty, target)).unwrap_or(&empty));
            }
        }
        fold_branch(&mut function[from]);
    }
    if !listed.is_empty() {
        edit::repair_phis(function, |from, to| *listed.get(&(from, to)).unwrap_or(&from));
    }
}

/// In a block with one way in, a phi has nothing to choose.
fn remove_lone_phis(function: &mut Function) {
    let mut replacements = Replacements::new(function);
    let mut changed = false;
    for block in &mut function.blocks {
        let mut count = 0;
        for (to, incoming) in edit::phis(block).take_while(|(_, incoming)| incoming.len() == 1) {
            replacements.insert(to, incoming[0].1);
            count += 1;
        }
        block.instructions.drain(..count);
        changed |= count > 0;
    }
    if changed {
        replacements.apply(function);
    }
}

/// A block that is the only way into the one that it jumps to takes that one in.
/// Every block must be reachable.
pub fn join_chains(function: &mut Function) {
    remove_lone_phis(function);
    let cfg = Cfg::new(function);
    // The last block that each has taken in, which the phis after it still list.
    let mut ends: Vec<BlockId> = function.block_ids().collect();
    let mut changed = false;
    for &id in cfg.reverse_post_order() {
        while let Terminator::Jump(next) = function[id].terminator
            && cfg.predecessors(next).len() == 1
        {
            let taken =
                std::mem::replace(&mut function[next], Block::new(Terminator::Return(None)));
            function[id].instructions.extend(taken.instructions);
            function[id].terminator = taken.terminator;
            function[id].terminator_origin = taken.terminator_origin;
            (ends[id.index()], changed) = (next, true);
        }
    }
    if changed {
        edit::repair_phis(function, |from, _| ends[from.index()]);
        edit::remove_unreachable_blocks(function);
    }
}
