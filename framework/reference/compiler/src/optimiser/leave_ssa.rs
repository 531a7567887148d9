//! The model answer's SSA destruction, after coalescing has made most copies needless.
//!
//! The copies of an edge that leaves a branch need no block of their own if the branch's other
//! way does not mind them. That saves a jump at the bottom of a loop.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{Block, Function, Instruction, Operand, Operation};
use framework_solutions::opt::edit;
use framework_solutions::opt::leave_ssa::{Move, copy_on_edge, in_safe_order, take_phis};

use super::arms::arms_by_source;
use super::coalesce::Sharing;
use super::{layout, simplify_cfg};

/// More copies than this are not worth making on the way out of a loop too.
const MOST_MOVES_BEFORE_A_BRANCH: usize = 8;

pub fn run(function: &mut Function) {
    if function.blocks.iter().any(|block| edit::phis(block).next().is_some()) {
        layout::order_blocks(function);
        replace_phis(function);
    }
    simplify_cfg::run(function);
    layout::order_blocks(function);
    edit::compact_registers(function);
}

fn replace_phis(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let mut sharing = Sharing::new(function, &cfg, &loops, &arms_by_source(function));
    function.parameters.iter_mut().for_each(|parameter| *parameter = sharing.leader(*parameter));
    for block in &mut function.blocks {
        edit::renumber_registers(block, |register| sharing.leader(register));
    }
    let arms = arms_by_source(function);
    for ((from, target), moves) in take_phis(function) {
        let other = cfg.successors(from).iter().copied().find(|&other| other != target);
        let is_harmless_on_the_way_to = |other| {
            let mut arms = arms.of(from.index()).iter().filter(|arm| arm.target == other);
            let is_assigned = |value: Operand| moves.iter().any(|&(to, _)| value == to.into());
            !moves.iter().any(|&(to, _)| sharing.may_be_live(to, other))
                && !arms.any(|arm| is_assigned(arm.value))
        };
        if let Some(other) = other
            && loops.depth(target) > loops.depth(other)
            && moves.len() <= MOST_MOVES_BEFORE_A_BRANCH
            && is_harmless_on_the_way_to(other)
            && let Some(position) = place_before_branch(&function[from], &moves)
        {
            let origin = function[from].terminator_origin;
            let copies = in_safe_order(function, &moves).into_iter();
            let copies = copies.map(|operation| Instruction { operation, origin });
            function[from].instructions.splice(position..position, copies);
        } else {
            copy_on_edge(function, (from, target), &moves);
        }
    }
}

/// Where in a block that branches the moves can go. They do not come between a comparison
/// and its branch if that can be helped, since back ends make one instruction of the two.
fn place_before_branch(block: &Block, moves: &[Move]) -> Option<usize> {
    let is_assigned = |operand: Operand| moves.iter().any(|&(to, _)| operand == to.into());
    let condition = block.terminator.operand().filter(|&condition| !is_assigned(condition))?;
    match block.instructions.last().map(|last| &last.operation) {
        Some(&Operation::Compare { to, left, right, .. }) if condition == to.into() => {
            let is_read = moves.iter().any(|&(_, value)| value == condition);
            (!is_read && !is_assigned(left) && !is_assigned(right))
                .then(|| block.instructions.len() - 1)
        }
        _ => Some(block.instructions.len()),
    }
}
