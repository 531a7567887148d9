//! Colours the interference graph, in two phases.
//!
//! A node with fewer than K neighbours can always be coloured, whatever colours they get. So
//! `simplify` removes such nodes one by one, and `select` colours them in the opposite order.
//! If every node has K neighbours or more, one is removed as a potential spill. The colouring
//! is optimistic: that node is spilled only if its neighbours really use up its colours.
//!
//! Source: Chaitin, "Register Allocation and Spilling via Graph Coloring" (1982), with the
//! optimistic colouring of Briggs, Cooper and Torczon, "Improvements to Graph Coloring Register
//! Allocation" (1994).

use std::collections::BTreeMap;

use framework_ir::Register;
use framework_x86::MachineRegister;

use super::costs::SpillCosts;
use super::graph::Graph;

/// Empties the graph, and gives its nodes as a stack: the last to be removed is on top.
pub fn simplify(mut graph: Graph, costs: &SpillCosts) -> Vec<Register> {
    // hole: Remove and push one node after the other. Take an insignificant one if there is
    // hole: one, and otherwise the one with the lowest spill cost divided by its degree.
    let mut stack = Vec::new();
    while let Some(node) = insignificant_node(&graph).or_else(|| potential_spill(&graph, costs)) {
        graph.remove(node);
        stack.push(node);
    }
    stack
    // end hole
}

// solution
fn insignificant_node(graph: &Graph) -> Option<Register> {
    graph.nodes().find(|&node| !graph.is_significant(node))
}

/// The best node to spill costs little, and helps many neighbours by leaving.
fn potential_spill(graph: &Graph, costs: &SpillCosts) -> Option<Register> {
    let price = |node| costs.of(node) / graph.degree(node) as f64;
    graph.nodes().min_by(|&a, &b| price(a).total_cmp(&price(b)))
}
// end solution

/// The colour of each node that is not spilled.
pub fn select(graph: &Graph, mut stack: Vec<Register>) -> BTreeMap<Register, MachineRegister> {
    // hole: Pop the nodes, and give each the first of its colours that no neighbour has.
    // hole: A node for which no colour is left gets none.
    let mut colours = BTreeMap::new();
    while let Some(node) = stack.pop() {
        let neighbours = graph.neighbours(node).iter();
        let taken: Vec<_> = neighbours.filter_map(|neighbour| colours.get(neighbour)).collect();
        if let Some(&free) = graph.colours(node).iter().find(|colour| !taken.contains(colour)) {
            colours.insert(node, free);
        }
    }
    colours
    // end hole
}
