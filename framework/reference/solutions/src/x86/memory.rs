//! Addresses, and the instructions that read and write memory.

use framework_ir::{Operand, Register, Type};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{Rax, Rcx, Rdi, Rsi};
use framework_x86::{Address, emit};

use super::Generator;

// solution
/// The string instructions are slow to start, so up to so many bytes go word by word.
const UNROLLED_BYTES: u32 = 64;

// end solution
impl Generator<'_, '_> {
    /// `to = base + index * scale`
    pub(super) fn element(&mut self, to: Register, base: Operand, index: Operand, scale: u32) {
        // hole: Compute the address in 64 bits. The index is signed, and may be an `i32`.
        self.fetch(index, Rax);
        if self.function.type_of(index) == Type::I32 {
            emit!(self.out, "cltq");
        }
        if scale != 1 {
            let scale = self.source(Operand::i64(scale.into()), Rcx);
            emit!(self.out, "imulq", scale, Rax);
        }
        let base = self.source(base, Rcx);
        emit!(self.out, "addq", base, Rax);
        self.assign(to, Rax);
        // end hole
    }

    /// Reads `to` from `address + offset`.
    pub(super) fn load(&mut self, to: Register, address: Operand, offset: i32) {
        // hole: Fetch the pointer, `read` through it, and `assign` the value.
        let place = self.place(address, offset);
        self.read(self.function.type_of(to), place, Rax);
        self.assign(to, Rax);
        // end hole
    }

    /// Writes `value` at `address + offset`.
    pub(super) fn store(&mut self, address: Operand, offset: i32, value: Operand) {
        // hole: Write exactly as many bytes as the value's type has.
        self.fetch(value, Rax);
        let place = self.place(address, offset);
        self.write(self.function.type_of(value), Rax, place);
        // end hole
    }

    // solution
    /// `address + offset` as an operand, by way of `%rcx` unless it is a variable's own address.
    fn place(&mut self, address: Operand, offset: i32) -> Address {
        match (address, offset) {
            (Operand::Global(global), 0) => Address::global(global, 0),
            (Operand::Slot(slot), 0) => self.frame.slot(slot),
            _ => {
                self.fetch(address, Rcx);
                Address::based(Rcx, offset)
            }
        }
    }
    // end solution

    /// Sets `bytes` bytes at `address` to zero.
    pub(super) fn clear(&mut self, address: Operand, bytes: u32) {
        // hole: There may be millions of bytes, so the code must not grow with their number.
        self.fetch(address, Rdi);
        emit!(self.out, "xorl", "%eax", "%eax");
        self.repeat("rep stosb", bytes, |this, offset| {
            this.write(Type::I64, Rax, Address::based(Rdi, offset));
        });
        // end hole
    }

    /// Copies `bytes` bytes from `source` to `target`.
    pub(super) fn copy_memory(&mut self, target: Operand, source: Operand, bytes: u32) {
        // hole: As for `clear`, the code must not grow with the number of bytes.
        self.fetch(target, Rdi);
        self.fetch(source, Rsi);
        self.repeat("rep movsb", bytes, |this, offset| {
            this.read(Type::I64, Address::based(Rsi, offset), Rax);
            this.write(Type::I64, Rax, Address::based(Rdi, offset));
        });
        // end hole
    }
    // solution

    /// Covers `bytes` bytes, with `word` for each 8 of them or with a string instruction.
    fn repeat(&mut self, instruction: &str, bytes: u32, word: impl Fn(&mut Self, i32)) {
        if bytes <= UNROLLED_BYTES && bytes.is_multiple_of(8) {
            (0..bytes as i32).step_by(8).for_each(|offset| word(self, offset));
        } else {
            emit!(self.out, "movl", Immediate(bytes.into()), "%ecx");
            emit!(self.out, instruction);
        }
    }
    // end solution
}
