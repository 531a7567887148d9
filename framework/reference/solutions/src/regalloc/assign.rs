//! Gives out the machine registers, and sends what is left over to the stack.
// solution
//!
//! Bundles choose in the order of their accesses per point of the timeline, so
//! a register goes to whoever makes the most of it. Coalescing was optimistic: a
//! bundle that finds no register falls apart, and its members queue up alone.
// end solution

use std::cmp::Reverse;
use std::collections::BTreeSet;

use framework_ir::cfg::Groups;
use framework_ir::{Function, Register};
use framework_x86::{Home, MachineRegister};

use super::coalesce::Bundles;
use super::costs::{Costs, Weight, Wish};
use super::liveness::Liveness;
use super::segments::{Occupancy, Segment};
// solution
use super::spill;
// end solution
use super::timeline::Timeline;

/// The home of each register.
pub fn assign(
    function: &Function,
    timeline: &Timeline,
    liveness: &Liveness,
    costs: &Costs,
    bundles: &Bundles,
) -> Vec<Home> {
    // hole: Keep an `Occupancy` for each machine register. Let each bundle take one of
    // hole: `MachineRegister::allocatable` that is free on all its segments, and callee-saved
    // hole: if one of them crosses a call, or else a stack home. The order decides who spills.
    let wishes =
        costs.wishes.iter().map(|&(register, wish, weight)| (register.index(), (wish, weight)));
    let mut assigner = Assigner {
        function,
        timeline,
        liveness,
        costs,
        wishes: Groups::new(function.registers.len(), wishes),
        occupied: Default::default(),
        chosen: vec![None; function.registers.len()],
    };
    let mut queue: BTreeSet<_> = bundles.iter().filter_map(|it| assigner.ticket(it)).collect();
    while let Some((.., members)) = queue.pop_last() {
        match assigner.choose(members) {
            Some(machine) => assigner.give(machine, members),
            None if members.len() == 1 => {}
            None => queue.extend(members.chunks(1).filter_map(|alone| assigner.ticket(alone))),
        }
    }
    spill::complete(&assigner.chosen, liveness, bundles)
    // end hole
}
// solution

/// The push and the pop that the first use of a callee-saved register costs.
const SAVING_ACCESSES: Weight = 2.0;

/// A place in the queue: the priority, the first member to break ties, and the members.
type Ticket<'a> = (u32, Reverse<Register>, &'a [Register]);

struct Assigner<'a> {
    function: &'a Function,
    timeline: &'a Timeline,
    liveness: &'a Liveness,
    costs: &'a Costs,
    wishes: Groups<(Wish, Weight)>,
    occupied: [Occupancy; MachineRegister::ALL.len()],
    chosen: Vec<Option<MachineRegister>>,
}

impl<'a> Assigner<'a> {
    fn segments(&self, members: &'a [Register]) -> impl Iterator<Item = Segment> + use<'a> {
        let liveness = self.liveness;
        members.iter().flat_map(|&member| liveness.of(member)).copied()
    }

    fn accesses(&self, members: &[Register]) -> Weight {
        members.iter().map(|member| self.costs.accesses[member.index()]).sum()
    }

    /// Registers that are never live need no ticket.
    fn ticket(&self, members: &'a [Register]) -> Option<Ticket<'a>> {
        let points: u32 = self.segments(members).map(|segment| segment.end - segment.start).sum();
        // The root keeps a long life from counting for more than a level of loops.
        let priority = self.accesses(members) / (points as Weight).sqrt();
        // Floats that are not negative are ordered as their bits are.
        (points > 0).then_some((priority.to_bits(), Reverse(members[0]), members))
    }

    /// The free machine register that saves the most, if one is worth having.
    fn choose(&self, members: &'a [Register]) -> Option<MachineRegister> {
        let crosses_call =
            self.segments(members).any(|segment| self.timeline.crosses_call(segment));
        let accesses = self.accesses(members);
        let saved_moves = self.saved_moves(members);
        let mut best = None;
        for &machine in MachineRegister::allocatable(self.function.type_of(members[0])) {
            let occupied = &self.occupied[machine as usize];
            let must_be_saved = machine.is_callee_saved() && occupied.segments().len() == 0;
            let price = if must_be_saved { SAVING_ACCESSES } else { 0.0 };
            let gain = saved_moves[machine as usize] - price;
            if (machine.is_callee_saved() || !crosses_call)
                && (!must_be_saved || accesses > price)
                && best.is_none_or(|(_, best_gain)| gain > best_gain)
                && self.segments(members).all(|segment| !occupied.overlaps(segment))
            {
                best = Some((machine, gain));
            }
        }
        best.map(|(machine, _)| machine)
    }

    /// For each machine register, the weight of the wishes that it would fulfil.
    fn saved_moves(&self, members: &[Register]) -> [Weight; MachineRegister::ALL.len()] {
        let mut saved = [0.0; MachineRegister::ALL.len()];
        for &(wish, weight) in members.iter().flat_map(|member| self.wishes.of(member.index())) {
            let wanted = match wish {
                Wish::In(machine) => Some(machine),
                Wish::With(other) => self.chosen[other.index()],
            };
            if let Some(machine) = wanted {
                saved[machine as usize] += weight;
            }
        }
        saved
    }

    fn give(&mut self, machine: MachineRegister, members: &'a [Register]) {
        let segments = self.segments(members);
        self.occupied[machine as usize].take(segments);
        for member in members {
            self.chosen[member.index()] = Some(machine);
        }
    }
}
// end solution
