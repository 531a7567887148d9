//! The order in which blocks are written, so that the usual path takes few jumps.
//!
//! It is reverse post-order, with each loop's blocks kept together and blocks
//! that trap at the end. A loop that would end in a bare jump is turned until a
//! test ends it, which saves one jump each time round.

use framework_ir::cfg::{Cfg, Dominators, LoopId, Loops};
use framework_ir::{BlockId, Function, Terminator};

use super::shortcuts::Shortcuts;

/// A block in its place.
pub struct Placed {
    pub block: BlockId,
    /// Whether an innermost loop starts here, which runs faster from an aligned address.
    pub starts_loop: bool,
}

/// What a loop, or the function outside all loops, is made of.
#[derive(Clone, Copy)]
enum Part {
    Block(BlockId),
    Loop(LoopId),
}

/// The blocks to write, the entry first.
pub fn arrange(function: &Function, cfg: &Cfg, shortcuts: &Shortcuts) -> Vec<Placed> {
    let loops = Loops::new(cfg, &Dominators::new(cfg));
    let mut bodies: Vec<Vec<Part>> = vec![Vec::new(); loops.ids().len()];
    let (mut outside, mut traps) = (Vec::new(), Vec::new());
    for &block in cfg.reverse_post_order().iter().filter(|&&block| shortcuts.is_written(block)) {
        let mut add = |owner: Option<LoopId>, part| match owner {
            Some(id) => bodies[id.index()].push(part),
            None => outside.push(part),
        };
        let innermost = loops.innermost(block);
        if let Some(id) = innermost.filter(|&id| loops.header(id) == block) {
            add(loops.parent(id), Part::Loop(id));
        }
        match function[block].terminator {
            Terminator::Trap(_) if block != BlockId::ENTRY => traps.push(Part::Block(block)),
            _ => add(innermost, Part::Block(block)),
        }
    }

    let mut order = Vec::with_capacity(function.blocks.len());
    let mut pending: Vec<Part> = outside.into_iter().chain(traps).rev().collect();
    let mut starts_loop = false;
    while let Some(part) = pending.pop() {
        match part {
            Part::Block(block) => {
                order.push(Placed { block, starts_loop: std::mem::take(&mut starts_loop) })
            }
            Part::Loop(id) => {
                let body = &mut bodies[id.index()];
                turn(body, id, &loops, shortcuts);
                pending.extend(body.iter().rev());
                starts_loop = loops.is_innermost(id);
            }
        }
    }
    order
}

fn turn(body: &mut [Part], id: LoopId, loops: &Loops, shortcuts: &Shortcuts) {
    let terminator = |part: &Part| match *part {
        Part::Block(block) => Some(shortcuts.terminator(block)),
        Part::Loop(_) => None,
    };
    let leaves = |part: &Part| {
        terminator(part).is_some_and(|it| it.successors().any(|to| !loops.contains(id, to)))
    };
    if body.last().and_then(terminator) == Some(Terminator::Jump(loops.header(id)))
        && let Some(test) = if leaves(&body[0]) { Some(0) } else { body.iter().rposition(leaves) }
    {
        body.rotate_left(test + 1);
    }
}
