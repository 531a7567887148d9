//! Simplification of the control-flow graph: fewer blocks, and fewer jumps between them.
//!
//! Front ends and other passes may leave branches on constants, empty blocks and chains
//! of blocks, because this pass follows them. Each step changes edges first and has
//! the phis mended afterwards. It also takes a function that has left SSA form.

use framework_ir::cfg::Cfg;
use framework_ir::{
    Block, BlockId, Condition, Function, Instruction, Operand, Operation, Terminator,
};

use super::edit::{self, Replacements};
use super::expression::Expression;
use super::table::Table;

pub fn run(function: &mut Function) {
    function.blocks.iter_mut().for_each(settle_checks);
    function.blocks.iter_mut().for_each(settle_branch);
    skip_empty_blocks(function);
    turn_traps_into_checks(function);
    edit::remove_unreachable_blocks(function);
    return_early(function);
    remove_lone_phis(function);
    join_chains(function);
    edit::remove_unreachable_blocks(function);
}

/// A branch that can go only one way is a jump.
pub fn settle_branch(block: &mut Block) {
    if let Terminator::Branch { condition, if_true, if_false } = block.terminator {
        if condition == Operand::boolean(false) {
            block.terminator = Terminator::Jump(if_false);
        } else if condition.register().is_none() || if_true == if_false {
            block.terminator = Terminator::Jump(if_true);
        }
    }
}

/// A check on constants either does nothing, or ends the block with a trap.
fn settle_checks(block: &mut Block) {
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
fn skip_empty_blocks(function: &mut Function) {
    // For each edge that skips something, the block that its target's phis list for it.
    let mut listed: Table<(BlockId, BlockId), BlockId> = Table::default();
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
        settle_branch(&mut function[from]);
    }
    if !listed.is_empty() {
        edit::repair_phis(function, |from, to| *listed.get(&(from, to)).unwrap_or(&from));
    }
}

/// A branch to a block that only traps is a check, which does not end its block.
fn turn_traps_into_checks(function: &mut Function) {
    for id in function.block_ids() {
        let Terminator::Branch { condition: left, if_true, if_false } = function[id].terminator
        else {
            continue;
        };
        let ways =
            [(if_false, if_true, Condition::NotEqual), (if_true, if_false, Condition::Equal)];
        for (failure, success, condition) in ways {
            if let Terminator::Trap(fault) = function[failure].terminator
                && function[failure].instructions.is_empty()
            {
                let right = Operand::boolean(false);
                let operation = Operation::Check { condition, left, right, fault };
                let origin = function[failure].terminator_origin;
                function[id].instructions.push(Instruction { operation, origin });
                function[id].terminator = Terminator::Jump(success);
                break;
            }
        }
    }
}

/// A jump to a block that only returns is a return.
fn return_early(function: &mut Function) {
    let arms = edit::arms_by_source(function);
    let mut changed = false;
    for id in function.block_ids() {
        let Terminator::Jump(target) = function[id].terminator else { continue };
        let Terminator::Return(result) = function[target].terminator else { continue };
        let last = function[target].instructions.last();
        if last.is_none_or(|last| matches!(last.operation, Operation::Phi { .. })) {
            let arm = arms.of(id.index()).iter().find(|arm| Some(arm.to.into()) == result);
            function[id].terminator = Terminator::Return(arm.map(|arm| arm.value).or(result));
            changed = true;
        }
    }
    if changed {
        edit::remove_unreachable_blocks(function);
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
fn join_chains(function: &mut Function) {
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
    }
}
