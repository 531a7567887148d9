//! The x86 code of `-O0`: the model answer's, in smaller frames.

use framework_ir::{FunctionId, Module};
use framework_solutions::x86::{Frame, generate_function};
use framework_syntax::Listing;
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::Rsp;
use framework_x86::{Assembly, emit};

use super::sharing::Sharing;
use super::usage;
use crate::select::PAGE_BYTES;

/// Translates a verified module without phis.
pub fn generate(module: &Module) -> Listing {
    let mut out = Assembly::new(module);
    for (index, function) in module.functions.iter().enumerate() {
        let sharing = Sharing::new(function, &usage::count(function), |_| true);
        let mut frame = Frame::new(&sharing.stand_in);
        frame.homes = sharing.places(&frame.homes);
        out.begin_function(FunctionId::new(index));
        if frame.bytes > PAGE_BYTES {
            // A frame that does not fit overflows now, not when its far end is first used.
            emit!(out, "subq", Immediate(frame.bytes.into()), Rsp);
            emit!(out, "testb", "$0", "(%rsp)");
            emit!(out, "addq", Immediate(frame.bytes.into()), Rsp);
        }
        generate_function(function, frame, &mut out);
    }
    out.finish()
}
