//! Where a function keeps its registers and stack slots.
//!
//! A position counts words from FP. The call puts the arguments above it, and
//! `salloc` makes room for the locals below:
//!
//! ```text
//!  2   second argument
//!  1   first argument
//!  0   return address and the caller's FP    <- FP
//! -1   first local
//! -2   second local                          <- SP, after `salloc 2`
//! ```

use framework_ir::{Function, Register, SlotId};
use framework_ssm::Profile;

// solution
use super::trees::Trees;
// end solution

/// The layout of one function's frame.
pub struct Frame {
    /// The position of each register.
    registers: Vec<i64>,
    /// The position of each slot's lowest word.
    slots: Vec<i64>,
    /// How many words the function needs below FP.
    pub local_words: i64,
    // solution
    /// The registers that need no place, since they live on the operand stack.
    pub trees: Trees,
    // end solution
}

impl Frame {
    /// Lays out the frame of `function`.
    pub fn new(function: &Function, profile: Profile) -> Frame {
        // hole: Give every register and slot a position. A parameter stays where the call
        // hole: put it. Any other register takes one local word, and a slot takes enough
        // hole: words of `profile.word_bytes()` for its size.
        let trees = Trees::new(function);
        let (registers, mut local_words) = place_registers(function, &trees);
        let slots = function.slots.iter().map(|slot| {
            local_words += i64::from(slot.size.div_ceil(profile.word_bytes()));
            -local_words
        });
        Frame { registers, slots: slots.collect(), local_words, trees }
        // end hole
    }

    /// The position of the word that holds `register`.
    pub fn register(&self, register: Register) -> i64 {
        self.registers[register.index()]
    }

    /// The position of the lowest word of `slot`.
    pub fn slot(&self, slot: SlotId) -> i64 {
        self.slots[slot.index()]
    }
}

// solution
/// Each register's position, and how many locals that takes. A register whose life
/// lies within one block passes its word on when it is mentioned for the last time.
fn place_registers(function: &Function, trees: &Trees) -> (Vec<i64>, i64) {
    const NOT_PLACED: i64 = 0;
    let mut positions = vec![NOT_PLACED; function.registers.len()];
    for (position, parameter) in (1..).zip(&function.parameters) {
        positions[parameter.index()] = position;
    }
    let mut mentions = vec![0; function.registers.len()];
    let (mut local_words, mut free) = (0, Vec::new());
    super::trees::for_each_mention(function, |register, _, _| {
        let (usage, position) = (trees.usage(register), &mut positions[register.index()]);
        if trees.definition(register).is_some() || usage.reads == 0 {
            return;
        }
        if *position == NOT_PLACED {
            let passed_on = if usage.is_local { free.pop() } else { None };
            *position = passed_on.unwrap_or_else(|| {
                local_words += 1;
                -local_words
            });
        }
        mentions[register.index()] += 1;
        if usage.is_local && mentions[register.index()] == usage.reads + usage.writes {
            free.push(*position);
        }
    });
    (positions, local_words)
}
// end solution
