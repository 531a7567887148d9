//! A function's loops, made ready for the passes that move code out of them.
//!
//! Each loop gets a preheader: a block that only jumps to the header, and is the only
//! way in. What is put there runs once, just before the loop.

use framework_ir::cfg::{Cfg, Dominators, LoopId, Loops};
use framework_ir::{Block, BlockId, Function, Instruction, Module, Operand, Operation, Terminator};

use super::alias::Aliases;
use super::edit;
use super::points_to::PointsTo;

/// A loop with more levels than this inside it is left alone. So an instruction is
/// looked at only a few times, however deep it lies.
const MOST_LEVELS: u32 = 6;

pub struct LoopNest {
    pub cfg: Cfg,
    pub dominators: Dominators,
    pub loops: Loops,
    /// The block that assigns each register.
    pub homes: Vec<BlockId>,
}

impl LoopNest {
    /// Lets `pass` change each function that has loops, knowing them and what aliases what.
    pub fn for_each(module: &mut Module, pass: impl Fn(&mut Function, LoopNest, &Aliases)) {
        // Preheaders come first, since they may need registers that the analysis must know.
        let mut nests =
            Vec::from_iter(module.functions.iter_mut().map(|f| LoopNest::new(f).map(Box::new)));
        if nests.iter().all(Option::is_none) {
            return;
        }

        PointsTo::for_each_function(module, |id, function, points_to| {
            if let Some(nest) = nests[id.index()].take() {
                let aliases = Aliases::new(function, &nest.dominators, points_to);
                pass(function, *nest, &aliases);
            }
        });
    }

    /// Adds the missing preheaders and analyses the result, unless there is no loop
    /// or the function is huge.
    pub fn new(function: &mut Function) -> Option<LoopNest> {
        if edit::is_huge(function) {
            return None;
        }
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
        let goes_back = |id: BlockId| function[id].terminator.successors().any(|next| next <= id);
        if !function.block_ids().any(goes_back) {
            return None;
        }
        let cfg = Cfg::new(function);
        let dominators = Dominators::new(&cfg);
        let loops = Loops::new(&cfg, &dominators);
        loops.ids().next()?;
        Some(LoopNest { cfg, dominators, loops, homes: edit::home_blocks(function) })
    }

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
            let mut initial = outer[0].1;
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

    /// The loops worth working on, each after those inside it.
    pub fn inside_out(&self) -> Vec<LoopId> {
        let mut levels = vec![1; self.loops.ids().len()];
        for id in self.loops.ids().rev() {
            if let Some(parent) = self.loops.parent(id) {
                levels[parent.index()] = levels[parent.index()].max(levels[id.index()] + 1);
            }
        }
        self.loops.ids().rev().filter(|id| levels[id.index()] <= MOST_LEVELS).collect()
    }

    pub fn preheader(&self, id: LoopId) -> BlockId {
        self.dominators.parent(self.loops.header(id)).expect("the entry is no header")
    }

    /// Whether an operand is the same in every round of the loop.
    pub fn is_invariant(&self, id: LoopId, operand: Operand) -> bool {
        operand.register().is_none_or(|read| !self.loops.contains(id, self.homes[read.index()]))
    }

    /// Whether all of an operation's operands are.
    pub fn has_invariant_operands(&self, id: LoopId, operation: &Operation) -> bool {
        let mut all = true;
        operation.for_each_operand(|&operand| all &= self.is_invariant(id, operand));
        all
    }

    /// Whether every round of the loop that is not the last passes `block`.
    pub fn is_in_every_round(&self, id: LoopId, block: BlockId) -> bool {
        let mut sources = self.cfg.predecessors(self.loops.header(id)).iter();
        sources.all(|&from| from == self.preheader(id) || self.dominators.dominates(block, from))
    }
}
