//! The order of a function's blocks, in which back ends write them.
//!
//! A block comes after all that lead to it, back edges apart. Of the blocks that could
//! come next, the one in the deepest loop wins, and then the one that was reached last.
//! So a loop's blocks stand together, and most blocks are followed by a successor.

use std::collections::BinaryHeap;

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{BlockId, Function, Terminator};
use framework_solutions::opt::edit;

pub fn order_blocks(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let mut waits_for = vec![0; function.blocks.len()];
    let mut is_passed = vec![false; function.blocks.len()];
    for &block in cfg.reverse_post_order() {
        waits_for[block.index()] =
            cfg.predecessors(block).iter().filter(|from| is_passed[from.index()]).count();
        is_passed[block.index()] = true;
    }
    let mut order = Vec::with_capacity(function.blocks.len());
    let mut ready = BinaryHeap::from([((true, 0), 0, true, BlockId::ENTRY)]);
    while let Some((.., block)) = ready.pop() {
        order.push(block);
        for (position, &next) in cfg.successors(block).iter().enumerate() {
            // The target of a back edge waits for nothing any more.
            let Some(rest) = waits_for[next.index()].checked_sub(1) else { continue };
            waits_for[next.index()] = rest;
            if rest == 0 {
                let is_header = loops.innermost(next).is_some_and(|id| loops.header(id) == next);
                let goes_on = !matches!(function[next].terminator, Terminator::Trap(_));
                let urgency = (goes_on, loops.depth(next) - u32::from(is_header));
                ready.push((urgency, order.len(), position == 0, next));
            }
        }
    }
    edit::reorder_blocks(function, &order);
}
