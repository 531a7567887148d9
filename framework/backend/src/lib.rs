//! The reference solutions for the stages that start from IR.

pub mod regalloc;
pub mod select;
pub mod opt;
pub mod ssm;
pub mod x86;
