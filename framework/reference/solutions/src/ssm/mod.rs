//! Code generation for the stack machine: verified IR without phis in, assembly out.
//!
//! Every register of the IR has a word in the frame. Each instruction pushes its operands,
//! computes, and pops its result into its register. So it is translated alone, by a fixed
//! pattern, as in Aho, Lam, Sethi and Ullman, *Compilers*, second edition, section 8.1.3.

pub mod assembly;
mod classic;
mod classic_library;
mod classic_limits;
mod data;
pub mod frame;
pub mod function;
pub mod helper;
pub mod program;
pub mod target;
mod wide;

use framework_ir::{FunctionId, Module};
use framework_ssm::Profile;
use framework_syntax::{Diagnostic, Listing};

pub use self::classic_limits::codes;
use self::frame::Frame;
use self::function::Generator;

/// Translates `module`, unless it needs more than `profile` has.
pub fn generate(module: &Module, profile: Profile) -> Result<Listing, Diagnostic> {
    let mut assembly = program::begin(module, profile)?;
    for id in (0..module.functions.len()).map(FunctionId::new) {
        let frame = Frame::new(&module[id], profile);
        Generator::new(module, id, frame, &mut assembly).function();
    }
    program::end(module, assembly)
}
