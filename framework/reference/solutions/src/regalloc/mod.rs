//! Register allocation by graph colouring: from a function without phis to a home for each
//! of its registers.
//!
//! The phases are those of Briggs, Cooper and Torczon, "Improvements to Graph Coloring
//! Register Allocation" (1994), which builds on Chaitin's allocator. Theirs adds spill code and
//! starts again. One round is enough here, because the back end keeps machine registers of its
//! own with which to reach a spilled value.

mod coalesce;
mod colour;
mod costs;
mod graph;
mod interference;
mod liveness;

use framework_ir::cfg::Cfg;
use framework_ir::{Function, Register};
use framework_x86::{Allocation, Home};

use costs::SpillCosts;
use liveness::Liveness;

/// Finds a home for each register of a verified function without phis.
pub fn allocate(function: &Function) -> Allocation {
    let cfg = Cfg::new(function);
    let liveness = Liveness::new(function, &cfg);
    let mut graph = interference::build(function, &cfg, &liveness);
    coalesce::coalesce(&mut graph);
    let costs = SpillCosts::new(function, &cfg, &graph);
    let stack = colour::simplify(graph.clone(), &costs);
    let colours = colour::select(&graph, stack);

    // A node without a colour is spilled. It gets a stack home of its own.
    let home = |register| {
        let node = graph.node_of(register);
        colours.get(&node).map_or(Home::Stack(node.0), |&colour| Home::Register(colour))
    };
    Allocation { homes: (0..function.registers.len()).map(Register::new).map(home).collect() }
}
