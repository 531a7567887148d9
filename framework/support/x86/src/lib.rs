//! The vocabulary of x86-64 back ends: machine registers, operands, a writer
//! of AT&T assembly, and register allocations.
//!
//! # The contract with the run-time library
//!
//! [`Assembly`] writes every name below, so a back end that uses it spells none.
//!
//! - The library calls `program.main` as a System V function, on a stack of its own.
//! - Each [`Routine`](framework_ir::Routine) is a System V function named
//!   `runtime.` and its name, as in `runtime.print_i32`. At the call, `%rsp` must
//!   be a multiple of 16.
//! - [`FAULT`] stops the program with a run-time error.
//! - The library turns a full stack and a wild pointer into run-time errors by
//!   itself. It finds their lines in the table that [`Assembly::at`] fills.
//! - Executables are not position-independent, so a global's address fits 32 bits.

mod allocation;
mod assembly;
mod data;
mod operand;
mod register;
mod symbols;

pub use allocation::{Allocation, Home};
pub use assembly::{Assembly, Label, Text};
pub use operand::{Address, ConditionCode, MachineOperand, Symbol};
pub use register::{ArgumentPlace, MachineRegister, argument_places};

/// The function that stops the program with a run-time error. It takes the
/// number of the [`FaultKind`](framework_ir::FaultKind) in `%edi` and the source
/// line, or 0, in `%esi`. It never returns and accepts any `%rsp`, so a jump does
/// as well as a call.
pub const FAULT: &str = "runtime.fault";
