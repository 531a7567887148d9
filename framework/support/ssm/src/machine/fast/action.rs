//! The register form that stack code is translated to.
//!
//! Its registers are the words of the frame and one accumulator, which holds the
//! latest result. So `loadl -1; push 1; add32; storel -1` is a single action.

use crate::Opcode;

/// Where an action finds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Accumulator,
    /// The word so many bytes from FP.
    Local(i32),
    Constant(i64),
    /// The top of the machine's operand stack, which is taken off.
    Popped,
    /// FP itself. Only the base of a [`Sum`] can be this.
    FramePointer,
}

/// `base + index * scale + offset`: an address, or with a base alone any plain value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sum {
    pub base: Source,
    /// The accumulator or a local, and its scale.
    pub index: Option<(Source, u32)>,
    /// Zero if the base is a constant, which absorbs it.
    pub offset: i64,
}

impl Sum {
    pub fn plus(self, constant: i64) -> Sum {
        match self.base {
            Source::Constant(base) => {
                Sum { base: Source::Constant(base.wrapping_add(constant)), ..self }
            }
            _ => Sum { offset: self.offset.wrapping_add(constant), ..self },
        }
    }

    /// The source that it is, if there is nothing to add.
    pub fn plain(self) -> Option<Source> {
        (self == self.base.into() && self.base != Source::FramePointer).then_some(self.base)
    }

    pub fn reads_accumulator(&self) -> bool {
        self.reads(|source| source == Source::Accumulator)
    }

    pub fn reads_frame(&self) -> bool {
        self.reads(|source| matches!(source, Source::Local(_)))
    }

    fn reads(&self, wanted: impl Fn(Source) -> bool) -> bool {
        wanted(self.base) || self.index.is_some_and(|(index, _)| wanted(index))
    }
}

impl From<Source> for Sum {
    fn from(base: Source) -> Sum {
        Sum { base, index: None, offset: 0 }
    }
}

/// An instruction that only computes, with its operands. A unary one has a constant on the right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arithmetic {
    pub opcode: Opcode,
    pub left: Source,
    pub right: Source,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Expression {
    Sum(Sum),
    Load { address: Sum, bytes: u8 },
    Arithmetic(Arithmetic),
}

/// Where a result goes. Only the first changes the accumulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Accumulator,
    Local(i32),
    Pushed,
}

/// What follows from a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Consequence {
    JumpIfTrue,
    JumpIfFalse,
    FaultIfFalse,
}

/// How many arguments a call can take from elsewhere than the operand stack.
pub(super) const DIRECT_ARGUMENTS: usize = 3;

/// What one handler does. A constant that is stored or passed fits 32 bits.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Compute(Expression, Destination),
    Store {
        address: Sum,
        bytes: u8,
        value: Source,
    },
    /// A comparison and the jump or `check` after it. It counts as being at the latter.
    Test(Arithmetic, Consequence),
    Jump,
    /// Takes `stacked` arguments from the operand stack and then the `direct` ones, and
    /// makes the room for locals that the callee would start by making.
    Call {
        stacked: u16,
        direct: [Option<Source>; DIRECT_ARGUMENTS],
        local_bytes: u32,
    },
    /// Leaves the result in the accumulator.
    Return {
        result: Source,
        count: u32,
    },
    /// `salloc`
    Reserve {
        bytes: u32,
    },
    /// `sysc CALLOC`, into the accumulator.
    Allocate {
        bytes: Source,
    },
    /// Ends the burst if it has lasted long enough.
    Checkpoint,
    /// Leaves this instruction to the stepping machine.
    Step,
}
