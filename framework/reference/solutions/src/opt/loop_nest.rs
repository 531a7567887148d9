//! A function's natural loops, made ready for moving code out of them.
//!
//! Each loop gets a preheader: a block that only jumps to the header, and is the only way
//! into the loop. What is put there runs once, just before the loop.
//!
//! Source: Appel, chapter 18.

use framework_ir::cfg::{Cfg, Dominators, LoopId, Loops};
use framework_ir::{Block, BlockId, Function, Instruction, Operand, Operation, Terminator};

use super::edit;

/// The loops of a function in SSA form, each with a preheader.
pub struct LoopNest {
    /// The function's edges.
    pub cfg: Cfg,
    /// Its dominator tree.
    pub dominators: Dominators,
    /// Its loops.
    pub loops: Loops,
    /// The block that assigns each register. For a parameter, that is the entry.
    pub defining_blocks: Vec<BlockId>,
}

impl LoopNest {
    /// Adds the missing preheaders and analyses the result, unless there is no loop.
    pub fn new(function: &mut Function) -> Option<LoopNest> {
        let nest = LoopNest::analyse(function)?;
        let blocks_before = function.blocks.len();
        nest.loops.ids().for_each(|id| nest.add_preheader(function, id));
        if function.blocks.len() == blocks_before {
            Some(nest)
        } else {
            LoopNest::analyse(function)
        }
    }

    fn analyse(function: &Function) -> Option<LoopNest> {
        let cfg = Cfg::new(function);
        let dominators = Dominators::new(&cfg);
        let loops = Loops::new(&cfg, &dominators);
        loops.ids().next()?;
        let mut defining_blocks = vec![BlockId::ENTRY; function.registers.len()];
        for block in function.block_ids() {
            for instruction in &function[block].instructions {
                if let Some(to) = instruction.operation.destination() {
                    defining_blocks[to.index()] = block;
                }
            }
        }
        Some(LoopNest { cfg, dominators, loops, defining_blocks })
    }

    /// Leads the edges that enter the loop to a new block. If they bring different values for
    /// a phi of the header, a phi of the new block chooses between those.
    fn add_preheader(&self, function: &mut Function, id: LoopId) {
        let header = self.loops.header(id);
        let is_outside = |block: BlockId| !self.loops.contains(id, block);
        let mut entries = self.cfg.predecessors(header).to_vec();
        entries.retain(|&from| is_outside(from));
        if matches!(*entries, [only] if function[only].terminator == Terminator::Jump(header)) {
            return;
        }
        let preheader = function.add_block(Block::new(Terminator::Jump(header)));
        entries.iter().for_each(|&from| edit::redirect(function, from, header, preheader));
        let mut instructions = std::mem::take(&mut function[header].instructions);
        for Instruction { operation, origin } in &mut instructions {
            let Operation::Phi { to, incoming } = operation else { break };
            let outer: Vec<_> = incoming.extract_if(.., |(from, _)| is_outside(*from)).collect();
            let (_, mut initial) = outer[0];
            if outer.iter().any(|&(_, value)| value != initial) {
                let to = function.add_register(function.type_of(*to));
                let operation = Operation::Phi { to, incoming: outer };
                function[preheader].instructions.push(Instruction { operation, origin: *origin });
                initial = to.into();
            }
            incoming.push((preheader, initial));
        }
        function[header].instructions = instructions;
    }

    /// The loops, each after those inside it.
    pub fn inside_out(&self) -> Vec<LoopId> {
        self.loops.ids().rev().collect()
    }

    /// The blocks of a loop that are in none of its inner loops, each after its dominators.
    pub fn own_blocks(&self, id: LoopId) -> Vec<BlockId> {
        let blocks = self.loops.blocks(id).iter().copied();
        blocks.take_while(|&block| self.loops.innermost(block) == Some(id)).collect()
    }

    /// The block that runs just before the loop.
    pub fn preheader(&self, id: LoopId) -> BlockId {
        self.dominators.parent(self.loops.header(id)).expect("the entry is no header")
    }

    /// Whether an operand is a register that a block of the loop assigns.
    #[inline]
    pub fn is_assigned_in(&self, id: LoopId, operand: Operand) -> bool {
        let block = operand.register().map(|read| self.defining_blocks[read.index()]);
        block.is_some_and(|block| self.loops.contains(id, block))
    }
}
