//! A second graph-colouring allocator, which shares no code with the model answer. Its choices
//! can be set, so that it stands for many students: those who read the handout in another
//! way, and those who leave a step out.

use std::collections::BTreeSet;

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{Function, Operand, Operation, Type};
use framework_x86::{Allocation, Home, MachineRegister};

type Set = BTreeSet<usize>;

#[derive(Clone, Copy)]
pub struct Colouring {
    pub coalescing: Coalescing,
    pub order: Order,
    /// Whether a copy adds no edge to a source that stays live.
    pub has_copy_exception: bool,
    /// What a read counts, if an assignment counts 1.
    pub read_weight: f64,
    /// How much more an access counts for each loop around it.
    pub loop_weight: f64,
    /// The spill cost is divided by this power of the degree.
    pub degree_power: i32,
    /// Whether nodes and moves are tried from the last to the first.
    pub is_reversed: bool,
}

#[derive(Clone, Copy)]
pub enum Coalescing {
    Never,
    Briggs,
    George,
    BriggsOrGeorge,
    /// Whenever the two ends do not interfere.
    Always,
}

/// How the nodes get their turn at the colours.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Simplify, then select.
    Optimistic,
    /// The same, but every potential spill is spilled.
    Pessimistic,
    /// Simplify takes the cheapest node, even if another is insignificant.
    ByCost,
    /// By their numbers.
    FirstFit,
}

#[derive(Clone)]
struct Node {
    neighbours: Set,
    colours: Vec<MachineRegister>,
    cost: f64,
}

impl Node {
    fn is_significant(&self) -> bool {
        self.neighbours.len() >= self.colours.len()
    }
}

impl Colouring {
    pub fn allocate(self, function: &Function) -> Allocation {
        let (mut nodes, mut moves) = self.build(function);
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        let mut leaders = order.clone();
        if self.is_reversed {
            moves.reverse();
            order.reverse();
        }
        for (to, from) in moves {
            let (a, b) = (leaders[to], leaders[from]);
            if a != b && !nodes[a].neighbours.contains(&b) && self.may_merge(&nodes, a, b) {
                merge(&mut nodes, a, b);
                leaders.iter_mut().filter(|leader| **leader == b).for_each(|leader| *leader = a);
            }
        }
        order.retain(|&node| leaders[node] == node);
        if self.order != Order::FirstFit {
            order = self.simplify(nodes.clone(), order);
        }
        let mut homes: Vec<Home> = (0..nodes.len() as u32).map(Home::Stack).collect();
        for node in order {
            let mut choices = nodes[node].colours.iter().map(|&colour| Home::Register(colour));
            let is_free = |home: &Home| nodes[node].neighbours.iter().all(|&t| homes[t] != *home);
            homes[node] = choices.find(is_free).unwrap_or(homes[node]);
        }
        Allocation { homes: leaders.iter().map(|&leader| homes[leader]).collect() }
    }

