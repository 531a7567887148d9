//! Dominance frontiers: the blocks where what a block assigns meets what other paths bring.
//!
//! The frontier DF(X) holds each block Y such that X dominates a predecessor of Y, but does
//! not strictly dominate Y. The iterated frontier DF+ of a set of blocks is their frontiers,
//! the frontiers of those, and so on.
//!
//! Source: Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently Computing Static Single
//! Assignment Form and the Control Dependence Graph" (1991).

use std::collections::BTreeSet;

use framework_ir::BlockId;
use framework_ir::cfg::{Cfg, Dominators};

/// The dominance frontier of each block, by the block's index.
pub struct Frontiers(Vec<Vec<BlockId>>);

impl Frontiers {
    /// Works out the frontier of each reachable block.
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> Frontiers {
        // hole: Compute each block's dominance frontier. Go up the dominator tree, children
        // hole: first. DF(X) holds the successors of X and the members of its children's
        // hole: frontiers, but not those whose immediate dominator is X.
        let mut frontiers = vec![Vec::new(); cfg.block_count()];
        for &x in dominators.pre_order().iter().rev() {
            let local = cfg.successors(x).iter();
            let up = dominators.children(x).iter().flat_map(|z| &frontiers[z.index()]);
            let mut frontier: Vec<BlockId> =
                local.chain(up).copied().filter(|&y| dominators.parent(y) != Some(x)).collect();
            frontier.sort_unstable();
            frontier.dedup();
            frontiers[x.index()] = frontier;
        }
        Frontiers(frontiers)
        // end hole
    }

    /// DF of one block.
    #[inline]
    pub fn of(&self, block: BlockId) -> &[BlockId] {
        &self.0[block.index()]
    }

    /// DF+ of `blocks`: where a register needs a phi if these blocks assign it.
    pub fn iterated(&self, blocks: &[BlockId]) -> BTreeSet<BlockId> {
        // hole: Compute the iterated frontier with a work list. A phi is an assignment too,
        // hole: so each block that is newly found goes on the list.
        let mut found = BTreeSet::new();
        let mut work_list = blocks.to_vec();
        while let Some(x) = work_list.pop() {
            for &y in self.of(x) {
                if found.insert(y) {
                    work_list.push(y);
                }
            }
        }
        found
        // end hole
    }
}
