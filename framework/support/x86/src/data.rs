//! What follows a module's code: its globals, its file's name, and a stub for each external.

use framework_ir::{External, Global, Module};
use framework_syntax::Listing;

use crate::symbols::{Symbols, is_c_identifier};

/// A global that ends in more zeros than this is filled in at start-up, to keep the file small.
const STORED_ZEROS: usize = 4096;

pub(crate) fn write(module: &Module, symbols: &Symbols, out: &mut Listing) {
    for (external, symbol) in module.externals.iter().zip(&symbols.externals) {
        write_stub(external, symbol, out);
    }
    for (global, symbol) in module.globals.iter().zip(&symbols.globals) {
        write_global(global, symbol, out);
    }
    out.push_str("\n\t.section .rodata\n\t.globl program.source_name\nprogram.source_name:\n");
    write_bytes(module.source_name.as_bytes(), out);
    out.push_str("\t.byte 0\n\t.section .note.GNU-stack, \"\", @progbits\n");
}

/// The linker gives a weak symbol that it cannot find the address 0. The library
/// tests for that, so a missing function is an error only when it is called.
fn write_stub(External { name, .. }: &External, symbol: &str, out: &mut Listing) {
    writeln!(out, "{symbol}:");
    // The library's own `main` is not for programs to call.
    if is_c_identifier(name) && name != "main" {
        writeln!(out, "\t.weak {name}\n\tmovq {name}@GOTPCREL(%rip), %r11");
    } else {
        out.push_str("\txorl %r11d, %r11d\n");
    }
    out.push_str("\tjmp runtime.call_external\n");
}

fn write_global(Global { size, data, .. }: &Global, symbol: &str, out: &mut Listing) {
    // Even an empty global has an address of its own.
    let size = (*size as usize).max(data.len()).max(1);
    let zeros = size - data.len();
    if !data.is_empty() && zeros <= STORED_ZEROS {
        writeln!(out, "\t.data\n\t.p2align 3\n{symbol}:");
        write_bytes(data, out);
        if zeros > 0 {
            writeln!(out, "\t.zero {zeros}");
        }
        return;
    }
    writeln!(out, "\t.local {symbol}\n\t.comm {symbol}, {size}, 8");
    if !data.is_empty() {
        writeln!(out, "\t.section .rodata\n{symbol}.data:");
        write_bytes(data, out);
        writeln!(out, "\t.text\n{symbol}.fill:");
        writeln!(out, "\tleaq {symbol}.data(%rip), %rsi\n\tleaq {symbol}(%rip), %rdi");
        writeln!(out, "\tmovl ${}, %ecx\n\trep movsb\n\tret", data.len());
        writeln!(out, "\t.section .init_array, \"aw\"\n\t.p2align 3\n\t.quad {symbol}.fill");
    }
}

/// Only plain characters stand for themselves, so no text can end the string.
fn write_bytes(bytes: &[u8], out: &mut Listing) {
    for line in bytes.chunks(64) {
        out.push_str("\t.ascii \"");
        for &byte in line {
            if (b' '..=b'~').contains(&byte) && byte != b'"' && byte != b'\\' {
                out.push_str(char::from(byte).encode_utf8(&mut [0; 4]));
            } else {
                write!(out, "\\{byte:03o}");
            }
        }
        out.push_str("\"\n");
    }
}
