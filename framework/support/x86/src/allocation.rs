//! What a register allocator decides: where each register of a function lives.

use std::fmt;
use std::ops::Index;

use framework_ir::{Register, Type};
use serde::{Deserialize, Serialize};

use crate::MachineRegister;

/// A home for each register of one function, kept for the whole call.
///
/// It is valid if
/// - every machine register is [`allocatable`](MachineRegister::allocatable) for its value's type,
/// - assigning a register never destroys a value that will still be read (a register
///   that nothing reads is never written, so its home does not matter), and
/// - a value that is read after a call waits on the stack or in a callee-saved register.
///
/// As JSON it is `{"homes": ["rbx", 0, "xmm1"]}`, where a number is a stack home.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allocation {
    /// The home of each entry of [`Function::registers`](framework_ir::Function::registers).
    pub homes: Vec<Home>,
}

/// Where a register of the IR lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged, expecting = "a home is a machine register, such as \"rbx\", or a stack number")]
pub enum Home {
    /// In a machine register.
    Register(MachineRegister),
    /// In 8 bytes of the frame. Equal numbers mean the same bytes; gaps cost nothing.
    Stack(u32),
}

impl Index<Register> for Allocation {
    type Output = Home;

    #[inline]
    fn index(&self, register: Register) -> &Home {
        &self.homes[register.index()]
    }
}

impl fmt::Display for Home {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Home::Register(register) => formatter.write_str(register.name(Type::I64)),
            Home::Stack(number) => write!(formatter, "stack home {number}"),
        }
    }
}
