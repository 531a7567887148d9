//! Phis as the edges see them: each edge into a block sets each of the block's phis.

use framework_ir::cfg::Groups;
use framework_ir::{BlockId, Function, Operand, Register};
use framework_solutions::opt::edit;

/// What one phi does on one edge: on the way to `target`, `to` becomes `value`.
#[derive(Clone, Copy)]
pub struct Arm {
    pub target: BlockId,
    pub to: Register,
    pub value: Operand,
}

/// The arms of all phis, by the block that their edge leaves.
pub fn arms_by_source(function: &Function) -> Groups<Arm> {
    let mut arms = Vec::new();
    for target in function.block_ids() {
        for (to, incoming) in edit::phis(&function[target]) {
            let arm =
                |&(from, value): &(BlockId, Operand)| (from.index(), Arm { target, to, value });
            arms.extend(incoming.iter().map(arm));
        }
    }
    Groups::new(function.blocks.len(), arms.iter().copied())
}
