//! The interference graph, as a data structure.
//!
//! A node is named by a register, and stands for all registers that were merged into it. An
//! edge says that two nodes cannot have the same colour. The colours are the machine registers.
//!
//! The textbooks have one number K of colours, and a precoloured node for each machine
//! register. Here each node has a list of the colours that it may take, and K is the length of
//! that list. Taking a colour off the list is the same as an edge to a precoloured node.
//!
//! Source: Appel, *Modern Compiler Implementation*, chapter 11.

use std::collections::BTreeSet;

use framework_ir::{Function, Register, Type};
use framework_x86::MachineRegister;

/// The interference graph of one function.
#[derive(Clone)]
pub struct Graph {
    /// The pairs of registers that a `copy` connects.
    pub moves: Vec<(Register, Register)>,
    nodes: BTreeSet<Register>,
    neighbours: Vec<BTreeSet<Register>>,
    colours: Vec<Vec<MachineRegister>>,
    /// For each register, the one that it was merged into.
    alias: Vec<Option<Register>>,
    is_double: Vec<bool>,
}

impl Graph {
    /// A node for each register, with all the colours for its type, and no edges.
    pub fn new(function: &Function) -> Graph {
        let types = &function.registers;
        Graph {
            moves: Vec::new(),
            nodes: (0..types.len()).map(Register::new).collect(),
            neighbours: vec![BTreeSet::new(); types.len()],
            colours: types.iter().map(|&ty| MachineRegister::allocatable(ty).to_vec()).collect(),
            alias: vec![None; types.len()],
            is_double: types.iter().map(|&ty| ty == Type::F64).collect(),
        }
    }

    /// The nodes that have been neither removed nor merged into another.
    pub fn nodes(&self) -> impl Iterator<Item = Register> {
        self.nodes.iter().copied()
    }

    /// The node that stands for `register`.
    pub fn node_of(&self, mut register: Register) -> Register {
        while let Some(other) = self.alias[register.index()] {
            register = other;
        }
        register
    }

    /// The nodes that have an edge to `node`.
    pub fn neighbours(&self, node: Register) -> &BTreeSet<Register> {
        &self.neighbours[node.index()]
    }

    /// The number of neighbours.
    pub fn degree(&self, node: Register) -> usize {
        self.neighbours(node).len()
    }

    /// Whether there is an edge between two nodes.
    pub fn interfere(&self, a: Register, b: Register) -> bool {
        self.neighbours(a).contains(&b)
    }

    /// The machine registers that `node` may take, the caller-saved ones first.
    pub fn colours(&self, node: Register) -> &[MachineRegister] {
        &self.colours[node.index()]
    }

    /// Whether the node has K neighbours or more, so that they might use up all its colours.
    pub fn is_significant(&self, node: Register) -> bool {
        self.degree(node) >= self.colours(node).len()
    }

    /// Adds an edge. A node gets none to itself. A double gets none to a node of another type,
    /// since the two have no colour in common.
    pub fn add_edge(&mut self, a: Register, b: Register) {
        if a != b && self.is_double[a.index()] == self.is_double[b.index()] {
            self.neighbours[a.index()].insert(b);
            self.neighbours[b.index()].insert(a);
        }
    }

    /// Leaves `node` only the colours that survive a call. A double then has none.
    pub fn forbid_caller_saved(&mut self, node: Register) {
        self.colours[node.index()].retain(|colour| colour.is_callee_saved());
    }

    /// Takes a node and its edges out of the graph.
    pub fn remove(&mut self, node: Register) {
        self.nodes.remove(&node);
        for neighbour in std::mem::take(&mut self.neighbours[node.index()]) {
            self.neighbours[neighbour.index()].remove(&node);
        }
    }

    /// Merges node `b` into node `a`, which then has the edges of both, and only the colours
    /// that both had.
    pub fn merge(&mut self, a: Register, b: Register) {
        for neighbour in self.neighbours(b).clone() {
            self.add_edge(a, neighbour);
        }
        let colours_of_b = self.colours(b).to_vec();
        self.colours[a.index()].retain(|colour| colours_of_b.contains(colour));
        self.alias[b.index()] = Some(a);
        self.remove(b);
    }
}
