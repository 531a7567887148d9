//! Code generation for the stack machine: verified IR without phis in, assembly out.
//!
//! The program starts by calling `main` and halts when that returns. The functions
//! follow, then the helpers that classic code calls, then the data.

mod assembly;
mod classic;
mod classic_library;
mod classic_limits;
mod data;
mod frame;
mod function;
// solution
mod trees;
// end solution
mod wide;

use framework_ir::{FunctionId, Module};
use framework_ssm::{Opcode, Profile};
use framework_syntax::{Diagnostic, Listing};

use self::assembly::{Assembly, Label};
pub use self::classic_limits::codes;

/// Translates `module`, unless it needs more than `profile` has.
pub fn generate(module: &Module, profile: Profile) -> Result<Listing, Diagnostic> {
    let mut assembly = Assembly::new(module, profile);
    if profile == Profile::Classic {
        classic_limits::check_module(module)?;
        classic_library::start_heap(&mut assembly);
    }
    assembly.call(Label::Function(FunctionId::MAIN), 0);
    assembly.emit(Opcode::Pop);
    assembly.define(Label::Halt);
    assembly.emit(Opcode::Halt);

    for id in (0..module.functions.len()).map(FunctionId::new) {
        function::generate(module, id, &mut assembly);
    }
    classic_library::append_helpers(&mut assembly);
    data::generate(module, &mut assembly);

    let listing = assembly.finish();
    if profile == Profile::Classic {
        classic_limits::check_size(module, &listing)?;
    }
    Ok(listing)
}
