//! What the passes on loops share, beyond the model answer's [`LoopNest`].

use framework_ir::cfg::LoopId;
use framework_ir::{BlockId, Function, Module};
use framework_solutions::opt::loop_nest::LoopNest;

use super::alias::Aliases;
use super::points_to::PointsTo;

/// Lets `pass` change each function that has loops, knowing them and what aliases what.
pub fn for_each_nest(module: &mut Module, pass: impl Fn(&mut Function, LoopNest, &Aliases)) {
    // Preheaders come first, since they may need registers that the analysis must know.
    let mut nests = Vec::from_iter(module.functions.iter_mut().map(|f| nest_of(f).map(Box::new)));
    if nests.iter().all(Option::is_none) {
        return;
    }
    PointsTo::for_each_function(module, |id, function, points_to| {
        if let Some(nest) = nests[id.index()].take() {
            let aliases = Aliases::new(function, &nest.dominators, points_to);
            pass(function, *nest, &aliases);
        }
    });
}

/// The loops of a function. If every edge leads to a later block, there are none to look for.
pub fn nest_of(function: &mut Function) -> Option<LoopNest> {
    let goes_back = |id: BlockId| function[id].terminator.successors().any(|next| next <= id);
    function.block_ids().any(goes_back).then(|| LoopNest::new(function))?
}

/// Whether every iteration of the loop that is not the last passes `block`.
pub fn is_in_every_iteration(nest: &LoopNest, id: LoopId, block: BlockId) -> bool {
    let mut sources = nest.cfg.predecessors(nest.loops.header(id)).iter();
    sources.all(|&from| from == nest.preheader(id) || nest.dominators.dominates(block, from))
}
