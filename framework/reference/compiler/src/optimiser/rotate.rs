//! Loop rotation: `while c do body` becomes `if c then repeat body until not c`.
//!
//! The header is copied for the way in. The original is then reached only from the end of
//! the body, so each iteration ends in one branch, where it had a jump and a branch.

use framework_ir::Function;
use framework_ir::cfg::LoopId;
use framework_solutions::opt::edit;
use framework_solutions::opt::loop_nest::LoopNest;

use super::lineage::Lineage;
use super::loops::nest_of;

const LARGEST_TEST: usize = 16;

pub fn run(function: &mut Function) {
    let Some(nest) = nest_of(function) else { return };
    let mut chosen = nest.inside_out();
    chosen.retain(|&id| tests_at_the_top(function, &nest, id));
    if chosen.is_empty() {
        return;
    }
    let mut lineage = Lineage::new(function);
    for id in chosen {
        lineage.duplicate(function, &[nest.loops.header(id)], [nest.preheader(id)]);
    }
    lineage.restore_ssa(function);
}

fn tests_at_the_top(function: &Function, nest: &LoopNest, id: LoopId) -> bool {
    let header = nest.loops.header(id);
    let can_leave =
        |block| nest.cfg.successors(block).iter().any(|&to| !nest.loops.contains(id, to));
    let mut latches =
        nest.cfg.predecessors(header).iter().filter(|&&from| from != nest.preheader(id));
    let test_size = function[header].instructions.len() - edit::phis(&function[header]).count();
    test_size <= LARGEST_TEST && can_leave(header) && !latches.all(|&latch| can_leave(latch))
}
