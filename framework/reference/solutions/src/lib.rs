//! The reference solutions for the stages that start from IR.

pub mod opt;
pub mod regalloc;
pub mod ssm;
pub mod x86;
