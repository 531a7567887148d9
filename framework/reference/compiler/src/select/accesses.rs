//! Measures an allocation: how often a run touches the stack because of it, and how many
//! copies it leaves.
//!
//! The count is made on the IR, so it does not depend on the processor or on
//! which instructions are selected.

use framework_ir::cfg::Cfg;
use framework_ir::{BlockCounts, BlockId, Function, FunctionId, Module, Operand, Operation};
use framework_x86::{Allocation, Home};

use super::frame::saved_registers;
use super::usage::Usage;

/// The stack accesses of one function.
pub struct Accesses {
    /// Those that each register causes by living on the stack.
    pub by_register: Vec<u64>,
    /// Those that save and restore callee-saved registers.
    pub for_saving: u64,
    /// The copies from one machine register to another.
    pub for_copies: u64,
}

/// Each function's stack accesses in a run that entered each block as `counts` says,
/// under allocations that [`check`](super::check()) accepts.
///
/// Each read and each write of a register with a stack home is one access, unless
/// it is a copy within one home. Each call of a function costs two more for each
/// callee-saved register that the function uses. A copy from one machine register to
/// another counts as an access too, since that is what coalescing saves.
pub fn accesses_by_cause(
    module: &Module,
    allocations: &[Allocation],
    counts: &BlockCounts,
) -> Vec<Accesses> {
    let functions = module.functions.iter().zip(allocations).enumerate();
    let accesses = functions.map(|(index, (function, allocation))| {
        of_function(function, allocation, |block| counts.of(FunctionId::new(index), block))
    });
    accesses.collect()
}

fn of_function(
    function: &Function,
    allocation: &Allocation,
    count: impl Fn(BlockId) -> u64,
) -> Accesses {
    let usage = Usage::new(function, &Cfg::new(function));
    let mut by_register = vec![0; function.registers.len()];
    let mut touch = |operand: Operand, block: BlockId| {
        let register = operand.register().filter(|&register| usage.is_read(register));
        if let Some(register) = register.filter(|&it| matches!(allocation[it], Home::Stack(_))) {
            by_register[register.index()] += count(block);
        }
    };
    let is_in_register = |register| matches!(allocation[register], Home::Register(_));
    let mut for_copies = 0;
    function.parameters.iter().for_each(|&parameter| touch(parameter.into(), BlockId::ENTRY));
    for block in function.block_ids() {
        function[block].terminator.operand().into_iter().for_each(|it| touch(it, block));
        for instruction in &function[block].instructions {
            match instruction.operation {
                Operation::Copy { to, value: Operand::Register(from) }
                    if allocation[to] == allocation[from] => {}
                Operation::Copy { to, value: Operand::Register(from) }
                    if usage.is_read(to) && is_in_register(to) && is_in_register(from) =>
                {
                    for_copies += count(block)
                }
                ref operation => {
                    operation.for_each_operand(|&operand| touch(operand, block));
                    operation.destination().into_iter().for_each(|to| touch(to.into(), block));
                }
            }
        }
    }
    let saved = saved_registers(allocation, &usage).len() as u64;
    Accesses { by_register, for_saving: 2 * saved * count(BlockId::ENTRY), for_copies }
}
