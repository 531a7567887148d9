//! How often, and in how many blocks, a function mentions each register.

use framework_ir::{BlockId, Function, Operand, Register};

/// How a function uses a register.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub reads: u32,
    pub writes: u32,
    /// Whether all mentions are in one block, and the first is a write. Such a register is
    /// dead outside the stretch from its first mention to its last. No parameter is.
    pub is_local: bool,
    block: Option<BlockId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

/// The usage of each register.
pub fn count(function: &Function) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); function.registers.len()];
    for parameter in &function.parameters {
        usages[parameter.index()].block = Some(BlockId::ENTRY);
    }
    for_each_mention(function, |register, block, access| {
        let usage = &mut usages[register.index()];
        usage.is_local = match usage.block.replace(block) {
            None => access == Access::Write,
            Some(earlier) => usage.is_local && earlier == block,
        };
        match access {
            Access::Read => usage.reads += 1,
            Access::Write => usage.writes += 1,
        }
    });
    usages
}

/// Visits every read and write of a register, block by block in the order of execution.
pub fn for_each_mention(function: &Function, mut visit: impl FnMut(Register, BlockId, Access)) {
    for block in function.block_ids() {
        for instruction in &function[block].instructions {
            instruction.operation.for_each_operand(|operand| {
                if let Some(register) = operand.register() {
                    visit(register, block, Access::Read);
                }
            });
            if let Some(register) = instruction.operation.destination() {
                visit(register, block, Access::Write);
            }
        }
        if let Some(Operand::Register(register)) = function[block].terminator.operand() {
            visit(register, block, Access::Read);
        }
    }
}
