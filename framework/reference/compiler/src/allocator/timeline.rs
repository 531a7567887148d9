//! Lays a function's reachable blocks on one line, in reverse post-order, and numbers its points.
//!
//! An instruction or terminator has three points: it reads its operands, then a
//! call destroys the caller-saved registers, then it writes its result. So an
//! operand that dies can share a home with the result, and only a value that is
//! live at the middle point has to survive a call. Parameters are written at point 0.

use framework_ir::cfg::Cfg;
use framework_ir::{BlockId, Function, Operation};

use super::segments::{Point, Segment};

/// The points of one instruction or terminator.
#[derive(Clone, Copy)]
pub struct Step {
    pub read: Point,
    pub write: Point,
}

/// Where the blocks and calls of a function stand.
pub struct Timeline {
    blocks: Vec<Segment>,
    /// The middle point of each call, in order.
    calls: Vec<Point>,
}

impl Timeline {
    pub fn new(function: &Function, cfg: &Cfg) -> Timeline {
        let mut blocks = vec![Segment { start: 0, end: 0 }; function.blocks.len()];
        let mut calls = Vec::new();
        let mut start = 0;
        for &block in cfg.reverse_post_order() {
            // One point before the first instruction stands for entering the block.
            let mut next = start + 1;
            for instruction in &function[block].instructions {
                if matches!(instruction.operation, Operation::Call { .. }) {
                    calls.push(next + 1);
                }
                next += 3;
            }
            blocks[block.index()] = Segment { start, end: next + 3 };
            start = next + 3;
        }
        Timeline { blocks, calls }
    }

    /// All points of a reachable block.
    pub fn block(&self, block: BlockId) -> Segment {
        self.blocks[block.index()]
    }

    /// The points of the instruction at `position` in a block. The terminator comes last.
    pub fn step(&self, block: BlockId, position: usize) -> Step {
        let read = self.block(block).start + 1 + 3 * position as Point;
        Step { read, write: read + 2 }
    }

    /// Whether a value that is live on `segment` has to survive a call.
    pub fn crosses_call(&self, segment: Segment) -> bool {
        let first = self.calls.partition_point(|&call| call < segment.start);
        self.calls.get(first).is_some_and(|&call| call < segment.end)
    }
}
