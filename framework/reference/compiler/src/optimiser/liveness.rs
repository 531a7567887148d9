//! Where one register of a function in SSA form is live.
//!
//! A search runs backward from the uses until it meets the definition. Block by block, that
//! would take quadratic time in a long function with many variables. So the search leaps over
//! regions: runs of blocks, such as a whole statement, that are entered only at their first
//! block and that lead on to the block after them. A register that is live after a region, and
//! is assigned before it, counts as live in all of it.

use std::ops::Range;

use framework_ir::BlockId;
use framework_ir::cfg::Cfg;

/// Searches for one register after another. It leaps furthest if the blocks are in the order
/// that [`order_blocks`](super::layout::order_blocks) gives.
pub struct Liveness<'a> {
    cfg: &'a Cfg,
    /// Entry `k` has, for each block, the start of the `2^k` regions in a row that end before it.
    leaps: Vec<Vec<Option<BlockId>>>,
    is_live_in: Vec<bool>,
    live_in: Vec<BlockId>,
    live_out: Vec<Range<usize>>,
}

impl<'a> Liveness<'a> {
    pub fn new(cfg: &'a Cfg) -> Liveness<'a> {
        let mut leap = Vec::with_capacity(cfg.block_count());
        for end in (0..cfg.block_count()).map(BlockId::new) {
            leap.push(region_before(cfg, &leap, end));
        }
        let mut leaps = Vec::new();
        while leap.iter().any(Option::is_some) {
            let twice = leap.iter().map(|start| leap[(*start)?.index()]).collect();
            leaps.push(std::mem::replace(&mut leap, twice));
        }
        let is_live_in = vec![false; cfg.block_count()];
        Liveness { cfg, leaps, is_live_in, live_in: Vec::new(), live_out: Vec::new() }
    }

    /// The runs of blocks at whose ends a register is live. The block `home` assigns it, and
    /// `readers` are the other blocks that read it.
    pub fn search(
        &mut self,
        home: BlockId,
        readers: impl Iterator<Item = BlockId>,
    ) -> &[Range<usize>] {
        self.live_in.drain(..).for_each(|block| self.is_live_in[block.index()] = false);
        self.live_out.clear();
        readers.for_each(|block| self.mark(block));
        let mut done = 0;
        while let Some(&block) = self.live_in.get(done) {
            done += 1;
            let start = self.furthest_leap(block, home);
            if start < block {
                self.live_out.push(start.index()..block.index());
                self.mark(start);
                continue;
            }
            for &from in self.cfg.predecessors(block) {
                self.live_out.push(from.index()..from.index() + 1);
                if from != home {
                    self.mark(from);
                }
            }
        }
        &self.live_out
    }

    /// The start of as many regions before `block` as lie after `home`.
    fn furthest_leap(&self, block: BlockId, home: BlockId) -> BlockId {
        let leap = |from: BlockId, leaps: &Vec<Option<BlockId>>| {
            leaps[from.index()].filter(|&start| start > home)
        };
        let usable = self.leaps.iter().take_while(|leaps| leap(block, leaps).is_some()).count();
        self.leaps[..usable].iter().rev().fold(block, |at, leaps| leap(at, leaps).unwrap_or(at))
    }

    fn mark(&mut self, block: BlockId) {
        if !std::mem::replace(&mut self.is_live_in[block.index()], true) {
            self.live_in.push(block);
        }
    }
}

/// The first block of the shortest region that ends just before `end`, if there is one.
/// `known` has the answers for the earlier blocks.
fn region_before(cfg: &Cfg, known: &[Option<BlockId>], end: BlockId) -> Option<BlockId> {
    // The region must reach back to every source of an edge into it, and to a successor of each
    // of its blocks. Otherwise it would take in the other arm of a branch.
    let (mut first, mut earliest_source, mut earliest_target) = (end, end, end);
    loop {
        let sources = cfg.predecessors(first);
        if *sources.last()? >= end {
            return None;
        }
        earliest_source = earliest_source.min(sources[0]);
        let inner_region = known.get(first.index()).copied().flatten();
        first = inner_region.unwrap_or_else(|| BlockId::new(first.index() - 1));
        if !cfg.successors(first).is_empty() {
            let onward = cfg.successors(first).iter().filter(|&&target| target <= end).max()?;
            earliest_target = earliest_target.min(*onward);
        }
        let is_header = cfg.predecessors(first).last().is_some_and(|&from| from >= first);
        if first <= earliest_source && !is_header {
            return (first <= earliest_target).then_some(first);
        }
    }
}
