//! Where one register is live: the blocks from whose start a path reaches a use of it
//! without passing an assignment.
//!
//! A search runs backward from the uses. Doing so for every register of a long function
//! would take quadratic time, so it gives up on a register that lives long.

use framework_ir::BlockId;
use framework_ir::cfg::Cfg;

/// Searches for one register after another.
pub struct Liveness<'a> {
    cfg: &'a Cfg,
    /// How many edges one search may follow.
    patience: usize,
    is_live: Vec<bool>,
    live: Vec<BlockId>,
}

impl<'a> Liveness<'a> {
    /// Prepares for so many `searches`. The fewer there are, the further each may go.
    pub fn new(cfg: &'a Cfg, searches: usize) -> Liveness<'a> {
        let patience = 48 + 100_000 / searches.max(1);
        Liveness { cfg, patience, is_live: vec![false; cfg.block_count()], live: Vec::new() }
    }

    /// The blocks on entry to which the register is live, unless they are too many.
    /// `readers` read it before they assign it.
    pub fn search(
        &mut self,
        readers: impl Iterator<Item = BlockId>,
        assigns: impl Fn(BlockId) -> bool,
    ) -> Option<&[BlockId]> {
        self.live.drain(..).for_each(|block| self.is_live[block.index()] = false);
        readers.for_each(|block| self.mark(block));
        let (mut done, mut patience) = (0, self.patience + 4 * self.live.len());
        while let Some(&block) = self.live.get(done) {
            done += 1;
            let predecessors = self.cfg.predecessors(block);
            patience = patience.checked_sub(predecessors.len())?;
            predecessors.iter().filter(|&&from| !assigns(from)).for_each(|&from| self.mark(from));
        }
        Some(&self.live)
    }

    /// Whether the last search, if it finished, found the register live on entry to `block`.
    pub fn is_live(&self, block: BlockId) -> bool {
        self.is_live[block.index()]
    }

    fn mark(&mut self, block: BlockId) {
        if !std::mem::replace(&mut self.is_live[block.index()], true) {
            self.live.push(block);
        }
    }
}
