//! The call graph: which functions call which.
//!
//! Source: Cooper and Torczon, chapter 8, which inlines in a post-order walk of this graph.

use framework_ir::{Callee, Function, FunctionId, Module, Operation};

use super::edit;

/// The function of the module that an operation calls. A routine of the library is none.
#[inline]
pub fn called_function(operation: &Operation) -> Option<FunctionId> {
    match operation {
        Operation::Call { callee: Callee::Function(id), .. } => Some(*id),
        _ => None,
    }
}

/// The functions of the module that `function` calls, once for each call.
pub fn callees(function: &Function) -> impl Iterator<Item = FunctionId> {
    edit::operations(function).filter_map(called_function)
}

/// The functions that main can reach, in post-order: each comes after those that it calls,
/// except where a call closes a cycle.
pub fn bottom_up(module: &Module) -> Vec<FunctionId> {
    let mut order = Vec::new();
    let mut is_reached = vec![false; module.functions.len()];
    is_reached[FunctionId::MAIN.index()] = true;
    // A depth-first search with a stack of its own, since a chain of calls can be long.
    let mut path = vec![(FunctionId::MAIN, callees(&module[FunctionId::MAIN]))];
    while let Some((caller, remaining)) = path.last_mut() {
        if let Some(callee) = remaining.find(|callee| !is_reached[callee.index()]) {
            is_reached[callee.index()] = true;
            path.push((callee, callees(&module[callee])));
        } else {
            order.push(*caller);
            path.pop();
        }
    }
    order
}
