//! Addresses, and the instructions that read and write memory.
//!
//! Source: Bryant and O'Hallaron, *Computer Systems: A Programmer's Perspective*,
//! third edition, sections 3.4 and 3.8. The string instructions are in Intel's
//! *Software Developer's Manual*, volume 2, under REP.

use framework_ir::{Operand, Register, Type};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{Rax, Rcx, Rdi, Rsi};
use framework_x86::{Address, emit};

use super::Generator;

impl Generator<'_, '_> {
    /// `to = base + index * scale`
    pub(super) fn element(&mut self, to: Register, base: Operand, index: Operand, scale: u32) {
        // hole: Compute the address in 64 bits. The index is signed, and may be an `i32`.
        self.fetch(index, Rax);
        if self.function.type_of(index) == Type::I32 {
            emit!(self.out, "cltq");
        }
        let scale = self.source(Operand::i64(scale.into()), Rcx);
        emit!(self.out, "imulq", scale, Rax);
        let base = self.source(base, Rcx);
        emit!(self.out, "addq", base, Rax);
        self.assign(to, Rax);
        // end hole
    }

    /// Reads `to` from `address + offset`.
    pub(super) fn load(&mut self, to: Register, address: Operand, offset: i32) {
        // hole: Fetch the pointer, `read` through it, and `assign` the value.
        self.fetch(address, Rcx);
        self.read(self.function.type_of(to), Address::based(Rcx, offset), Rax);
        self.assign(to, Rax);
        // end hole
    }

    /// Writes `value` at `address + offset`.
    pub(super) fn store(&mut self, address: Operand, offset: i32, value: Operand) {
        // hole: Write exactly as many bytes as the value's type has.
        self.fetch(value, Rax);
        self.fetch(address, Rcx);
        self.write(self.function.type_of(value), Rax, Address::based(Rcx, offset));
        // end hole
    }

    /// Sets `bytes` bytes at `address` to zero.
    pub(super) fn clear(&mut self, address: Operand, bytes: u32) {
        // hole: There may be millions of bytes, so the code must not grow with their number.
        self.fetch(address, Rdi);
        emit!(self.out, "xorl", "%eax", "%eax");
        emit!(self.out, "movl", Immediate(bytes.into()), "%ecx");
        emit!(self.out, "rep stosb");
        // end hole
    }

    /// Copies `bytes` bytes from `source` to `target`.
    pub(super) fn copy_memory(&mut self, target: Operand, source: Operand, bytes: u32) {
        // hole: As for `clear`, the code must not grow with the number of bytes.
        self.fetch(target, Rdi);
        self.fetch(source, Rsi);
        emit!(self.out, "movl", Immediate(bytes.into()), "%ecx");
        emit!(self.out, "rep movsb");
        // end hole
    }
}
