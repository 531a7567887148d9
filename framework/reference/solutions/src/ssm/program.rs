//! What stands before and after a program's functions.
//!
//! The program starts by calling `main`, and halts when that returns. The functions follow,
//! then the helpers that classic code calls, then the data.
//!
//! Source: the manual's page on the stack machine, "Assembly" and "Calls".

use framework_ir::{FunctionId, Module};
use framework_ssm::{Opcode, Profile};
use framework_syntax::{Diagnostic, Listing};

use super::assembly::{Assembly, Label};
use super::{classic_library, classic_limits, data};

/// Writes the first instructions, unless `module` needs more than `profile` has.
pub fn begin(module: &Module, profile: Profile) -> Result<Assembly<'_>, Diagnostic> {
    let mut assembly = Assembly::new(module, profile);
    if profile == Profile::Classic {
        classic_limits::check_module(module)?;
        classic_library::start_heap(&mut assembly);
    }
    assembly.call(Label::Function(FunctionId::MAIN), 0);
    assembly.emit(Opcode::Pop);
    assembly.define(Label::Halt);
    assembly.emit(Opcode::Halt);
    Ok(assembly)
}

/// Appends the helpers and the data, and gives the whole text if it fits the machine.
pub fn end(module: &Module, mut assembly: Assembly) -> Result<Listing, Diagnostic> {
    classic_library::append_helpers(&mut assembly);
    data::generate(module, &mut assembly);
    let profile = assembly.profile();
    let listing = assembly.finish();
    if profile == Profile::Classic {
        classic_limits::check_size(module, &listing)?;
    }
    Ok(listing)
}
