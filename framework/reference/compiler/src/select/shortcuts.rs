//! Finds the blocks that need no code of their own, once homes are known.
//!
//! A block whose copies all stay within one home only jumps, so others can jump
//! past it. The short arms of a branch become conditional moves, which cannot be
//! mispredicted.

use std::collections::HashMap;

use framework_ir::cfg::Cfg;
use framework_ir::{
    BlockId, Function, Instruction, Operand, Operation, Register, Terminator, Type,
};
use framework_x86::MachineRegister;

use super::arithmetic::as_address;
use super::frame::Frame;
use super::value::Value;

/// Conditional moves are paid for on both paths, so a branch is only traded for so many.
const MOST_MOVES: usize = 2;

/// An assignment from one arm of a branch.
#[derive(Clone, Copy)]
pub struct ConditionalMove {
    /// The truth of the condition for which it happens.
    pub when: bool,
    pub to: Register,
    pub target: MachineRegister,
    pub value: Value,
}

/// A function's control flow as it will be written.
pub struct Shortcuts {
    /// Each block's place in reverse post-order.
    ranks: Vec<u32>,
    /// `None` for a block that is left out.
    terminators: Vec<Option<Terminator>>,
    moves: HashMap<BlockId, Vec<ConditionalMove>>,
}

impl Shortcuts {
    pub fn new(function: &Function, cfg: &Cfg, frame: &Frame) -> Shortcuts {
        let mut ranks = vec![0; function.blocks.len()];
        for (rank, block) in cfg.reverse_post_order().iter().enumerate() {
            ranks[block.index()] = rank as u32;
        }
        let terminators = vec![None; function.blocks.len()];
        let mut this = Shortcuts { ranks, terminators, moves: HashMap::new() };
        // Where to go instead of each block. Later blocks are settled first, and
        // one that a later block jumps to always stays, so there are no chains.
        let mut instead: Vec<BlockId> = function.block_ids().collect();
        for &block in cfg.reverse_post_order().iter().rev() {
            let mut terminator = function[block].terminator;
            terminator.successors_mut().for_each(|target| *target = instead[target.index()]);
            if let Terminator::Jump(target) = terminator
                && block != BlockId::ENTRY
                && function[block].instructions.iter().all(|it| does_nothing(it, frame))
                && !cfg.predecessors(block).iter().any(|&from| this.goes_back(from, block))
            {
                instead[block.index()] = target;
            } else {
                let flattened = this.flatten(function, cfg, frame, block, terminator);
                this.terminators[block.index()] =
                    Some(flattened.map_or(terminator, Terminator::Jump));
            }
        }
        this
    }

    /// Turns a branch into conditional moves if it can, and gives the block where its arms meet.
    fn flatten(
        &mut self,
        function: &Function,
        cfg: &Cfg,
        frame: &Frame,
        block: BlockId,
        terminator: Terminator,
    ) -> Option<BlockId> {
        let Terminator::Branch { if_true, if_false, .. } = terminator else { return None };
        // The moves of an arm that only this branch leads to, and where it ends.
        let arm = |start: BlockId, when| {
            let Some(Terminator::Jump(end)) = self.terminators[start.index()] else { return None };
            if cfg.predecessors(start) != [block] || self.moves.contains_key(&start) {
                return None;
            }
            let working = function[start].instructions.iter().filter(|it| !does_nothing(it, frame));
            let moves = working.map(|it| conditional_move(function, frame, &it.operation, when));
            Some((moves.collect::<Option<Vec<_>>>()?, end))
        };
        let (moves, end) = match (arm(if_true, true), arm(if_false, false)) {
            _ if if_true == if_false => return None,
            (Some((one, end)), Some((other, same))) if end == same => ([one, other].concat(), end),
            (Some((moves, end)), _) if end == if_false => (moves, end),
            (_, Some((moves, end))) if end == if_true => (moves, end),
            _ => return None,
        };
        if moves.len() > MOST_MOVES {
            return None;
        }
        for arm in [if_true, if_false].into_iter().filter(|&arm| arm != end) {
            self.terminators[arm.index()] = None;
        }
        self.moves.insert(block, moves);
        Some(end)
    }

    /// Whether the block gets code of its own.
    pub fn is_written(&self, block: BlockId) -> bool {
        self.terminators[block.index()].is_some()
    }

    /// How a block that is written ends, after its conditional moves.
    pub fn terminator(&self, block: BlockId) -> Terminator {
        self.terminators[block.index()].expect("the block is written")
    }

    /// What stands for the arms of the block's branch.
    pub fn conditional_moves(&self, block: BlockId) -> &[ConditionalMove] {
        self.moves.get(&block).map_or(&[], Vec::as_slice)
    }

    /// Whether an edge closes a cycle.
    pub fn goes_back(&self, from: BlockId, to: BlockId) -> bool {
        self.ranks[to.index()] <= self.ranks[from.index()]
    }
}

fn does_nothing(instruction: &Instruction, frame: &Frame) -> bool {
    matches!(
        instruction.operation,
        Operation::Copy { to, value: Operand::Register(from) } if frame.home(to) == frame.home(from)
    )
}

/// The operation as a conditional move, if its value can be had without a fault or a change of flags.
fn conditional_move(
    function: &Function,
    frame: &Frame,
    operation: &Operation,
    when: bool,
) -> Option<ConditionalMove> {
    let to = operation.destination().filter(|&to| function.type_of(to) != Type::F64)?;
    let Value::Register(target) = frame.home(to) else { return None };
    let value = |operand| match operand {
        Operand::Register(register) => Some(frame.home(register)),
        Operand::Constant(_, constant) => Some(Value::Constant(constant)),
        Operand::Global(_) | Operand::Slot(_) => None,
    };
    let value = match *operation {
        Operation::Copy { value: source, .. } => value(source)?,
        Operation::Binary { op, left, right, .. } => {
            Value::AddressOf(as_address(op, function.type_of(to), value(left)?, value(right)?)?)
        }
        _ => return None,
    };
    Some(ConditionalMove { when, to, target, value })
}
