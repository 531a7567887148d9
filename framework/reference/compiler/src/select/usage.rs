//! How a function's reachable code uses its registers, whatever their homes.

use std::collections::HashSet;

use framework_ir::cfg::Cfg;
use framework_ir::{Block, BlockId, Function, Operand, Register};

/// How often each register stands as an operand.
pub struct Usage {
    reads: Vec<u32>,
}

impl Usage {
    pub fn new(function: &Function, cfg: &Cfg) -> Usage {
        let mut reads = vec![0; function.registers.len()];
        let mut count = |operand: &Operand| {
            if let Operand::Register(register) = operand {
                reads[register.index()] += 1;
            }
        };
        for &block in cfg.reverse_post_order() {
            for instruction in &function[block].instructions {
                instruction.operation.for_each_operand(&mut count);
            }
            function[block].terminator.operand().iter().for_each(&mut count);
        }
        Usage { reads }
    }

    pub fn reads(&self, register: Register) -> u32 {
        self.reads[register.index()]
    }

    /// Whether anything reads the register. If not, its home is never touched.
    pub fn is_read(&self, register: Register) -> bool {
        self.reads(register) > 0
    }
}

/// Whether some path reads a parameter before assigning it.
pub fn needs_argument(function: &Function, parameter: Register) -> bool {
    let mut seen = HashSet::new();
    let mut pending = vec![BlockId::ENTRY];
    while let Some(block) = pending.pop() {
        match first_mention_is_read(&function[block], parameter) {
            Some(true) => return true,
            Some(false) => {}
            None => pending
                .extend(function[block].terminator.successors().filter(|&it| seen.insert(it))),
        }
    }
    false
}

fn first_mention_is_read(block: &Block, register: Register) -> Option<bool> {
    for instruction in &block.instructions {
        let mut is_read = false;
        instruction.operation.for_each_operand(|&operand| is_read |= operand == register.into());
        if is_read || instruction.operation.destination() == Some(register) {
            return Some(is_read);
        }
    }
    (block.terminator.operand() == Some(register.into())).then_some(true)
}
