//! The register allocator of `-O1`: from a function without phis to a home for each of its
//! registers. It allocates by priority, after Chow and Hennessy, but splits no live range.
//!
//! The function's instructions are laid on one line, and each register gets the
//! segments of that line on which it is live. Registers that are copied to each
//! other are bundled if their segments do not overlap. Bundles then choose a
//! machine register that is free on all their segments, the most profitable
//! first. Those that find none live on the stack.
//!
//! The model answer of the `regalloc` stage colours an interference graph instead. That graph
//! can grow with the square of a function, while this allocator stays nearly linear.

mod assign;
mod coalesce;
mod costs;
mod liveness;
mod segments;
mod spill;
mod timeline;

use framework_ir::Function;
use framework_ir::cfg::Cfg;
use framework_x86::Allocation;

use coalesce::Bundles;
use costs::Costs;
use liveness::Liveness;
use timeline::Timeline;

/// Finds a home for each register of a verified function without phis.
pub fn allocate(function: &Function) -> Allocation {
    let cfg = Cfg::new(function);
    let timeline = Timeline::new(function, &cfg);
    let liveness = Liveness::new(function, &cfg, &timeline);
    let costs = Costs::new(function, &cfg);
    let bundles = Bundles::new(function, &liveness, &costs);
    Allocation { homes: assign::assign(function, &timeline, &liveness, &costs, &bundles) }
}
