//! Finds stack homes for the registers that got no machine register.
//!
//! The spilled members of a bundle share a home, so their copies still vanish.
//! A linear scan reuses each home once its bundle's last segment has ended,
//! which keeps frames small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use framework_x86::{Home, MachineRegister};

use super::coalesce::Bundles;
use super::liveness::Liveness;
use super::segments::Segment;

/// The home of each register, given the machine registers that were chosen.
pub fn complete(
    chosen: &[Option<MachineRegister>],
    liveness: &Liveness,
    bundles: &Bundles,
) -> Vec<Home> {
    let mut homes: Vec<Home> =
        chosen.iter().map(|it| it.map_or(Home::Stack(0), Home::Register)).collect();
    let mut waiting = Vec::new();
    for members in bundles.iter() {
        let spilled = members.iter().filter(|member| chosen[member.index()].is_none());
        let segments = spilled.clone().flat_map(|&member| liveness.of(member)).copied();
        waiting.extend(segments.reduce(Segment::hull).map(|life| (life, spilled)));
    }
    waiting.sort_by_key(|&(life, _)| life);

    // Every home so far, the one that is free soonest on top.
    let mut free_from = BinaryHeap::new();
    for (life, spilled) in waiting {
        let number = match free_from.peek() {
            Some(&Reverse((end, number))) if end <= life.start => {
                free_from.pop();
                number
            }
            _ => free_from.len() as u32,
        };
        free_from.push(Reverse((life.end, number)));
        spilled.for_each(|member| homes[member.index()] = Home::Stack(number));
    }
    homes
}
