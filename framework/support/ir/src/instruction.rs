//! Instructions, and the terminators that end blocks.

// Each variant's comment names its fields.
#![allow(missing_docs)]

use framework_runtime::FaultKind;
use framework_syntax::Span;

use crate::{
    BinaryOp, BlockId, Condition, ExternalId, FunctionId, Operand, Register, Routine, UnaryOp,
};

/// The piece of source that an instruction came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Its bytes.
    pub span: Span,
    /// The line that a run-time error names, or 0 if there is none.
    pub line: u32,
}

/// One step of a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// Where it came from.
    pub origin: Origin,
}

/// What an instruction does. All operands are read before `to` is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `to = value`
    Copy { to: Register, value: Operand },
    /// `to = op value`
    Unary { to: Register, op: UnaryOp, value: Operand },
    /// `to = left op right`
    Binary { to: Register, op: BinaryOp, left: Operand, right: Operand },
    /// `to`, an `i8`, becomes 1 if the condition holds and 0 otherwise.
    Compare { to: Register, condition: Condition, left: Operand, right: Operand },
    /// `to = base + index * scale`: a pointer, from a pointer and a signed `i32` or `i64`.
    Element { to: Register, base: Operand, index: Operand, scale: u32 },
    /// Reads a value of `to`'s type at `address + offset`.
    Load { to: Register, address: Operand, offset: i32 },
    /// Writes `value` at `address + offset`.
    Store { address: Operand, offset: i32, value: Operand },
    /// Sets so many `bytes` at `address` to zero.
    Clear { address: Operand, bytes: u32 },
    /// Copies so many `bytes` from `source` to `target`, which are the same place or do not overlap.
    CopyMemory { target: Operand, source: Operand, bytes: u32 },
    /// Goes on if the condition holds, and otherwise stops the program with `fault`.
    Check { condition: Condition, left: Operand, right: Operand, fault: FaultKind },
    /// Calls a function. Without `to`, any result is dropped.
    Call { to: Option<Register>, callee: Callee, arguments: Vec<Operand> },
    /// `to` becomes the operand listed for the block that control came from.
    /// Phis stand first in their block and act at once. They exist only between
    /// the optimiser's passes: no front end needs one and no back end sees one.
    Phi { to: Register, incoming: Vec<(BlockId, Operand)> },
}

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A function of the module.
    Function(FunctionId),
    /// A function of the run-time library.
    Routine(Routine),
    /// A C function, which only a native executable can have.
    External(ExternalId),
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminator {
    /// Goes to a block.
    Jump(BlockId),
    /// Goes to `if_true` unless `condition`, an `i8`, is zero.
    Branch { condition: Operand, if_true: BlockId, if_false: BlockId },
    /// Leaves the function, with its result if it has one.
    Return(Option<Operand>),
    /// Stops the program with a run-time error.
    Trap(FaultKind),
}

/// The one list of each operation's operands, for shared and for mutable access.
macro_rules! visit_operands {
    ($operation:expr, $visit:ident) => {
        match $operation {
            Operation::Copy { value: only, .. }
            | Operation::Unary { value: only, .. }
            | Operation::Load { address: only, .. }
            | Operation::Clear { address: only, .. } => $visit(only),
            Operation::Binary { left, right, .. }
            | Operation::Compare { left, right, .. }
            | Operation::Check { left, right, .. }
            | Operation::Element { base: left, index: right, .. }
            | Operation::Store { address: left, value: right, .. }
            | Operation::CopyMemory { target: left, source: right, .. } => {
                $visit(left);
                $visit(right);
            }
            Operation::Call { arguments, .. } => {
                for argument in arguments {
                    $visit(argument);
                }
            }
            Operation::Phi { incoming, .. } => {
                for (_, value) in incoming {
                    $visit(value);
                }
            }
        }
    };
}

/// The one list of each operation's destination, likewise.
macro_rules! destination {
    ($operation:expr) => {
        match $operation {
            Operation::Copy { to, .. }
            | Operation::Unary { to, .. }
            | Operation::Binary { to, .. }
            | Operation::Compare { to, .. }
            | Operation::Element { to, .. }
            | Operation::Load { to, .. }
            | Operation::Phi { to, .. }
            | Operation::Call { to: Some(to), .. } => Some(to),
            Operation::Call { to: None, .. }
            | Operation::Store { .. }
            | Operation::Clear { .. }
            | Operation::CopyMemory { .. }
            | Operation::Check { .. } => None,
        }
    };
}

impl Operation {
    /// The register that it assigns.
    #[inline]
    pub fn destination(&self) -> Option<Register> {
        destination!(self).copied()
    }

    /// The register that it assigns, to be changed.
    #[inline]
    pub fn destination_mut(&mut self) -> Option<&mut Register> {
        destination!(self)
    }

    /// Calls `visit` on each operand, in the order written.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Operand)) {
        visit_operands!(self, visit)
    }

    /// Lets `visit` change each operand, in the order written.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        visit_operands!(self, visit)
    }
}

impl Terminator {
    /// The operand that it reads.
    pub fn operand(&self) -> Option<Operand> {
        match *self {
            Terminator::Branch { condition, .. } => Some(condition),
            Terminator::Return(value) => value,
            Terminator::Jump(_) | Terminator::Trap(_) => None,
        }
    }

    /// The operand that it reads, to be changed.
    pub fn operand_mut(&mut self) -> Option<&mut Operand> {
        match self {
            Terminator::Branch { condition, .. } => Some(condition),
            Terminator::Return(value) => value.as_mut(),
            Terminator::Jump(_) | Terminator::Trap(_) => None,
        }
    }

    /// The blocks that control may go to.
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        let targets = match *self {
            Terminator::Jump(target) => [Some(target), None],
            Terminator::Branch { if_true, if_false, .. } => [Some(if_true), Some(if_false)],
            Terminator::Return(_) | Terminator::Trap(_) => [None, None],
        };
        targets.into_iter().flatten()
    }

    /// The blocks that control may go to, to be changed.
    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        let targets = match self {
            Terminator::Jump(target) => [Some(target), None],
            Terminator::Branch { if_true, if_false, .. } => [Some(if_true), Some(if_false)],
            Terminator::Return(_) | Terminator::Trap(_) => [None, None],
        };
        targets.into_iter().flatten()
    }
}
