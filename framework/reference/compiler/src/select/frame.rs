//! The frame that an allocation calls for. There is no frame pointer, and a
//! function that needs nothing has no frame at all.
//!
//! ```text
//!   arguments that came on the stack
//!   return address
//!   the callee-saved registers in use
//!   slots
//!   stack homes
//!   arguments for calls                 <- %rsp
//! ```

use std::collections::{BTreeSet, HashMap};

use framework_ir::{Function, Operation, Register, SlotId};
use framework_x86::MachineRegister::{self, Rsp};
use framework_x86::{Address, Allocation, ArgumentPlace, Home, argument_places};

use super::usage::Usage;
use super::value::{Value, scratch};

pub struct Frame {
    homes: Vec<Value>,
    slots: Vec<i32>,
    /// What the prologue pushes.
    pub saved: Vec<MachineRegister>,
    /// How far it then lowers `%rsp`.
    pub bytes: u32,
}

impl Frame {
    pub fn new(function: &Function, allocation: &Allocation, usage: &Usage) -> Frame {
        let argument_words = argument_words(function);
        let mut bytes = 8 * argument_words.unwrap_or(0);
        let mut reserve = |size: u32| {
            let offset = bytes as i32;
            bytes += size.max(1).next_multiple_of(8);
            offset
        };
        let mut offsets = HashMap::new();
        let mut homes = Vec::with_capacity(allocation.homes.len());
        for (index, &ty) in function.registers.iter().enumerate() {
            homes.push(match allocation.homes[index] {
                _ if !usage.is_read(Register::new(index)) => Value::Register(scratch(ty)),
                Home::Register(register) => Value::Register(register),
                Home::Stack(number) => {
                    let offset = *offsets.entry(number).or_insert_with(|| reserve(8));
                    Value::Memory(Address::based(Rsp, offset))
                }
            });
        }
        let slots = function.slots.iter().map(|slot| reserve(slot.size)).collect();
        let saved = saved_registers(allocation, usage);
        let pushed = 8 * (1 + saved.len() as u32);
        if argument_words.is_some() {
            bytes = (pushed + bytes).next_multiple_of(16) - pushed;
        }
        Frame { homes, slots, saved, bytes }
    }

    /// No frame at all, for code whose registers are all in machine registers.
    pub fn none(homes: Vec<Value>) -> Frame {
        Frame { homes, slots: Vec::new(), saved: Vec::new(), bytes: 0 }
    }

    /// Where a register lives. One that nothing reads is written to a scratch register.
    pub fn home(&self, register: Register) -> Value {
        self.homes[register.index()]
    }

    pub fn slot(&self, slot: SlotId) -> Address {
        Address::based(Rsp, self.slots[slot.index()])
    }

    /// Where the caller left an argument that did not fit in a register.
    pub fn incoming(&self, word: u32) -> Address {
        Address::based(Rsp, (self.bytes + 8 * (self.saved.len() as u32 + 1 + word)) as i32)
    }
}

/// The callee-saved registers that an allocation uses.
pub fn saved_registers(allocation: &Allocation, usage: &Usage) -> Vec<MachineRegister> {
    let mut saved = BTreeSet::new();
    for (index, &home) in allocation.homes.iter().enumerate() {
        if let Home::Register(register) = home
            && register.is_callee_saved()
            && usage.is_read(Register::new(index))
        {
            saved.insert(register);
        }
    }
    saved.into_iter().collect()
}

/// The most words that one call passes on the stack, or `None` if there is no call.
fn argument_words(function: &Function) -> Option<u32> {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    let words = instructions.filter_map(|instruction| {
        let Operation::Call { arguments, .. } = &instruction.operation else { return None };
        let places = argument_places(arguments.iter().map(|&value| function.type_of(value)));
        Some(places.filter(|place| matches!(place, ArgumentPlace::Stack(_))).count() as u32)
    });
    words.max()
}
