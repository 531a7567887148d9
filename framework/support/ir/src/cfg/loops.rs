//! Natural loops, and how they nest.
//!
//! An edge to a block that dominates its source is a back edge, and its target a
//! header. The loop is whatever reaches such an edge without passing the header.
//! Inner loops are found first and then stepped over whole, so each block is
//! visited once. A cycle with two ways in is not a natural loop.

use framework_syntax::index_type;

use super::{Cfg, Dominators, Groups};
use crate::BlockId;

index_type!(
    /// A loop of one function. Its number is below those of the loops inside it.
    LoopId
);

/// The natural loops of a function. Back edges to one header make one loop.
#[derive(Clone, Debug)]
pub struct Loops {
    loops: Vec<Loop>,
    innermost: Vec<Option<LoopId>>,
    blocks: Groups<BlockId>,
}

#[derive(Clone, Debug)]
struct Loop {
    header: BlockId,
    parent: Option<LoopId>,
    depth: u32,
    /// How many loops it holds, counting itself. They have the numbers from its own on.
    size: usize,
}

impl Loops {
    /// The loops of a graph.
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> Loops {
        let Nesting { enclosing, sizes } = Nesting::new(cfg, dominators);
        let mut loops = vec![
            Loop { header: BlockId::ENTRY, parent: None, depth: 0, size: 0 };
            sizes.iter().filter(|&&size| size > 0).count()
        ];
        let mut innermost: Vec<Option<LoopId>> = vec![None; cfg.block_count()];
        // The next free number inside each loop, and outside all.
        let (mut next_inside, mut next_outside) = (vec![0; loops.len()], 0);
        for &block in cfg.reverse_post_order() {
            let parent = enclosing[block.index()].and_then(|header| innermost[header.index()]);
            let size = sizes[block.index()];
            innermost[block.index()] = parent;
            if size > 0 {
                let next = parent.map_or(&mut next_outside, |id| &mut next_inside[id.index()]);
                let number = std::mem::replace(next, *next + size);
                let depth = parent.map_or(0, |id| loops[id.index()].depth) + 1;
                loops[number] = Loop { header: block, parent, depth, size };
                next_inside[number] = number + 1;
                innermost[block.index()] = Some(LoopId::new(number));
            }
        }
        let order = cfg.reverse_post_order().iter();
        let members = order.filter_map(|&block| Some((innermost[block.index()]?.index(), block)));
        Loops { blocks: Groups::new(loops.len(), members), loops, innermost }
    }

    /// Every loop, each before those inside it.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = LoopId> + ExactSizeIterator + use<> {
        (0..self.loops.len()).map(LoopId::new)
    }

    /// The smallest loop that holds `block`.
    #[inline]
    pub fn innermost(&self, block: BlockId) -> Option<LoopId> {
        self.innermost[block.index()]
    }

    /// How many loops hold `block`.
    pub fn depth(&self, block: BlockId) -> u32 {
        self.innermost(block).map_or(0, |id| self.loops[id.index()].depth)
    }

    /// The block through which the loop is entered.
    pub fn header(&self, id: LoopId) -> BlockId {
        self.loops[id.index()].header
    }

    /// The smallest other loop that holds this one.
    pub fn parent(&self, id: LoopId) -> Option<LoopId> {
        self.loops[id.index()].parent
    }

    /// Whether no other loop lies inside this one.
    pub fn is_innermost(&self, id: LoopId) -> bool {
        self.loops[id.index()].size == 1
    }

    /// Whether `block` is in the loop or in one inside it.
    #[inline]
    pub fn contains(&self, id: LoopId, block: BlockId) -> bool {
        self.innermost(block).is_some_and(|inner| self.nest(id).contains(&inner.index()))
    }

    /// The loop's own blocks in reverse post-order, header first, then those of its inner loops.
    pub fn blocks(&self, id: LoopId) -> &[BlockId] {
        self.blocks.of_range(self.nest(id))
    }

    /// The numbers of the loop and of those inside it.
    pub fn nest(&self, id: LoopId) -> std::ops::Range<usize> {
        id.index()..id.index() + self.loops[id.index()].size
    }
}

struct Nesting {
    /// For each block, the header of the smallest loop that holds it and that it does not head.
    enclosing: Vec<Option<BlockId>>,
    /// For each header, its loop's size, and 0 for other blocks.
    sizes: Vec<usize>,
}

impl Nesting {
    fn new(cfg: &Cfg, dominators: &Dominators) -> Nesting {
        let mut enclosing = vec![None; cfg.block_count()];
        let mut sizes = vec![0; cfg.block_count()];
        // A union-find forest, whose roots stand for the outermost loops found so far.
        let mut leader: Vec<BlockId> = (0..cfg.block_count()).map(BlockId::new).collect();
        let mut pending = Vec::new();
        for &header in cfg.reverse_post_order().iter().rev() {
            let latches = cfg.predecessors(header).iter().copied();
            pending.extend(latches.filter(|&from| dominators.dominates(header, from)));
            sizes[header.index()] = usize::from(!pending.is_empty());
            while let Some(mut block) = pending.pop() {
                while leader[block.index()] != block {
                    leader[block.index()] = leader[leader[block.index()].index()];
                    block = leader[block.index()];
                }
                if block != header && cfg.is_reachable(block) {
                    leader[block.index()] = header;
                    enclosing[block.index()] = Some(header);
                    sizes[header.index()] += sizes[block.index()];
                    pending.extend(cfg.predecessors(block));
                }
            }
        }
        Nesting { enclosing, sizes }
    }
}
