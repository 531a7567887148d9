//! Coalescing: a phi and its operands share one register where their lives do not overlap.
//!
//! The function's instructions are numbered in a row, so a life is a set of stretches of
//! numbers. Two groups of registers join if none of their stretches meet. The arms in the
//! deepest loops are tried first, since a copy would cost most there, and of those the
//! arms on back edges, which every iteration takes, and then those that leave an inner loop.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use framework_ir::cfg::{Cfg, Groups, Loops};
use framework_ir::{BlockId, Function, Operand, Register};
use framework_solutions::opt::edit;

use super::arms::Arm;
use super::liveness::Liveness;

/// Stretches that do not overlap: for each start, the number after its end.
#[derive(Default)]
struct Life(BTreeMap<u32, u32>);

impl Life {
    fn meets(&self, start: u32, end: u32) -> bool {
        self.0.range(..end).next_back().is_some_and(|(_, &own_end)| own_end > start)
    }
}

/// The groups of registers, as a union-find forest.
pub struct Sharing {
    leaders: Vec<Register>,
    /// Each leader's life, if a phi assigns or reads it.
    lives: Vec<Option<Box<Life>>>,
    /// Each block's first number, at which its phis assign. Then each instruction has
    /// one number for reading and one for assigning, and the terminator one for reading.
    starts: Vec<u32>,
}

impl Sharing {
    pub fn new(function: &Function, cfg: &Cfg, loops: &Loops, arms: &Groups<Arm>) -> Sharing {
        let mut starts = vec![0];
        for block in &function.blocks {
            starts.push(starts[starts.len() - 1] + 2 * block.instructions.len() as u32 + 2);
        }
        let lives = lives(function, cfg, arms, &starts);
        let leaders = (0..function.registers.len()).map(Register::new).collect();
        let mut sharing = Sharing { leaders, lives, starts };
        let mut wishes = Vec::new();
        for from in function.block_ids() {
            for arm in arms.of(from.index()) {
                let depth = loops.depth(from).min(loops.depth(arm.target));
                let is_header =
                    loops.innermost(arm.target).is_some_and(|id| loops.header(id) == arm.target);
                let goes_back = is_header && loops.depth(arm.target) == depth;
                let weight = Reverse((depth, goes_back, loops.depth(from)));
                wishes.extend(arm.value.register().map(|value| (weight, arm.to, value)));
            }
        }
        wishes.sort_by_key(|wish| wish.0);
        wishes.into_iter().for_each(|(_, to, value)| sharing.try_to_join(to, value));
        sharing
    }

    /// The register that stands for this one's group.
    pub fn leader(&mut self, mut register: Register) -> Register {
        while self.leaders[register.index()] != register {
            let above = self.leaders[self.leaders[register.index()].index()];
            (self.leaders[register.index()], register) = (above, above);
        }
        register
    }

    /// Whether the group of a leader may hold a value that is needed at the start of `block`.
    pub fn may_be_live(&self, leader: Register, block: BlockId) -> bool {
        let start = self.starts[block.index()];
        self.lives
            .get(leader.index())
            .is_some_and(|life| life.as_ref().is_none_or(|life| life.meets(start, start + 1)))
    }

    fn try_to_join(&mut self, one: Register, other: Register) {
        let mut pair = [self.leader(one).index(), self.leader(other).index()];
        pair.sort_by_key(|&leader| self.lives[leader].as_ref().map(|life| life.0.len()));
        if let Ok([Some(small), Some(large)]) = self.lives.get_disjoint_mut(pair)
            && !small.0.iter().any(|(&start, &end)| large.meets(start, end))
        {
            large.0.extend(std::mem::take(&mut small.0));
            self.leaders[pair[0]] = Register::new(pair[1]);
        }
    }
}

/// The life of each register that a phi assigns or reads.
fn lives(
    function: &Function,
    cfg: &Cfg,
    arms: &Groups<Arm>,
    starts: &[u32],
) -> Vec<Option<Box<Life>>> {
    let mut is_wanted = vec![false; function.registers.len()];
    for arm in arms.of_range(0..function.blocks.len()) {
        for register in arm.value.register().into_iter().chain([arm.to]) {
            is_wanted[register.index()] = true;
        }
    }
    let mut births = vec![(BlockId::ENTRY, 0); is_wanted.len()];
    let mut reads = Vec::new();
    for id in function.block_ids() {
        let mut read = |operand: Operand, at: u32| {
            let wanted = operand.register().filter(|register| is_wanted[register.index()]);
            reads.extend(wanted.map(|register| (register.index(), (id, at))));
        };
        let (block, start) = (&function[id], starts[id.index()]);
        let phis = edit::phis(block).count();
        for (position, instruction) in block.instructions.iter().enumerate() {
            let mut assigned_at = start;
            if position >= phis {
                assigned_at += 2 * position as u32 + 2;
                instruction.operation.for_each_operand(|&operand| read(operand, assigned_at - 1));
            }
            if let Some(to) = instruction.operation.destination() {
                births[to.index()] = (id, assigned_at);
            }
        }
        let read_last =
            arms.of(id.index()).iter().map(|arm| arm.value).chain(block.terminator.operand());
        read_last.for_each(|operand| read(operand, starts[id.index() + 1] - 1));
    }

    let reads = Groups::new(is_wanted.len(), reads.iter().copied());
    let mut liveness = Liveness::new(cfg);
    let life = |register: usize| {
        let ((home, birth), reads) = (births[register], reads.of(register));
        let readers = reads.iter().map(|&(block, _)| block).filter(|&block| block != home);
        let live_out = is_wanted[register].then(|| liveness.search(home, readers))?;
        let from = |block: usize| if block == home.index() { birth } else { starts[block] };
        let mut stretches: Vec<(u32, u32)> =
            live_out.iter().map(|blocks| (from(blocks.start), starts[blocks.end])).collect();
        stretches.extend(reads.iter().map(|&(block, at)| (from(block.index()), at + 1)));
        stretches.push((birth, birth + 1));
        stretches.sort_unstable();
        stretches.dedup_by(|later, earlier| {
            let touches = later.0 <= earlier.1;
            earlier.1 = if touches { earlier.1.max(later.1) } else { earlier.1 };
            touches
        });
        Some(Box::new(Life(stretches.into_iter().collect())))
    };
    (0..is_wanted.len()).map(life).collect()
}
