//! Copying blocks, and mending the phis that the copies lead to.

use framework_ir::{BlockId, Function};
use framework_solutions::opt::edit;

use super::pruned_ssa;

/// Remembers which block each new block was copied or cut from.
pub struct Lineage(Vec<BlockId>);

impl Lineage {
    pub fn new(function: &Function) -> Lineage {
        Lineage(function.block_ids().collect())
    }

    /// Says that phis are to have, for the block `new`, the values that they had for `original`.
    pub fn record(&mut self, new: BlockId, original: BlockId) {
        self.0.extend((self.0.len()..=new.index()).map(BlockId::new));
        self.0[new.index()] = self.0[original.index()];
    }

    /// Copies `blocks` for the use of `entries`, which led to the first of them. An edge
    /// back to that one leads to the original. The copies assign the same registers.
    pub fn duplicate(
        &mut self,
        function: &mut Function,
        blocks: &[BlockId],
        entries: impl IntoIterator<Item = BlockId>,
    ) -> BlockId {
        let first = BlockId::new(function.blocks.len());
        for &original in blocks {
            let mut copy = function[original].clone();
            for target in copy.terminator.successors_mut() {
                if let Some(position) = blocks.iter().skip(1).position(|block| block == target) {
                    *target = BlockId::new(first.index() + 1 + position);
                }
            }
            self.record(function.add_block(copy), original);
        }
        entries.into_iter().for_each(|from| edit::redirect(function, from, blocks[0], first));
        first
    }

    /// Mends the phis, and puts the function into SSA form again.
    pub fn restore_ssa(self, function: &mut Function) {
        edit::repair_phis(function, |from, _| self.0[from.index()]);
        pruned_ssa::construct(function);
    }
}
