//! Coalescing: bundles registers that are copied to each other, so that they get
//! one home and the copies vanish.
//!
//! Registers can share a home if their segments do not overlap.

use framework_ir::cfg::Groups;
use framework_ir::{Function, Register};

use super::costs::Costs;
use super::liveness::Liveness;
use super::segments::Occupancy;

/// A function's registers, in groups whose members are never live at once.
pub struct Bundles {
    count: usize,
    members: Groups<Register>,
}

impl Bundles {
    pub fn new(function: &Function, liveness: &Liveness, costs: &Costs) -> Bundles {
        // For each register, the one that stands for its bundle. At first, each is alone.
        let mut leaders: Vec<Register> = (0..function.registers.len()).map(Register::new).collect();
        // hole: Give the two ends of a move one leader, unless their bundles overlap.
        // hole: Doing nothing is correct too, and a good start: `Bundles::led_by(&leaders)`.
        // What a bundle occupies is kept with its leader, once a move has named it.
        let mut occupied = vec![Occupancy::default(); leaders.len()];
        // One merger can rule out another, so the moves that run most often go first.
        let mut moves = costs.moves.clone();
        moves.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        for candidate in moves {
            let mut ends = [candidate.to, candidate.from].map(|end| find(&mut leaders, end));
            for end in ends {
                if occupied[end.index()].segments().len() == 0 {
                    occupied[end.index()].take(liveness.of(end).iter().copied());
                }
            }
            // Moving the smaller bundle moves no segment more than log n times.
            ends.sort_by_key(|end| occupied[end.index()].segments().len());
            if let Ok([small, large]) = occupied.get_disjoint_mut(ends.map(Register::index))
                && small.segments().all(|segment| !large.overlaps(segment))
            {
                large.take(std::mem::take(small).segments());
                leaders[ends[0].index()] = ends[1];
            }
        }
        for index in 0..leaders.len() {
            leaders[index] = find(&mut leaders, Register::new(index));
        }
        Bundles::led_by(&leaders)
        // end hole
    }

    /// The bundles in which registers with one leader are together.
    fn led_by(leaders: &[Register]) -> Bundles {
        let pairs = leaders.iter().enumerate();
        let pairs = pairs.map(|(index, leader)| (leader.index(), Register::new(index)));
        Bundles { count: leaders.len(), members: Groups::new(leaders.len(), pairs) }
    }

    /// The members of each bundle.
    pub fn iter(&self) -> impl Iterator<Item = &[Register]> {
        (0..self.count).map(|leader| self.members.of(leader)).filter(|members| !members.is_empty())
    }
}
// solution

/// Follows leaders to the one that leads itself, and halves the path for next time.
fn find(leaders: &mut [Register], mut register: Register) -> Register {
    while leaders[register.index()] != register {
        leaders[register.index()] = leaders[leaders[register.index()].index()];
        register = leaders[register.index()];
    }
    register
}
// end solution
