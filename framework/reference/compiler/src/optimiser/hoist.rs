//! The model answer's loop-invariant code motion, extended to loads and to what can fail.
//!
//! A load is invariant only if nothing in the loop may write what it reads. An operation that
//! can fail may move only if it was sure to run, before anything else that can be observed.

use framework_ir::cfg::LoopId;
use framework_ir::{Function, Module, Operand, Operation};
use framework_solutions::opt::edit;
use framework_solutions::opt::hoist::{has_invariant_operands, is_harmless, move_to_preheader};
use framework_solutions::opt::loop_nest::LoopNest;

use super::alias::Aliases;
use super::loops::{for_each_nest, is_in_every_iteration};

/// In a larger loop, what not every iteration needs is not worth a register.
const MOST_BLOCKS_FOR_GUESSING: usize = 12;

pub fn run(module: &mut Module) {
    let global_sizes: Vec<u32> = module.globals.iter().map(|global| global.size).collect();
    for_each_nest(module, |function, mut nest, aliases| {
        for id in nest.inside_out() {
            hoist(function, &mut nest, id, aliases, &global_sizes);
        }
    });
}

fn hoist(
    function: &mut Function,
    nest: &mut LoopNest,
    id: LoopId,
    aliases: &Aliases,
    global_sizes: &[u32],
) {
    let (header, writes) =
        (nest.loops.header(id), aliases.written_in(function, nest.loops.blocks(id)));
    let is_small = nest.loops.blocks(id).len() <= MOST_BLOCKS_FOR_GUESSING;
    let has_few_latches = nest.cfg.predecessors(header).len() <= MOST_BLOCKS_FOR_GUESSING;
    let mut is_sure_to_run = true;
    move_to_preheader(function, nest, id, |function, nest, block, operation| {
        is_sure_to_run &= block == header;
        let is_safe = || match operation {
            Operation::Load { .. } => {
                (is_sure_to_run || !can_fail(function, operation, global_sizes))
                    && !aliases
                        .read(function, operation)
                        .is_some_and(|read| writes.may_overlap(&read))
            }
            Operation::Check { .. } | Operation::Binary { .. } if is_sure_to_run => true,
            _ => is_harmless(function, operation),
        };
        let moves = has_invariant_operands(nest, id, operation)
            && (is_small || (has_few_latches && is_in_every_iteration(nest, id, block)))
            && is_safe();
        is_sure_to_run &= moves || !edit::is_observable(operation, &function.registers);
        moves
    });
}

/// Whether an operation might stop the program if it ran where it did not before.
pub fn can_fail(function: &Function, operation: &Operation, global_sizes: &[u32]) -> bool {
    let Operation::Load { to, address, offset } = *operation else {
        return edit::is_observable(operation, &function.registers);
    };
    let size = match address {
        Operand::Global(global) => global_sizes[global.index()],
        Operand::Slot(slot) => function[slot].size,
        Operand::Register(_) | Operand::Constant(..) => return true,
    };
    offset < 0 || offset as u32 + function.type_of(to).size() > size
}
