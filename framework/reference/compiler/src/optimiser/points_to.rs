//! What each pointer may point into, and what each function may read and write.
//!
//! Every global, slot and call of `allocate` is given one bit of a set; in a large program
//! several share one. Sets flow along copies, arguments and results, and through memory,
//! until nothing changes. This is Andersen's analysis, made linear by the fixed size of a set.
//!
//! An `i64` carries sets too, since it can be used to copy a pointer's bytes.

use std::ops::{BitOr, BitOrAssign};

use framework_ir::cfg::Groups;
use framework_ir::{
    Callee, Condition, Function, FunctionId, Module, Operand, Operation, Routine, Terminator, Type,
};
use framework_solutions::opt::edit;
use rustc_hash::FxHashMap;

/// A set of objects in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Objects(u128);

impl Objects {
    pub const NONE: Objects = Objects(0);
    const ALL: Objects = Objects(u128::MAX);
    /// Not an object: it says that a pointer may lead to the middle of one.
    const INTERIOR: Objects = Objects(1);
    /// The globals that have data, which are mostly strings.
    const TEXTS: Objects = Objects(2);

    /// Small globals have bits of their own, since pointers seldom lead to them.
    fn scalar(number: usize) -> Objects {
        Objects(1 << (64 + number % 64))
    }

    fn other(number: usize) -> Objects {
        Objects(1 << (2 + number % 62))
    }

    pub fn intersects(self, other: Objects) -> bool {
        self.0 & other.0 & !Self::INTERIOR.0 != 0
    }

    /// Whether a pointer with this set leads to an object's first byte.
    pub fn is_at_start(self) -> bool {
        self.0 & Self::INTERIOR.0 == 0
    }

    fn bits(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.0 & !1), |set| Some(set & set.wrapping_sub(1)));
        rest.take_while(|&set| set != 0).map(|set| set.trailing_zeros() as usize)
    }
}

impl BitOr for Objects {
    type Output = Objects;

    fn bitor(self, other: Objects) -> Objects {
        Objects(self.0 | other.0)
    }
}

impl BitOrAssign for Objects {
    fn bitor_assign(&mut self, other: Objects) {
        self.0 |= other.0;
    }
}

/// The analysis of a module. It has a node for each global, and for each function's
/// result, slots and registers.
pub struct PointsTo {
    nodes: Vec<Objects>,
    functions: Vec<Nodes>,
    reads: Vec<Objects>,
    writes: Vec<Objects>,
    /// The objects whose first [`HEADER_BYTES`] each function may write.
    header_writes: Vec<Objects>,
}

/// An array keeps its length here, which the functions that write its elements leave alone.
pub const HEADER_BYTES: i64 = 4;

/// Where one function's nodes are.
#[derive(Clone, Copy)]
struct Nodes {
    result: usize,
    slots: usize,
    registers: usize,
}

impl Nodes {
    fn of(self, operand: Operand) -> Option<usize> {
        match operand {
            Operand::Global(global) => Some(global.index()),
            Operand::Slot(slot) => Some(self.slots + slot.index()),
            Operand::Register(register) => Some(self.registers + register.index()),
            Operand::Constant(..) => None,
        }
    }
}

/// The analysis as one function sees it. It knows the registers that the function had then.
#[derive(Clone, Copy)]
pub struct View<'a> {
    analysis: &'a PointsTo,
    nodes: Nodes,
}

impl View<'_> {
    /// What a pointer may point into.
    pub fn targets(self, pointer: Operand) -> Objects {
        self.nodes.of(pointer).map_or(Objects::NONE, |node| self.analysis.nodes[node])
    }

    pub fn read_by_call(self, callee: Callee, arguments: &[Operand]) -> Objects {
        match callee {
            Callee::Function(function) => self.analysis.reads[function.index()],
            Callee::External(_) => Objects::ALL,
            Callee::Routine(routine) => (arguments.iter().zip(routine.parameters()))
                .filter(|(_, ty)| **ty == Type::Ptr)
                .fold(Objects::NONE, |all, (&pointer, _)| all | self.targets(pointer)),
        }
    }

    /// The part of [`written_by_call`](Self::written_by_call) whose headers it may write.
    pub fn headers_written_by_call(self, callee: Callee, arguments: &[Operand]) -> Objects {
        match callee {
            Callee::Function(function) => self.analysis.header_writes[function.index()],
            _ => self.written_by_call(callee, arguments),
        }
    }

    pub fn written_by_call(self, callee: Callee, arguments: &[Operand]) -> Objects {
        match callee {
            Callee::Function(function) => self.analysis.writes[function.index()],
            Callee::External(_) => Objects::ALL,
            Callee::Routine(Routine::ReadI32 | Routine::ReadF64) => self.targets(arguments[0]),
            Callee::Routine(_) => Objects::NONE,
        }
    }
}

