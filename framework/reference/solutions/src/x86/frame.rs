//! The layout of a function's frame: where each register and slot lives.
//!
//! ```text
//!   16(%rbp) and up   arguments that came on the stack
//!    8(%rbp)          return address
//!    0(%rbp)          the caller's %rbp
//!   below             homes of registers, then slots
//!    0(%rsp)          the end of the frame
//! ```

use framework_ir::{Function, Register, SlotId};
use framework_x86::{Address, MachineRegister::Rbp};

// solution
use super::sharing::share_homes;
// end solution

/// Offsets from `%rbp`, all negative.
pub struct Frame {
    /// Where each register lives.
    homes: Vec<i32>,
    /// The lowest byte of each slot.
    slots: Vec<i32>,
    /// How far `%rsp` lies below `%rbp`.
    pub bytes: u32,
}

impl Frame {
    pub fn new(function: &Function) -> Frame {
        // hole: Give each of the function's registers 8 bytes, and each of its slots as many
        // hole: as it needs, aligned to 8. Choose `bytes` so that %rsp is fit for a call.
        let (numbers, count) = share_homes(function);
        let homes = numbers.into_iter().map(|number| -8 * (number as i32 + 1)).collect();
        let mut bytes = 8 * count;
        let mut slots = Vec::with_capacity(function.slots.len());
        for slot in &function.slots {
            bytes += slot.size.max(1).next_multiple_of(8);
            slots.push(-(bytes as i32));
        }
        // The return address and the saved %rbp make 16 bytes, so %rbp is aligned already.
        Frame { homes, slots, bytes: bytes.next_multiple_of(16) }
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
