//! Which functions call which, and which can come to call themselves.
//!
//! Kosaraju's algorithm finds the cycles: taken in reverse post-order, the callers that
//! a function can be reached from and that are not yet placed are those of its own cycle.

use framework_ir::cfg::Groups;
use framework_ir::{Callee, FunctionId, Module, Operation};
use framework_solutions::opt::call_graph::{bottom_up, callees};

pub struct CallGraph {
    /// The functions that main can reach, each after those that it calls, cycles apart.
    pub bottom_up: Vec<FunctionId>,
    callers: Groups<FunctionId>,
    recursive: Vec<bool>,
}

impl CallGraph {
    pub fn new(module: &Module) -> CallGraph {
        let count = module.functions.len();
        let (bottom_up, mut calls) = (bottom_up(module), Vec::new());
        for &caller in &bottom_up {
            calls.extend(callees(&module[caller]).map(|callee| (callee.index(), caller)));
        }
        let callers = Groups::new(count, calls.iter().copied());
        let (mut cycles, mut recursive) = (vec![None; count], vec![false; count]);
        for &root in bottom_up.iter().rev() {
            let mut pending = vec![root];
            while let Some(member) = pending.pop() {
                match cycles[member.index()] {
                    None => {
                        cycles[member.index()] = Some(root);
                        recursive[member.index()] = member != root;
                        pending.extend(callers.of(member.index()));
                    }
                    Some(cycle) => recursive[member.index()] |= cycle == root,
                }
            }
        }
        CallGraph { bottom_up, callers, recursive }
    }

    /// How many calls of the function are written in those that main can reach.
    pub fn call_count(&self, function: FunctionId) -> usize {
        self.callers.of(function.index()).len()
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.recursive[function.index()]
    }
}

/// Removes the functions that main cannot reach.
pub fn remove_unreachable_functions(module: &mut Module) {
    let mut kept = bottom_up(module);
    kept.sort_unstable();
    let mut ids = (0..).map(FunctionId);
    module.functions.retain(|_| ids.next().is_some_and(|id| kept.binary_search(&id).is_ok()));
    for operation in module.functions.iter_mut().flat_map(super::operations_mut) {
        if let Operation::Call { callee: Callee::Function(id), .. } = operation {
            *id = FunctionId::new(kept.partition_point(|other| other < id));
        }
    }
}
