//! The dominator tree: `a` dominates `b` if every path from the entry to `b` passes `a`.
//!
//! Lengauer and Tarjan's algorithm finds it. Numbering the tree in pre-order then
//! makes each subtree a range of numbers, so that a question takes constant time.

use std::ops::Range;

use super::{Cfg, Groups};
use crate::BlockId;

/// The dominator tree of a function's reachable blocks.
#[derive(Clone, Debug)]
pub struct Dominators {
    parents: Vec<Option<BlockId>>,
    children: Groups<BlockId>,
    subtrees: Vec<Range<u32>>,
    pre_order: Vec<BlockId>,
}

/// One step of [`Dominators::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// The blocks that this one dominates come next.
    Enter(BlockId),
    /// The blocks that this one dominates are done.
    Leave(BlockId),
}

impl Dominators {
    /// The tree of a graph.
    pub fn new(cfg: &Cfg) -> Dominators {
        let parents = immediate_dominators(cfg);
        let order = cfg.reverse_post_order();
        let edges =
            order.iter().filter_map(|&block| Some((parents[block.index()]?.index(), block)));
        let children = Groups::new(cfg.block_count(), edges);

        let mut sizes = vec![1; cfg.block_count()];
        for block in order.iter().rev() {
            if let Some(parent) = parents[block.index()] {
                sizes[parent.index()] += sizes[block.index()];
            }
        }
        let mut subtrees = vec![0..0; cfg.block_count()];
        let mut pre_order = vec![BlockId::ENTRY; order.len()];
        subtrees[BlockId::ENTRY.index()] = 0..order.len() as u32;
        for block in order {
            let mut next = subtrees[block.index()].start + 1;
            for &child in children.of(block.index()) {
                pre_order[next as usize] = child;
                subtrees[child.index()] = next..next + sizes[child.index()];
                next += sizes[child.index()];
            }
        }
        Dominators { parents, children, subtrees, pre_order }
    }

    /// The immediate dominator. The entry and unreachable blocks have none.
    #[inline]
    pub fn parent(&self, block: BlockId) -> Option<BlockId> {
        self.parents[block.index()]
    }

    /// The blocks whose immediate dominator is `block`, in reverse post-order.
    pub fn children(&self, block: BlockId) -> &[BlockId] {
        self.children.of(block.index())
    }

    /// Whether both are reachable and every path to `block` passes `dominator`.
    /// A block dominates itself.
    #[inline]
    pub fn dominates(&self, dominator: BlockId, block: BlockId) -> bool {
        let inner = self.subtree(block);
        !inner.is_empty() && self.subtree(dominator).contains(&inner.start)
    }

    /// The reachable blocks, each directly followed by those that it dominates.
    pub fn pre_order(&self) -> &[BlockId] {
        &self.pre_order
    }

    /// Where `block` and the blocks that it dominates stand in [`pre_order`](Self::pre_order).
    #[inline]
    pub fn subtree(&self, block: BlockId) -> Range<u32> {
        self.subtrees[block.index()].clone()
    }

    /// Walks the tree as a recursive function would, but on any depth of tree.
    pub fn walk(&self) -> impl Iterator<Item = Visit> {
        let mut pending = vec![Visit::Enter(BlockId::ENTRY)];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(block) = visit {
                pending.push(Visit::Leave(block));
                pending.extend(self.children(block).iter().rev().copied().map(Visit::Enter));
            }
            Some(visit)
        })
    }
}

/// Blocks go by their depth-first numbers here. A block's semidominator is the earliest block
/// with a path to it through later blocks only.
fn immediate_dominators(cfg: &Cfg) -> Vec<Option<BlockId>> {
    let tree = &cfg.search_tree;
    let mut numbers = vec![0; cfg.block_count()];
    for (number, (block, _)) in tree.iter().enumerate() {
        numbers[block.index()] = number;
    }
    let mut forest = Forest {
        semidominator: (0..tree.len()).collect(),
        ancestor: vec![None; tree.len()],
        best: (0..tree.len()).collect(),
        path: Vec::new(),
    };
    // The blocks that wait for their semidominator's turn, as linked lists.
    let (mut first_waiting, mut next_waiting) = (vec![None; tree.len()], vec![None; tree.len()]);
    let mut dominator = vec![0; tree.len()];
    for (number, &(block, parent)) in tree.iter().enumerate().skip(1).rev() {
        let parent = numbers[parent.index()];
        let mut semidominator = parent;
        for &from in cfg.predecessors(block).iter().filter(|&&from| cfg.is_reachable(from)) {
            let best = forest.best_above(numbers[from.index()]);
            semidominator = semidominator.min(forest.semidominator[best]);
        }
        forest.semidominator[number] = semidominator;
        forest.ancestor[number] = Some(parent);
        next_waiting[number] = first_waiting[semidominator].replace(number);
        while let Some(waiting) = first_waiting[parent] {
            first_waiting[parent] = next_waiting[waiting];
            let best = forest.best_above(waiting);
            dominator[waiting] = if forest.semidominator[best] < parent { best } else { parent };
        }
    }
    let mut parents = vec![None; cfg.block_count()];
    for number in 1..tree.len() {
        if dominator[number] != forest.semidominator[number] {
            dominator[number] = dominator[dominator[number]];
        }
        parents[tree[number].0.index()] = Some(tree[dominator[number]].0);
    }
    parents
}

/// The part of the search tree that is done, with paths compressed as they are climbed.
struct Forest {
    semidominator: Vec<usize>,
    ancestor: Vec<Option<usize>>,
    best: Vec<usize>,
    path: Vec<(usize, usize)>,
}

impl Forest {
    /// The block with the earliest semidominator from `start` up to, but without, its root.
    fn best_above(&mut self, start: usize) -> usize {
        let mut node = start;
        while let Some(above) = self.ancestor[node].filter(|&above| self.ancestor[above].is_some())
        {
            self.path.push((node, above));
            node = above;
        }
        while let Some((node, above)) = self.path.pop() {
            if self.semidominator[self.best[above]] < self.semidominator[self.best[node]] {
                self.best[node] = self.best[above];
            }
            self.ancestor[node] = self.ancestor[above];
        }
        self.best[start]
    }
}