    /// The graph and the moves.
    fn build(self, function: &Function) -> (Vec<Node>, Vec<(usize, usize)>) {
        let cfg = Cfg::new(function);
        let loops = Loops::new(&cfg, &Dominators::new(&cfg));
        let node = |&ty: &Type| {
            let colours = MachineRegister::allocatable(ty).to_vec();
            Node { neighbours: Set::new(), colours, cost: 0.0 }
        };
        let mut nodes: Vec<Node> = function.registers.iter().map(node).collect();
        let interfere = |nodes: &mut [Node], one: usize, others: &Set| {
            let is_double = |node: usize| function.registers[node] == Type::F64;
            for &other in others.iter().filter(|&&it| it != one && is_double(it) == is_double(one))
            {
                nodes[one].neighbours.insert(other);
                nodes[other].neighbours.insert(one);
            }
        };
        let (mut live_in, mut moves) = (vec![Set::new(); function.blocks.len()], Vec::new());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Edges only ever get more, but these two are counted afresh.
            moves.clear();
            nodes.iter_mut().for_each(|node| node.cost = 0.0);
            for &id in cfg.reverse_post_order().iter().rev() {
                let weight = self.loop_weight.powf(loops.depth(id).into());
                let read = |nodes: &mut [Node], live: &mut Set, operand: Operand| {
                    if let Some(register) = operand.register() {
                        live.insert(register.index());
                        nodes[register.index()].cost += weight * self.read_weight;
                    }
                };
                let after = cfg.successors(id).iter().flat_map(|next| &live_in[next.index()]);
                let mut live: Set = after.copied().collect();
                let last = function[id].terminator.operand();
                last.into_iter().for_each(|operand| read(&mut nodes, &mut live, operand));
                for operation in function[id].instructions.iter().rev().map(|it| &it.operation) {
                    if let Operation::Copy { to, value: Operand::Register(from) } = *operation {
                        if self.has_copy_exception {
                            live.remove(&from.index());
                        }
                        moves.push((to.index(), from.index()));
                    }
                    if let Some(to) = operation.destination().map(|to| to.index()) {
                        live.remove(&to);
                        interfere(&mut nodes, to, &live);
                        nodes[to].cost += weight;
                    }
                    if matches!(operation, Operation::Call { .. }) {
                        for &node in &live {
                            nodes[node].colours.retain(|colour| colour.is_callee_saved());
                        }
                    }
                    operation.for_each_operand(|&operand| read(&mut nodes, &mut live, operand));
                }
                has_changed |= live != live_in[id.index()];
                live_in[id.index()] = live;
            }
        }
        let parameters: Set = function.parameters.iter().map(|it| it.index()).collect();
        parameters.iter().for_each(|&one| interfere(&mut nodes, one, &parameters));
        (nodes, moves)
    }

    fn may_merge(self, nodes: &[Node], a: usize, b: usize) -> bool {
        let (a, b) = (&nodes[a], &nodes[b]);
        let significant = a.neighbours.union(&b.neighbours).filter(|&&t| nodes[t].is_significant());
        let briggs = significant.count() < a.colours.len().min(b.colours.len());
        let joins = |a: &Node, b: &Node| {
            a.colours.len() >= b.colours.len()
                && a.neighbours.difference(&b.neighbours).all(|&t| !nodes[t].is_significant())
        };
        let george = joins(a, b) || joins(b, a);
        match self.coalescing {
            Coalescing::Never => false,
            Coalescing::Briggs => briggs,
            Coalescing::George => george,
            Coalescing::BriggsOrGeorge => briggs || george,
            Coalescing::Always => true,
        }
    }

    /// The order in which the nodes choose. One that is spilled at once is left out.
    fn simplify(self, mut nodes: Vec<Node>, mut left: Vec<usize>) -> Vec<usize> {
        let mut stack = Vec::new();
        while !left.is_empty() {
            let easy = left.iter().position(|&node| !nodes[node].is_significant());
            let easy = easy.filter(|_| self.order != Order::ByCost);
            let price = |position: &usize| {
                let node = &nodes[left[*position]];
                node.cost / (node.neighbours.len().max(1) as f64).powi(self.degree_power)
            };
            let cheapest = || (0..left.len()).min_by(|a, b| price(a).total_cmp(&price(b)));
            let node = left.remove(easy.or_else(cheapest).unwrap());
            for neighbour in nodes[node].neighbours.clone() {
                nodes[neighbour].neighbours.remove(&node);
            }
            if easy.is_some() || self.order != Order::Pessimistic {
                stack.push(node);
            }
        }
        stack.into_iter().rev().collect()
    }
}

fn merge(nodes: &mut [Node], a: usize, b: usize) {
    let Node { neighbours, colours, cost } = nodes[b].clone();
    for neighbour in neighbours {
        nodes[neighbour].neighbours.remove(&b);
        nodes[neighbour].neighbours.insert(a);
        nodes[a].neighbours.insert(neighbour);
    }
    nodes[a].colours.retain(|colour| colours.contains(colour));
    nodes[a].cost += cost;
}