/// How sets move between nodes.
#[derive(Default)]
struct Flows {
    /// From one node to another.
    copies: Vec<(usize, usize)>,
    /// From what an address leads to, to a node.
    loads: Vec<(usize, usize)>,
    /// From a node to what an address leads to.
    stores: Vec<(usize, usize)>,
    /// Whether C code sees or makes pointers, and so may put any anywhere.
    is_open: bool,
}

impl PointsTo {
    /// Analyses the module, and then lets `pass` change each function.
    pub fn for_each_function(
        module: &mut Module,
        mut pass: impl FnMut(FunctionId, &mut Function, View),
    ) {
        let analysis = PointsTo::new(module);
        for (index, function) in module.functions.iter_mut().enumerate() {
            let view = View { analysis: &analysis, nodes: analysis.functions[index] };
            pass(FunctionId::new(index), function, view);
        }
    }

    fn new(module: &Module) -> PointsTo {
        let (mut scalars, mut others) = ((0..).map(Objects::scalar), (0..).map(Objects::other));
        let mut nodes = Vec::new();
        for global in &module.globals {
            nodes.extend(match global.size {
                _ if global.data.last().is_some()
                    && global.data.len() + 1 == global.size as usize =>
                {
                    Some(Objects::TEXTS)
                }
                0..=8 => scalars.next(),
                _ => others.next(),
            });
        }
        let mut functions = Vec::new();
        for function in &module.functions {
            let (result, slots) = (nodes.len(), nodes.len() + 1);
            functions.push(Nodes { result, slots, registers: slots + function.slots.len() });
            nodes.push(Objects::NONE);
            nodes.extend(others.by_ref().take(function.slots.len()));
            nodes.resize(nodes.len() + function.registers.len(), Objects::NONE);
        }
        let none = vec![Objects::NONE; functions.len()];
        let mut analysis = PointsTo {
            nodes,
            functions,
            reads: none.clone(),
            writes: none.clone(),
            header_writes: none,
        };
        let mut flows = Flows::default();
        for id in (0..module.functions.len()).map(FunctionId::new) {
            analysis.collect_flows(module, id, &mut flows, &mut others);
        }
        analysis.solve(&flows);
        analysis.summarise(module);
        analysis
    }

    fn collect_flows(
        &mut self,
        module: &Module,
        id: FunctionId,
        flows: &mut Flows,
        fresh: &mut impl Iterator<Item = Objects>,
    ) {
        let (function, own) = (&module[id], self.functions[id.index()]);
        let node = |operand: Operand| {
            own.of(operand).filter(|_| matches!(function.type_of(operand), Type::Ptr | Type::I64))
        };
        for operation in edit::operations(function) {
            let to = operation.destination().and_then(|to| node(to.into()));
            match *operation {
                Operation::Copy { .. } | Operation::Phi { .. } => {
                    operation.for_each_operand(|&value| flows.copies.extend(node(value).zip(to)));
                }
                Operation::Element { base, .. } => {
                    flows.copies.extend(node(base).zip(to));
                    to.into_iter().for_each(|to| self.nodes[to] |= Objects::INTERIOR);
                }
                Operation::Load { address, .. } => flows.loads.extend(node(address).zip(to)),
                Operation::Store { address, value, .. } => {
                    flows.stores.extend(node(value).zip(node(address)));
                }
                Operation::CopyMemory { target, source, .. } => {
                    let in_transit = Some(self.nodes.len());
                    self.nodes.push(Objects::NONE);
                    flows.loads.extend(node(source).zip(in_transit));
                    flows.stores.extend(in_transit.zip(node(target)));
                }
                Operation::Call { callee: Callee::Function(callee), ref arguments, .. } => {
                    let theirs = self.functions[callee.index()];
                    for (&argument, &parameter) in arguments.iter().zip(&module[callee].parameters)
                    {
                        flows.copies.extend(node(argument).zip(theirs.of(parameter.into())));
                    }
                    flows.copies.extend(Some(theirs.result).zip(to));
                }
                Operation::Call { callee: Callee::Routine(Routine::Allocate), .. } => {
                    to.zip(fresh.next()).into_iter().for_each(|(to, new)| self.nodes[to] = new);
                }
                Operation::Call { callee: Callee::External(external), .. } => {
                    let external = &module[external];
                    flows.is_open |= external.result == Some(Type::Ptr)
                        || external.parameters.contains(&Type::Ptr);
                    to.into_iter().for_each(|to| self.nodes[to] = Objects::ALL);
                }
                _ => {}
            }
        }
        for block in &function.blocks {
            if let Terminator::Return(Some(result)) = block.terminator {
                flows.copies.extend(node(result).zip(Some(own.result)));
            }
        }
    }

