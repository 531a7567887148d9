//! Spill costs: an estimate of the stack accesses that each node would cause if it were spilled.
//!
//! Each read and each assignment is one access. It is not known how often a block runs, so
//! every loop is assumed to run the same number of times.
//!
//! Source: Chaitin, "Register Allocation and Spilling via Graph Coloring" (1982).

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{Function, Register};

use super::graph::Graph;
use super::liveness::{read_by, read_by_terminator};

/// How many times a loop is assumed to run.
const ITERATIONS_PER_LOOP: f64 = 10.0;

/// The spill cost of each node.
pub struct SpillCosts(Vec<f64>);

impl SpillCosts {
    pub fn new(function: &Function, cfg: &Cfg, graph: &Graph) -> SpillCosts {
        let loops = Loops::new(cfg, &Dominators::new(cfg));
        let mut costs = vec![0.0; function.registers.len()];
        // skeleton: return SpillCosts(costs); // Delete this line when you get to spill costs.
        // hole: Add each read and each assignment of a register to the cost of its node.
        // hole: It counts `ITERATIONS_PER_LOOP` times as much for each loop around its block.
        for &id in cfg.reverse_post_order() {
            let frequency = ITERATIONS_PER_LOOP.powf(loops.depth(id).into());
            let mut accessed = Vec::new();
            for instruction in &function[id].instructions {
                accessed.extend(read_by(&instruction.operation));
                accessed.extend(instruction.operation.destination());
            }
            accessed.extend(read_by_terminator(function[id].terminator));
            for register in accessed {
                costs[graph.node_of(register).index()] += frequency;
            }
        }
        SpillCosts(costs)
        // end hole
    }

    /// What it would cost to spill `node`.
    pub fn of(&self, node: Register) -> f64 {
        self.0[node.index()]
    }
}
