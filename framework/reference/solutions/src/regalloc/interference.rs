//! Builds the interference graph.
//!
//! A register that is assigned interferes with each register that is live after the
//! assignment. The exception is the source of a copy: the two then hold the same value, so they
//! may share a home.
//!
//! Source: Chaitin and others, "Register Allocation via Coloring" (1981), as in Appel,
//! *Modern Compiler Implementation*, chapters 10 and 11.

use framework_ir::cfg::Cfg;
use framework_ir::{BlockId, Function, Operand, Operation};

use super::graph::Graph;
use super::liveness::{Liveness, read_by, read_by_terminator};

/// The graph of the function's reachable code.
pub fn build(function: &Function, cfg: &Cfg, liveness: &Liveness) -> Graph {
    let mut graph = Graph::new(function);
    // hole: Go backwards through each block, keeping the set of live registers. Add the edges,
    // hole: note each copy between registers in `graph.moves`, and forbid the caller-saved
    // hole: colours to whatever is live across a call. The parameters are assigned on entry.
    for &id in cfg.reverse_post_order() {
        let mut live = liveness.live_out(id).clone();
        live.extend(read_by_terminator(function[id].terminator));
        for instruction in function[id].instructions.iter().rev() {
            let operation = &instruction.operation;
            if let Operation::Copy { to, value: Operand::Register(from) } = *operation {
                live.remove(&from);
                graph.moves.push((to, from));
            }
            if let Some(to) = operation.destination() {
                live.remove(&to);
                live.iter().for_each(|&other| graph.add_edge(to, other));
            }
            if matches!(operation, Operation::Call { .. }) {
                live.iter().for_each(|&register| graph.forbid_caller_saved(register));
            }
            live.extend(read_by(operation));
        }
    }
    for &parameter in &function.parameters {
        for &other in liveness.live_in(BlockId::ENTRY) {
            graph.add_edge(parameter, other);
        }
    }
    graph
    // end hole
}
