//! Finds the expression trees in three-address code, so that their temporaries
//! can stay on the operand stack.
//!
//! A register that is written once and read once joins the tree of its reader if
//! the trees of that reader's operands stand right before it, in their order.
//! Evaluating the tree from its root then runs the instructions in the order
//! written. A leaf may be read earlier than it was written to be, but only the
//! root of a tree stores into a register, so the value is the same.

use framework_ir::{BlockId, Function, Operand, Register};

use super::usage::Usage;

/// Deeper trees are cut, because code generation recurses into them.
const DEEPEST_TREE: u32 = 32;

/// The trees of one function.
pub struct Trees {
    /// For a register inside a tree, the block and position of the instruction that writes it.
    definitions: Vec<Option<(BlockId, u32)>>,
}

/// A finished tree whose reader has not been met yet.
struct Waiting {
    register: Register,
    definition: (BlockId, u32),
    depth: u32,
}

impl Trees {
    pub fn new(function: &Function, usages: &[Usage]) -> Trees {
        let is_temporary = |register: Register| {
            matches!(usages[register.index()], Usage { reads: 1, writes: 1, is_local: true, .. })
        };
        let mut trees = Trees { definitions: vec![None; function.registers.len()] };
        let (mut waiting, mut operands) = (Vec::new(), Vec::new());
        for block in function.block_ids() {
            for (position, instruction) in (0..).zip(&function[block].instructions) {
                operands.clear();
                instruction.operation.for_each_operand(|&operand| operands.push(operand));
                let depth = 1 + trees.adopt(&operands, &mut waiting);
                match instruction.operation.destination() {
                    Some(register) if depth < DEEPEST_TREE && is_temporary(register) => {
                        waiting.push(Waiting { register, definition: (block, position), depth });
                    }
                    // No tree reaches across a statement.
                    _ => waiting.clear(),
                }
            }
            trees.adopt(function[block].terminator.operand().as_slice(), &mut waiting);
            waiting.clear();
        }
        trees
    }

    /// The instruction that computes `register`, if that is to happen where it is read.
    pub fn definition(&self, register: Register) -> Option<(BlockId, u32)> {
        self.definitions[register.index()]
    }

    /// Makes the last waiting trees children of the instruction that reads `operands`,
    /// and gives the depth of the deepest.
    fn adopt(&mut self, operands: &[Operand], waiting: &mut Vec<Waiting>) -> u32 {
        let mut deepest = 0;
        for register in operands.iter().rev().filter_map(|operand| operand.register()) {
            if let Some(child) = waiting.pop_if(|tree| tree.register == register) {
                self.definitions[register.index()] = Some(child.definition);
                deepest = deepest.max(child.depth);
            }
        }
        deepest
    }
}
