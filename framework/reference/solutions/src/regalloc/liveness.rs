//! Liveness: the segments of the timeline on which each register needs its home.
//!
//! A register is live from a write to the reads that can see it. A write that
//! nothing reads still needs the home for one point.
// solution
//!
//! Each register is solved alone, by walking backwards from its reads until its
//! writes are met. That costs as much as the register is live, which for
//! thousands of variables in one huge function is quadratic. So a walk that gets
//! long is given up for an estimate, which may only err towards being live.
// end solution

use framework_ir::cfg::{Cfg, Groups};
use framework_ir::{BlockId, Function, Register};

use super::segments::{Point, Segment, normalise};
use super::timeline::Timeline;

/// Where each register of a function is live.
pub struct Liveness {
    segments: Groups<Segment>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg, timeline: &Timeline) -> Liveness {
        let mentions = find_mentions(function, cfg, timeline);
        // hole: Find each register's segments from its mentions: within a block, from a write
        // hole: or the block's start to a read, and on through the predecessors that lead there.
        // hole: `normalise` them, and collect `(register's index, segment)` pairs in `Groups`.
        let mut walker = Walker::new(cfg, timeline);
        let mut pairs = Vec::with_capacity(function.registers.len());
        for index in 0..function.registers.len() {
            let segments = walker.segments(Register::new(index), mentions.of(index));
            pairs.extend(segments.iter().map(|&segment| (index, segment)));
        }
        Liveness { segments: Groups::new(function.registers.len(), pairs.iter().copied()) }
        // end hole
    }

    /// The register's segments, in order. There are none if no reachable code mentions it.
    pub fn of(&self, register: Register) -> &[Segment] {
        self.segments.of(register.index())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
}

/// One place where a register is read or written.
#[derive(Clone, Copy)]
struct Mention {
    block: BlockId,
    point: Point,
    access: Access,
}

/// Each register's mentions, in the order of the timeline.
fn find_mentions(function: &Function, cfg: &Cfg, timeline: &Timeline) -> Groups<Mention> {
    let mut mentions = Vec::new();
    let mut note = |register: Option<Register>, block, point, access| {
        mentions.extend(register.map(|register| (register, Mention { block, point, access })));
    };
    for &parameter in &function.parameters {
        note(Some(parameter), BlockId::ENTRY, 0, Access::Write);
    }
    for &id in cfg.reverse_post_order() {
        let block = &function[id];
        for (position, instruction) in block.instructions.iter().enumerate() {
            let (step, operation) = (timeline.step(id, position), &instruction.operation);
            operation.for_each_operand(|value| note(value.register(), id, step.read, Access::Read));
            note(operation.destination(), id, step.write, Access::Write);
        }
        let last = timeline.step(id, block.instructions.len());
        let read = block.terminator.operand().and_then(|value| value.register());
        note(read, id, last.read, Access::Read);
    }
    let pairs = mentions.iter().map(|&(register, mention)| (register.index(), mention));
    Groups::new(function.registers.len(), pairs)
}
// solution

/// A walk may enter so many blocks, and [`BLOCKS_PER_MENTION`] more for each mention.
const BLOCKS_PER_WALK: usize = 200;
const BLOCKS_PER_MENTION: usize = 8;

/// Solves one register after the other. Its tables name the register that an
/// entry is about, so they need no clearing in between.
struct Walker<'a> {
    cfg: &'a Cfg,
    timeline: &'a Timeline,
    /// The stretches within which control can go backwards, in order.
    cycles: Vec<Segment>,
    last_write: Vec<Option<(Register, Point)>>,
    live_out: Vec<Option<Register>>,
    /// Blocks at whose start the register is live, and whose predecessors are still to do.
    pending: Vec<BlockId>,
    segments: Vec<Segment>,
}

impl<'a> Walker<'a> {
    fn new(cfg: &'a Cfg, timeline: &'a Timeline) -> Walker<'a> {
        let mut cycles = Vec::new();
        for &from in cfg.reverse_post_order() {
            let end = timeline.block(from).end;
            let starts = cfg.successors(from).iter().map(|&to| timeline.block(to).start);
            cycles.extend(starts.filter(|&start| start < end).map(|start| Segment { start, end }));
        }
        normalise(&mut cycles);
        Walker {
            cfg,
            timeline,
            cycles,
            last_write: vec![None; cfg.block_count()],
            live_out: vec![None; cfg.block_count()],
            pending: Vec::new(),
            segments: Vec::new(),
        }
    }

    fn segments(&mut self, register: Register, mentions: &[Mention]) -> &[Segment] {
        self.segments.clear();
        for &Mention { block, point, access } in mentions {
            if access == Access::Write {
                self.last_write[block.index()] = Some((register, point));
            }
            self.live_until(register, block, point + 1);
        }
        let mut blocks_left = BLOCKS_PER_WALK + BLOCKS_PER_MENTION * mentions.len();
        while let Some(block) = self.pending.pop() {
            let predecessors = self.cfg.predecessors(block);
            let Some(rest) = blocks_left.checked_sub(predecessors.len()) else {
                self.pending.clear();
                self.segments = vec![self.estimate(mentions)];
                break;
            };
            blocks_left = rest;
            for &from in predecessors.iter().filter(|&&from| self.cfg.is_reachable(from)) {
                if self.live_out[from.index()].replace(register) != Some(register) {
                    self.live_until(register, from, self.timeline.block(from).end);
                }
            }
        }
        normalise(&mut self.segments);
        &self.segments
    }

    /// Makes the register live up to `end`, from its latest write in the block or from the start.
    fn live_until(&mut self, register: Register, block: BlockId, end: Point) {
        let start = match self.last_write[block.index()] {
            Some((written, point)) if written == register => point,
            _ => {
                self.pending.push(block);
                self.timeline.block(block).start
            }
        };
        self.segments.push(Segment { start, end });
    }

    /// Everything from the first mention to the last. A path from a write to a
    /// read can only leave that stretch within a cycle, so those count whole.
    fn estimate(&self, mentions: &[Mention]) -> Segment {
        let around = |mention: &Mention| {
            let own = Segment { start: mention.point, end: mention.point + 1 };
            let next = self.cycles.partition_point(|cycle| cycle.end <= mention.point);
            self.cycles.get(next).copied().filter(|cycle| cycle.start <= own.start).unwrap_or(own)
        };
        around(&mentions[0]).hull(around(&mentions[mentions.len() - 1]))
    }
}
// end solution
