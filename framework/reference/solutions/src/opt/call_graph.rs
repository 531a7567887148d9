//! Which functions call which, and which can come to call themselves.
//!
//! Kosaraju's algorithm finds the cycles: taken in reverse post-order, the callers that
//! a function can be reached from and that are not yet placed are those of its own cycle.

use framework_ir::cfg::Groups;
use framework_ir::{Callee, FunctionId, Module, Operation};

use super::edit;

pub struct CallGraph {
    /// The functions that main can reach, each after those that it calls, cycles apart.
    pub bottom_up: Vec<FunctionId>,
    callers: Groups<FunctionId>,
    recursive: Vec<bool>,
}

impl CallGraph {
    pub fn new(module: &Module) -> CallGraph {
        let count = module.functions.len();
        let (mut bottom_up, mut calls) = (Vec::new(), Vec::new());
        let mut reached = vec![false; count];
        reached[FunctionId::MAIN.index()] = true;
        let search =
            |id: FunctionId| (id, edit::operations(&module[id]).filter_map(called_function));
        let mut path = vec![search(FunctionId::MAIN)];
        while let Some((caller, callees)) = path.last_mut() {
            let Some(callee) = callees.next() else {
                bottom_up.push(*caller);
                path.pop();
                continue;
            };
            calls.push((callee.index(), *caller));
            if !std::mem::replace(&mut reached[callee.index()], true) {
                path.push(search(callee));
            }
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

/// The function of the module that an operation calls.
pub fn called_function(operation: &Operation) -> Option<FunctionId> {
    match operation {
        Operation::Call { callee: Callee::Function(id), .. } => Some(*id),
        _ => None,
    }
}

/// Removes the functions that main cannot reach.
pub fn remove_unreachable_functions(module: &mut Module) {
    let mut kept = CallGraph::new(module).bottom_up;
    kept.sort_unstable();
    let mut ids = (0..).map(FunctionId);
    module.functions.retain(|_| ids.next().is_some_and(|id| kept.binary_search(&id).is_ok()));
    for operation in module.functions.iter_mut().flat_map(edit::operations_mut) {
        if let Operation::Call { callee: Callee::Function(id), .. } = operation {
            *id = FunctionId::new(kept.partition_point(|other| other < id));
        }
    }
}
