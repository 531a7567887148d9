//! The data section: each global's first bytes, then its zeroes.
//!
//! Source: the manual's page on the stack machine, "Assembly".

use framework_ir::{Global, GlobalId, Module, Origin};
use framework_ssm::Profile;

use super::assembly::{Assembly, Label};
use super::classic_library;

pub fn generate(module: &Module, assembly: &mut Assembly) {
    assembly.at(Origin::default());
    assembly.line("\n.data");
    for (index, global) in module.globals.iter().enumerate() {
        assembly.define(Label::Global(GlobalId::new(index)));
        match assembly.profile() {
            Profile::Wide => wide_global(global, assembly),
            Profile::Classic => classic_global(global, assembly),
        }
    }
    if assembly.profile() == Profile::Classic {
        classic_library::append_variables(module, assembly);
    }
}

fn wide_global(global: &Global, assembly: &mut Assembly) {
    const BYTES_PER_LINE: usize = 64;
    for bytes in global.data.chunks(BYTES_PER_LINE) {
        let mut text = String::new();
        for &byte in bytes {
            match byte {
                b'\n' => text.push_str("\\n"),
                b'"' | b'\\' => text.extend(['\\', char::from(byte)]),
                b' '..=b'~' => text.push(char::from(byte)),
                _ => text.push_str(&format!("\\{byte:03o}")),
            }
        }
        assembly.line(format_args!("    .bytes \"{text}\""));
    }
    let size = global.size.next_multiple_of(Profile::Wide.word_bytes());
    let zeroes = size as usize - global.data.len();
    if zeroes > 0 {
        assembly.line(format_args!("    .space {zeroes}"));
    }
}

/// A classic string literal starts with its length, so text is written byte by byte.
fn classic_global(global: &Global, assembly: &mut Assembly) {
    for byte in &global.data {
        assembly.line(format_args!("    0x{byte:02X}"));
    }
    let zeroes = global.size as usize - global.data.len();
    let word_bytes = Profile::Classic.word_bytes() as usize;
    (0..zeroes / word_bytes).for_each(|_| assembly.line("    0"));
    (0..zeroes % word_bytes).for_each(|_| assembly.line("    0x00"));
}
