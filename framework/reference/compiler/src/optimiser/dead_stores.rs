//! Dead store removal: a store goes if its block overwrites it before anything can read it.
//!
//! Each block is walked backward with a list of the places that are about to be overwritten.
//! A check between the two stores is no obstacle, since nothing reads memory after an error.

use framework_ir::cfg::{Cfg, Dominators};
use framework_ir::{Function, Module, Operation};

use super::alias::Aliases;
use super::points_to::{PointsTo, View};

const MOST_PLACES: usize = 32;

pub fn run(module: &mut Module) {
    PointsTo::for_each_function(module, |_, function, view| remove_dead_stores(function, view));
}

fn remove_dead_stores(function: &mut Function, points_to: View) {
    let aliases = Aliases::new(function, &Dominators::new(&Cfg::new(function)), points_to);
    let mut doomed = Vec::new();
    for block in function.block_ids() {
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.reverse();
        doomed.clear();
        instructions.retain(|instruction| {
            let operation = &instruction.operation;
            if let Operation::Store { address, offset, value } = *operation {
                let place = (address, offset, function.type_of(value));
                if doomed.iter().any(|&(other, _)| other == place) {
                    return false;
                }
                doomed.extend(aliases.written(function, operation).map(|access| (place, access)));
                doomed.drain(..doomed.len().saturating_sub(MOST_PLACES));
            } else if let Some(read) = aliases.read(function, operation) {
                doomed.retain(|(_, access)| !access.may_overlap(&read));
            }
            true
        });
        instructions.reverse();
        function[block].instructions = instructions;
    }
}
