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
//!
//! Source: Appel, *Modern Compiler Implementation*, chapter 6, "Activation Records".

use framework_ir::{Function, Register, SlotId};
use framework_ssm::Profile;

/// The layout of one function's frame.
pub struct Frame {
    /// The position of each register.
    pub registers: Vec<i64>,
    /// The position of each slot's lowest word.
    pub slots: Vec<i64>,
    /// How many words the function needs below FP.
    pub local_words: i64,
}

impl Frame {
    /// Lays out the frame of `function`.
    pub fn new(function: &Function, profile: Profile) -> Frame {
        // hole: Give every register and slot a position. A parameter stays where the call
        // hole: put it. Any other register takes one local word, and a slot takes enough
        // hole: words of `profile.word_bytes()` for its size.
        let mut arguments = vec![None; function.registers.len()];
        for (position, parameter) in (1..).zip(&function.parameters) {
            arguments[parameter.index()] = Some(position);
        }
        let mut local_words = 0;
        let mut new_local = |words: u32| {
            local_words += i64::from(words);
            -local_words
        };
        let mut registers = Vec::new();
        for argument in arguments {
            registers.push(argument.unwrap_or_else(|| new_local(1)));
        }
        let mut slots = Vec::new();
        for slot in &function.slots {
            slots.push(new_local(slot.size.div_ceil(profile.word_bytes())));
        }
        Frame { registers, slots, local_words }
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
