//! SSA construction for the passes that copy code: the model answer's, with fewer phis.
//!
//! A copied value is assigned in two places close together, yet its iterated frontier reaches
//! to the end of every statement around them. It cannot be live outside the blocks that the
//! two places' common dominator dominates, so the search for phis stops there.

use framework_ir::cfg::Dominators;
use framework_ir::{BlockId, Function, Register};
use framework_solutions::opt::frontiers::Frontiers;
use framework_solutions::opt::{dead_code, ssa};

/// Puts a function into SSA form, and leaves no phi that nothing reads.
pub fn construct(function: &mut Function) {
    ssa::construct_with(function, place_phis);
    dead_code::run(function);
}

fn place_phis(
    function: &Function,
    dominators: &Dominators,
    frontiers: &Frontiers,
) -> Vec<(BlockId, Register)> {
    let (mut phis, mut latest) = (Vec::new(), vec![None; function.blocks.len()]);
    for (register, mut pending) in ssa::global_names(function) {
        let top = pending.iter().fold(pending[0], |top, &block| {
            let mut above = std::iter::successors(Some(top), |&it| dominators.parent(it));
            above.find(|&it| dominators.dominates(it, block)).unwrap_or(BlockId::ENTRY)
        });
        while let Some(block) = pending.pop() {
            for &join in frontiers.of(block) {
                let is_below = join != top && dominators.dominates(top, join);
                if is_below && latest[join.index()].replace(register) != Some(register) {
                    phis.push((join, register));
                    pending.push(join);
                }
            }
        }
    }
    phis
}
