//! Sets of the kinds that a value may have.

use std::ops::{BitAnd, BitOr, Sub};

use framework_ir::Operand;

use crate::typed::BinaryOp;

/// A set with a bit for each kind. A value's tag at run time is the set of its one kind.
/// The empty set is that of an expression that always fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const NONE: Kinds = Kinds(0);
    pub(super) const INTEGER: Kinds = Kinds(1);
    pub(super) const FLOAT: Kinds = Kinds(2);
    pub(super) const STRING: Kinds = Kinds(4);
    pub(super) const BOOLEAN: Kinds = Kinds(8);
    pub(super) const NIL: Kinds = Kinds(16);
    /// What a variable holds until its `var` runs. No expression gives it.
    pub(super) const UNDECLARED: Kinds = Kinds(32);

    pub(super) const NUMBER: Kinds = Kinds(Self::INTEGER.0 | Self::FLOAT.0);
    pub(super) const ALL: Kinds = Kinds(63);

    /// The set as an `i8` constant.
    pub(super) fn tag(self) -> Operand {
        Operand::i8(self.0)
    }

    /// Whether a value of these kinds can be one of the `others`.
    pub(super) fn may_be(self, others: Kinds) -> bool {
        self & others != Kinds::NONE
    }

    /// Whether a value of these kinds is always one of the `others`.
    pub(super) fn must_be(self, others: Kinds) -> bool {
        self - others == Kinds::NONE
    }

    /// Whether it takes a tag to tell which of these kinds a value has.
    pub(super) fn needs_tag(self) -> bool {
        self.0.count_ones() > 1
    }

    /// What `left op right` can give.
    pub(super) fn of_binary(op: BinaryOp, left: Kinds, right: Kinds) -> Kinds {
        let both_may_be = |kinds| left.may_be(kinds) && right.may_be(kinds);
        let integer = if both_may_be(Kinds::INTEGER) { Kinds::INTEGER } else { Kinds::NONE };
        match op {
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div
                if !both_may_be(Kinds::NUMBER) =>
            {
                Kinds::NONE
            }
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul => {
                integer | (left | right) & Kinds::FLOAT
            }
            BinaryOp::Div => integer | Kinds::FLOAT,
            _ => Kinds::BOOLEAN,
        }
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;

    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl Sub for Kinds {
    type Output = Kinds;

    fn sub(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }
}
