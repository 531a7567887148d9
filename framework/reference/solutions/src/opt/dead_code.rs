//! Dead code removal: an instruction stays only if some effect depends on it.
//!
//! Everything is taken to be dead until it is found to be needed, so a variable that
//! only feeds itself round a loop goes too. Every branch counts as needed: that keeps
//! an endless loop endless.

use framework_ir::{Function, Operand, Operation, SlotId};

use super::edit;

/// A larger slot stays even if unused, since it may be what overflows the stack.
const LARGEST_REMOVED_SLOT: u32 = 4096;

pub fn run(function: &mut Function) {
    remove_dead_instructions(function);
    remove_unused_slots(function);
    edit::compact_registers(function);
}

fn remove_dead_instructions(function: &mut Function) {
    // hole: Mark the registers that are needed: those read by a terminator or by an instruction
    // hole: with an effect (it writes memory, or `edit::is_observable`), and then those that
    // hole: a needed register is computed from. Remove the instructions that are left.
    let has_effect = |operation: &Operation| {
        operation.destination().is_none() || edit::is_observable(operation, &function.registers)
    };
    let mut definitions = vec![None; function.registers.len()];
    let mut pending: Vec<_> =
        function.blocks.iter().filter_map(|b| b.terminator.operand()).collect();
    for operation in edit::operations(function) {
        if has_effect(operation) {
            operation.for_each_operand(|&operand| pending.push(operand));
        } else if let Some(to) = operation.destination() {
            definitions[to.index()] = Some(operation);
        }
    }
    let mut needed = vec![false; function.registers.len()];
    while let Some(operand) = pending.pop() {
        if let Some(register) = operand.register()
            && !std::mem::replace(&mut needed[register.index()], true)
            && let Some(definition) = definitions[register.index()]
        {
            definition.for_each_operand(|&operand| pending.push(operand));
        }
    }
    for block in &mut function.blocks {
        block.instructions.retain_mut(|instruction| {
            let operation = &mut instruction.operation;
            let is_needed = operation.destination().is_some_and(|to| needed[to.index()]);
            if let Operation::Call { to, .. } = operation {
                *to = to.filter(|_| is_needed);
            }
            is_needed || has_effect(operation)
        });
    }
    // end hole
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
