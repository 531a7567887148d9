//! The layout of a function's frame: where each register and slot lives.
//!
//! ```text
//!   16(%rbp) and up   arguments that came on the stack
//!    8(%rbp)          return address
//!    0(%rbp)          the caller's %rbp
//!   below             homes of registers, then slots
//!    0(%rsp)          the end of the frame
//! ```
//!
//! Source: *System V Application Binary Interface, AMD64 Architecture Processor Supplement*,
//! section 3.2.2, "The Stack Frame".

use framework_ir::{Function, Register, SlotId};
use framework_x86::{Address, MachineRegister::Rbp};

/// The size of a register's home, and of an argument on the stack.
pub const WORD_BYTES: u32 = 8;

/// At every `call`, `%rsp` is a multiple of this.
pub const STACK_ALIGNMENT: u32 = 16;

/// The layout of one function's frame. Its offsets count from `%rbp`, and are all negative.
pub struct Frame {
    /// The offset of each register's home.
    pub homes: Vec<i32>,
    /// The offset of each slot's lowest byte.
    pub slots: Vec<i32>,
    /// How far `%rsp` lies below `%rbp`.
    pub bytes: u32,
}

impl Frame {
    /// Lays out the frame of `function`.
    pub fn new(function: &Function) -> Frame {
        // hole: Give each of the function's registers a word, and each of its slots as many
        // hole: whole words as it needs. Choose `bytes` so that %rsp is fit for a call.
        let mut bytes = 0;
        let mut reserve = |size: u32| {
            bytes += size.next_multiple_of(WORD_BYTES);
            -(bytes as i32)
        };
        let homes = function.registers.iter().map(|_| reserve(WORD_BYTES)).collect();
        let slots = function.slots.iter().map(|slot| reserve(slot.size)).collect();
        // The return address and the saved %rbp make two words, so %rbp is aligned already.
        Frame { homes, slots, bytes: bytes.next_multiple_of(STACK_ALIGNMENT) }
        // end hole
    }

    /// Where a register lives.
    pub fn home(&self, register: Register) -> Address {
        Address::based(Rbp, self.homes[register.index()])
    }

    /// Where a slot starts.
    pub fn slot(&self, slot: SlotId) -> Address {
        Address::based(Rbp, self.slots[slot.index()])
    }
}
