//! The shape of a function's control flow: edges, dominators and loops.
//!
//! Each analysis is a snapshot, to be made again after a terminator changes. None
//! recurses, and each takes time nearly proportional to the number of blocks.
//!
//! ```
//! use framework_ir::cfg::{Cfg, Dominators, Loops};
//! use framework_ir::{BlockId, Function};
//!
//! let function = Function::new("f", &[], None);
//! let cfg = Cfg::new(&function);
//! let dominators = Dominators::new(&cfg);
//! let loops = Loops::new(&cfg, &dominators);
//! assert_eq!(loops.depth(BlockId::ENTRY), 0);
//! ```

mod dominators;
mod groups;
mod loops;

pub use dominators::{Dominators, Visit};
pub use groups::Groups;
pub use loops::{LoopId, Loops};

use crate::{BlockId, Function};

/// The edges between a function's blocks. A branch with one block as both targets is one edge.
#[derive(Clone, Debug)]
pub struct Cfg {
    successors: Groups<BlockId>,
    predecessors: Groups<BlockId>,
    /// The reachable blocks as a depth-first search finds them, each with the block it came from.
    search_tree: Vec<(BlockId, BlockId)>,
    reverse_post_order: Vec<BlockId>,
    reachable: Vec<bool>,
}

impl Cfg {
    /// The graph of a function whose terminators all name blocks that it has.
    pub fn new(function: &Function) -> Cfg {
        let count = function.blocks.len();
        let mut edges = Vec::with_capacity(2 * count);
        for from in function.block_ids() {
            edges.extend(function[from].terminator.successors().map(|to| (from, to)));
        }
        edges.dedup();
        let mut cfg = Cfg {
            successors: Groups::new(count, edges.iter().map(|&(from, to)| (from.index(), to))),
            predecessors: Groups::new(count, edges.iter().map(|&(from, to)| (to.index(), from))),
            search_tree: Vec::with_capacity(count),
            reverse_post_order: Vec::with_capacity(count),
            reachable: vec![false; count],
        };
        cfg.search();
        cfg
    }

    fn search(&mut self) {
        self.reachable[BlockId::ENTRY.index()] = true;
        self.search_tree.push((BlockId::ENTRY, BlockId::ENTRY));
        let mut path = vec![(BlockId::ENTRY, self.successors.of(BlockId::ENTRY.index()).iter())];
        while let Some((block, successors)) = path.last_mut() {
            // The last successor is searched first, so that the first comes first in the end.
            let Some(&next) = successors.next_back() else {
                self.reverse_post_order.push(*block);
                path.pop();
                continue;
            };
            if !std::mem::replace(&mut self.reachable[next.index()], true) {
                self.search_tree.push((next, *block));
                path.push((next, self.successors.of(next.index()).iter()));
            }
        }
        self.reverse_post_order.reverse();
    }

    /// How many blocks the function has, reachable or not.
    pub fn block_count(&self) -> usize {
        self.reachable.len()
    }

    /// The blocks that control may go to from `block`.
    #[inline]
    pub fn successors(&self, block: BlockId) -> &[BlockId] {
        self.successors.of(block.index())
    }

    /// The blocks that lead to `block`, unreachable ones too, in the order of their numbers.
    #[inline]
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        self.predecessors.of(block.index())
    }

    /// Whether a path leads from the entry to `block`.
    #[inline]
    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.reachable[block.index()]
    }

    /// The reachable blocks, each before its successors unless the edge closes a cycle.
    pub fn reverse_post_order(&self) -> &[BlockId] {
        &self.reverse_post_order
    }
}
