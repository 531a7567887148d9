//! The reasons why an instruction ends the run.

use framework_runtime::{Ending, FaultKind};

/// Why the machine stops. It is small, because every instruction may return one.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    Halt,
    Fault(FaultKind),
    /// There is no room for a call of the code at this address.
    NoRoomToCall(usize),
    Console(Box<Ending>),
    OperandUnderflow,
    OperandOverflow,
    CallStackUnderflow,
    ReturnWithoutCall,
    NegativeCount(i64),
    JumpOutsideCode(i64),
    RanOffTheEnd,
    NotAnInstruction,
    StoreIntoCode(i64),
    PastEndOfMemory(i64),
    UnknownSystemCall(i64),
    NoSuchArgument(i64),
    NotAllocated(i64),
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Stop {
        Stop::Console(Box::new(ending))
    }
}
