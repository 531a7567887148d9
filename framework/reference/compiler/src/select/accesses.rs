//! Measures an allocation: how often a run touches the stack because of it.
//!
//! The count is made on the IR, so it does not depend on the processor or on
//! which instructions are selected.

use framework_ir::cfg::Cfg;
use framework_ir::{BlockCounts, BlockId, Function, FunctionId, Module, Operand, Operation};
use framework_x86::{Allocation, Home};

use super::frame::saved_registers;
use super::usage::Usage;

/// The stack accesses of a run in which each block was entered as `counts` says,
/// under allocations that [`check`](super::check()) accepts.
///
/// Each read and each write of a register with a stack home is one access, unless
/// it is a copy within one home. Each call of a function costs two more for each
/// callee-saved register that the function uses.
pub fn stack_accesses(module: &Module, allocations: &[Allocation], counts: &BlockCounts) -> u64 {
    let functions = module.functions.iter().zip(allocations).enumerate();
    let accesses = functions.map(|(index, (function, allocation))| {
        of_function(function, allocation, |block| counts.of(FunctionId::new(index), block))
    });
    accesses.sum()
}

fn of_function(
    function: &Function,
    allocation: &Allocation,
    count: impl Fn(BlockId) -> u64,
) -> u64 {
    let usage = Usage::new(function, &Cfg::new(function));
    let cost = |operand: Operand| {
        let register = operand.register().filter(|&register| usage.is_read(register));
        u64::from(register.is_some_and(|register| matches!(allocation[register], Home::Stack(_))))
    };
    let received: u64 = function.parameters.iter().map(|&parameter| cost(parameter.into())).sum();
    let saved = saved_registers(allocation, &usage).len() as u64;
    let mut total = count(BlockId::ENTRY) * (received + 2 * saved);
    for block in function.block_ids() {
        let mut accesses = function[block].terminator.operand().map_or(0, cost);
        for instruction in &function[block].instructions {
            match instruction.operation {
                Operation::Copy { to, value: Operand::Register(from) }
                    if allocation[to] == allocation[from] => {}
                ref operation => {
                    operation.for_each_operand(|&operand| accesses += cost(operand));
                    accesses += operation.destination().map_or(0, |to| cost(to.into()));
                }
            }
        }
        total += count(block) * accesses;
    }
    total
}
