//! The intermediate representation: a typed control-flow graph of three-address
//! instructions. Front ends end in it and back ends see nothing else.
//!
//! A register may be assigned many times, so a front end can keep a variable in
//! one. It must be assigned on every path to a use.

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
mod builder;
pub mod cfg;
mod ids;
mod instruction;
mod interpreter;
pub mod lowering;
mod module;
mod operator;
mod routine;
mod text;
mod value;
mod verify;

pub use builder::FunctionBuilder;
pub use framework_runtime::FaultKind;
pub use ids::{BlockId, ExternalId, FunctionId, GlobalId, SlotId};
pub use instruction::{Callee, Instruction, Operation, Origin, Terminator};
pub use interpreter::{BlockCounts, interpret, interpret_counting};
pub use module::{Block, External, Function, Global, Module, Slot};
pub use operator::{BinaryOp, Condition, UnaryOp};
pub use routine::Routine;
pub use text::{Printer, parse, parse_verified};
pub use value::{Operand, Register, Type};
pub use verify::{Place, VerifyError, verify};