    fn solve(&mut self, flows: &Flows) {
        /// Each round follows pointers one step further through memory.
        const MOST_ROUNDS: usize = 12;
        let nodes = &mut self.nodes;
        let copies = Groups::new(nodes.len(), flows.copies.iter().copied());
        let mut changed: Vec<usize> =
            (0..nodes.len()).filter(|&n| nodes[n] != Objects::NONE).collect();
        // What the pointers stored in each object may point into.
        let mut contents = [Objects::NONE; 128];
        for round in 0.. {
            spread(nodes, &copies, &mut changed);
            for &(value, address) in &flows.stores {
                nodes[address].bits().for_each(|object| contents[object] |= nodes[value]);
            }
            let unknown =
                if flows.is_open || round >= MOST_ROUNDS { Objects::ALL } else { Objects::NONE };
            for &(address, to) in &flows.loads {
                let loaded =
                    nodes[address].bits().fold(unknown, |all, object| all | contents[object]);
                if nodes[to] | loaded != nodes[to] {
                    nodes[to] |= loaded;
                    changed.push(to);
                }
            }
            if changed.is_empty() {
                return;
            }
        }
    }

    /// Works out what each function and those that it calls touch, their own slots apart.
    fn summarise(&mut self, module: &Module) {
        let [mut reads, mut writes, mut header_writes] = [(); 3].map(|()| Vec::new());
        let mut calls = Vec::new();
        for (caller, function) in module.functions.iter().enumerate() {
            let view = View { analysis: self, nodes: self.functions[caller] };
            let shared = |address| match address {
                Operand::Slot(_) => Objects::NONE,
                _ => view.targets(address),
            };
            let bases = checked_elements(function);
            let [mut read, mut written, mut written_past_header] = [Objects::NONE; 3];
            for operation in edit::operations(function) {
                match *operation {
                    Operation::Load { address, .. } => read |= shared(address),
                    Operation::Store { address, offset, .. }
                        if i64::from(offset) >= HEADER_BYTES
                            && view
                                .targets(bases.get(&address).copied().unwrap_or(address))
                                .is_at_start() =>
                    {
                        written_past_header |= shared(address);
                    }
                    Operation::Store { address, .. } | Operation::Clear { address, .. } => {
                        written |= shared(address);
                    }
                    Operation::CopyMemory { target, source, .. } => {
                        read |= shared(source);
                        written |= shared(target);
                    }
                    Operation::Call { callee: Callee::Function(callee), .. } => {
                        calls.push((callee.index(), caller));
                    }
                    Operation::Call { callee, ref arguments, .. } => {
                        read |= view.read_by_call(callee, arguments);
                        written |= view.written_by_call(callee, arguments);
                    }
                    _ => {}
                }
            }
            reads.push(read);
            writes.push(written | written_past_header);
            header_writes.push(written);
        }
        let callers = Groups::new(reads.len(), calls.iter().copied());
        for sets in [&mut reads, &mut writes, &mut header_writes] {
            spread(sets, &callers, &mut (0..module.functions.len()).collect());
        }
        (self.reads, self.writes, self.header_writes) = (reads, writes, header_writes);
    }
}

/// For each `element` whose index has just passed a `below` check, the base that it is not before.
fn checked_elements(function: &Function) -> FxHashMap<Operand, Operand> {
    let mut bases = FxHashMap::default();
    for block in &function.blocks {
        let mut checked = None;
        for instruction in &block.instructions {
            match instruction.operation {
                Operation::Check { condition: Condition::Below, left, .. } => checked = Some(left),
                Operation::Element { to, base, index, .. } if checked == Some(index) => {
                    bases.insert(to.into(), base);
                }
                _ => {}
            }
        }
    }
    bases
}

/// Adds each changed node's set to those that its edges lead to, until nothing changes.
fn spread(sets: &mut [Objects], edges: &Groups<usize>, changed: &mut Vec<usize>) {
    while let Some(from) = changed.pop() {
        for &to in edges.of(from) {
            let union = sets[to] | sets[from];
            if union != sets[to] {
                sets[to] = union;
                changed.push(to);
            }
        }
    }
}
