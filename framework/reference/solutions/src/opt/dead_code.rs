//! Dead code elimination: an instruction stays only if some effect depends on it.
//!
//! Everything is taken to be dead until it is marked as needed, so a variable that only
//! feeds itself round a loop goes too. Every branch counts as needed, which keeps an
//! endless loop endless.
//!
//! Source: the mark and sweep algorithm of Cooper and Torczon, chapter 10.

use framework_ir::{Function, Operand, Operation, Type};

use super::edit;

/// Removes the instructions that no effect depends on.
pub fn run(function: &mut Function) {
    let is_needed = mark(function);
    sweep(function, &is_needed);
}

/// Whether an operation must stay even if nothing reads its result.
fn is_critical(operation: &Operation, types: &[Type]) -> bool {
    // hole: Say whether the operation writes memory or can be observed.
    // hole: `edit::is_observable` knows the second.
    let writes_memory = matches!(
        operation,
        Operation::Store { .. } | Operation::Clear { .. } | Operation::CopyMemory { .. }
    );
    writes_memory || edit::is_observable(operation, types)
    // end hole
}

/// For each register, whether its value is needed.
pub fn mark(function: &Function) -> Vec<bool> {
    // hole: Mark the needed registers with a work list. Start with what the terminators and
    // hole: the critical operations read. A needed register needs the operands of its definition.
    let mut definitions = vec![None; function.registers.len()];
    let mut work_list: Vec<Operand> =
        function.blocks.iter().filter_map(|block| block.terminator.operand()).collect();
    for operation in edit::operations(function) {
        if is_critical(operation, &function.registers) {
            operation.for_each_operand(|&operand| work_list.push(operand));
        } else if let Some(to) = operation.destination() {
            definitions[to.index()] = Some(operation);
        }
    }
    let mut is_needed = vec![false; function.registers.len()];
    while let Some(operand) = work_list.pop() {
        if let Some(register) = operand.register()
            && !is_needed[register.index()]
        {
            is_needed[register.index()] = true;
            if let Some(definition) = definitions[register.index()] {
                definition.for_each_operand(|&operand| work_list.push(operand));
            }
        }
    }
    is_needed
    // end hole
}

/// Removes each instruction that is not critical and whose result is not needed.
pub fn sweep(function: &mut Function, is_needed: &[bool]) {
    // hole: Keep only the instructions that are critical or assign a needed register.
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            instruction.operation.destination().is_some_and(|to| is_needed[to.index()])
                || is_critical(&instruction.operation, &function.registers)
        });
    }
    // end hole
}
