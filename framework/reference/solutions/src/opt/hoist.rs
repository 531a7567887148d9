//! Loop-invariant code motion: what gives the same in every round is done before the loop.
//!
//! An operation is invariant if its operands come from outside the loop and, for a load,
//! if nothing in the loop may write what it reads. Moving it makes it run even when the
//! loop would not have reached it. That is harmless unless it can fail: then it may move
//! only if it was sure to run, before anything else that can be observed.

use framework_ir::cfg::LoopId;
use framework_ir::{Function, Module, Operand, Operation};

use super::alias::Aliases;
use super::edit;
use super::loop_nest::LoopNest;

pub fn run(module: &mut Module) {
    let global_sizes: Vec<u32> = module.globals.iter().map(|global| global.size).collect();
    LoopNest::for_each(module, |function, mut nest, aliases| {
        for id in nest.inside_out() {
            hoist(function, &mut nest, id, aliases, &global_sizes);
        }
    });
}

/// Moves what is invariant in the loop's own blocks to its preheader.
fn hoist(
    function: &mut Function,
    nest: &mut LoopNest,
    id: LoopId,
    aliases: &Aliases,
    global_sizes: &[u32],
) {
    // hole: Go through the loop's blocks in order, and move each invariant instruction that
    // hole: cannot fail to the end of the preheader, noting its new home in `nest.homes`.
    // hole: A load must also not overlap `aliases.written_in` the loop.
    /// In a larger loop, what not every round needs is not worth a register.
    const MOST_BLOCKS_FOR_GUESSING: usize = 12;
    let (blocks, preheader) = (nest.loops.blocks(id).to_vec(), nest.preheader(id));
    let writes = aliases.written_in(function, &blocks);
    let has_few_latches = nest.cfg.predecessors(blocks[0]).len() <= MOST_BLOCKS_FOR_GUESSING;
    for &block in &blocks {
        let is_worthwhile = blocks.len() <= MOST_BLOCKS_FOR_GUESSING
            || (has_few_latches && nest.is_in_every_round(id, block));
        if nest.loops.innermost(block) != Some(id) || !is_worthwhile {
            continue;
        }
        let mut is_sure_to_run = block == nest.loops.header(id);
        for instruction in std::mem::take(&mut function[block].instructions) {
            let operation = &instruction.operation;
            let is_movable = match operation {
                Operation::Load { .. } => {
                    !aliases.read(function, operation).is_some_and(|read| writes.may_overlap(&read))
                }
                Operation::Phi { .. } | Operation::Call { .. } => false,
                _ => aliases.written(function, operation).is_none(),
            };
            let moves = is_movable
                && nest.has_invariant_operands(id, operation)
                && (is_sure_to_run || !can_fail(function, operation, global_sizes));
            is_sure_to_run &= moves || !edit::is_observable(operation, &function.registers);
            let home = if moves { preheader } else { block };
            if let Some(to) = operation.destination() {
                nest.homes[to.index()] = home;
            }
            function[home].instructions.push(instruction);
        }
    }
    // end hole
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
