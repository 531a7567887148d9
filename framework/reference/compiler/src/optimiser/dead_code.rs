//! Dead code elimination as the model answer has it, and then unused results and slots.

use framework_ir::{Function, Operand, Operation, SlotId};
use framework_solutions::opt::{dead_code, edit};

/// A larger slot stays even if unused, since it may be what overflows the stack.
const LARGEST_REMOVED_SLOT: u32 = 4096;

pub fn run(function: &mut Function) {
    let is_needed = dead_code::mark(function);
    dead_code::sweep(function, &is_needed);
    for operation in super::operations_mut(function) {
        if let Operation::Call { to, .. } = operation {
            *to = to.filter(|result| is_needed[result.index()]);
        }
    }
    remove_unused_slots(function);
    edit::compact_registers(function);
}

fn remove_unused_slots(function: &mut Function) {
    if function.slots.is_empty() {
        return;
    }
    let old = std::mem::take(&mut function.slots);
    let mut numbers = vec![None; old.len()];
    for block in &mut function.blocks {
        edit::for_each_operand_mut(block, |operand| {
            if let Operand::Slot(slot) = operand {
                *slot = *numbers[slot.index()].get_or_insert_with(|| {
                    function.slots.push(old[slot.index()].clone());
                    SlotId::new(function.slots.len() - 1)
                });
            }
        });
    }
    let unused = old.into_iter().zip(numbers).filter(|(_, number)| number.is_none());
    function
        .slots
        .extend(unused.map(|(slot, _)| slot).filter(|slot| slot.size > LARGEST_REMOVED_SLOT));
}
