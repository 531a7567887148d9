//! Addressing modes, stores, and the clearing and copying of memory.

use framework_ir::{Operand, Type};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{self, Rax, Rcx, Rdi, Rdx, Rsi, Xmm15};
use framework_x86::{Address, emit};

use super::Selector;
use super::value::Value;

/// The string instructions are slow to start, so up to so many bytes go piece by piece.
const UNROLLED_BYTES: u32 = 256;

/// An offset this small still fits 32 bits once the linker has added a symbol's address.
const LARGEST_OFFSET: i64 = 1 << 30;

impl Selector<'_, '_> {
    /// `base + index * scale`, as an address that may use `%rdx`.
    pub(super) fn element(&mut self, base: Operand, index: Operand, scale: u32) -> Address {
        if let Operand::Constant(_, index) = index
            && let Ok(offset) = index.wrapping_mul(scale.into()).try_into()
        {
            return self.place(base, offset);
        }
        let (index, scale) = self.scaled_index(index, scale);
        let spare = if index == Rdx { Rax } else { Rdx };
        let address = Address { index: Some((index, scale)), ..self.pointee(base, spare) };
        if address.base != Some(Rax) {
            return address;
        }
        emit!(self.out, "leaq", address, Rdx);
        Address::based(Rdx, 0)
    }

    /// A 64-bit register and a scale that the processor has, whose product is `index * scale`.
    fn scaled_index(&mut self, index: Operand, scale: u32) -> (MachineRegister, u8) {
        let (ty, value) = (self.width(index), self.value(index));
        let is_whole = ty == Type::I64 || self.facts.is_not_negative(index);
        let register =
            if is_whole { self.in_register(ty, value, Rdx) } else { self.sign_extend(value, Rdx) };
        let free = 1 << scale.trailing_zeros().min(3);
        match scale / free {
            1 => return (register, free as u8),
            rest @ (2 | 3 | 5 | 9) => {
                let index = Some((register, rest as u8 - 1));
                emit!(self.out, "leaq", Address { index, ..Address::based(register, 0) }, Rdx);
            }
            rest if rest.is_power_of_two() => {
                self.fetch(Type::I64, Value::Register(register), Rdx);
                emit!(self.out, "salq", Immediate(rest.ilog2().into()), Rdx);
            }
            rest @ ..=0x7fff_ffff => {
                emit!(self.out, "imulq", Immediate(rest.into()), register, Rdx)
            }
            rest => {
                let factor = self.constant(rest.into());
                self.fetch(Type::I64, Value::Register(register), Rdx);
                emit!(self.out, "imulq", factor, Rdx);
            }
        }
        (Rdx, free as u8)
    }

    /// Where a pointer points, by way of `spare` if it is not at hand.
    fn pointee(&mut self, pointer: Operand, spare: MachineRegister) -> Address {
        match self.value(pointer) {
            Value::AddressOf(address) => address,
            value => Address::based(self.in_register(Type::Ptr, value, spare), 0),
        }
    }

    /// `pointer + offset`, as an address that may use `%rdx`.
    pub(super) fn place(&mut self, pointer: Operand, offset: i32) -> Address {
        let address = self.pointee(pointer, Rdx);
        let sum = i64::from(address.offset) + i64::from(offset);
        if sum.abs() <= LARGEST_OFFSET {
            return Address { offset: sum as i32, ..address };
        }
        emit!(self.out, "leaq", address, Rdx);
        Address::based(Rdx, offset)
    }

    /// Writes `operand` at `address + offset`.
    pub(super) fn store(&mut self, address: Operand, offset: i32, operand: Operand) {
        let place = self.place(address, offset);
        let (ty, value) = (self.function.type_of(operand), self.value(operand));
        match ty {
            Type::I8 if value.is_memory() => {
                self.fetch(Type::I32, value, Rax);
                emit!(self.out, "movb", "%al", place);
            }
            _ => self.transfer(ty, value, Value::Memory(place)),
        }
    }

    /// Sets `bytes` bytes at `address` to zero.
    pub(super) fn clear(&mut self, address: Operand, bytes: u32) {
        if bytes > UNROLLED_BYTES {
            self.fetch(Type::Ptr, self.value(address), Rdx);
            emit!(self.out, "xorl", "%eax", "%eax");
            return self.string_instruction("rep stosb", bytes, &[(Rdx, Rdi)]);
        }
        let start = self.pointee(address, Rdx);
        if bytes >= 8 {
            emit!(self.out, "xorps", Xmm15, Xmm15);
        }
        for (offset, size) in pieces(bytes) {
            let place = Address { offset: start.offset + offset, ..start };
            match size {
                16 => emit!(self.out, "movups", Xmm15, place),
                8 => emit!(self.out, "movq", Xmm15, place),
                4 => emit!(self.out, "movl", "$0", place),
                _ => emit!(self.out, "movb", "$0", place),
            }
        }
    }

    /// Copies `bytes` bytes from `source` to `target`.
    pub(super) fn copy_memory(&mut self, target: Operand, source: Operand, bytes: u32) {
        // With both pointers in scratch registers, only %xmm15 is left, and it cannot carry a byte.
        if bytes > UNROLLED_BYTES || !bytes.is_multiple_of(4) {
            self.fetch(Type::Ptr, self.value(target), Rdx);
            self.fetch(Type::Ptr, self.value(source), Rax);
            return self.string_instruction("rep movsb", bytes, &[(Rdx, Rdi), (Rax, Rsi)]);
        }
        let (to, from) = (self.pointee(target, Rdx), self.pointee(source, Rax));
        for (offset, size) in pieces(bytes) {
            let mnemonic = match size {
                16 => "movups",
                8 => "movq",
                _ => "movd",
            };
            emit!(self.out, mnemonic, Address { offset: from.offset + offset, ..from }, Xmm15);
            emit!(self.out, mnemonic, Xmm15, Address { offset: to.offset + offset, ..to });
        }
    }

    /// Runs an instruction whose registers may be homes. Each pair is a scratch
    /// register with a pointer, and where the instruction wants it.
    fn string_instruction(
        &mut self,
        instruction: &str,
        bytes: u32,
        pointers: &[(MachineRegister, MachineRegister)],
    ) {
        for &(spare, wanted) in pointers {
            emit!(self.out, "xchgq", spare, wanted);
        }
        emit!(self.out, "movq", Rcx, Xmm15);
        emit!(self.out, "movl", Immediate(bytes.into()), "%ecx");
        emit!(self.out, instruction);
        emit!(self.out, "movq", Xmm15, Rcx);
        for &(spare, wanted) in pointers {
            emit!(self.out, "movq", spare, wanted);
        }
    }
}

/// Cuts so many bytes into pieces of 16, 8, 4 and 1, each with its offset.
fn pieces(bytes: u32) -> impl Iterator<Item = (i32, u32)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let size = [16, 8, 4, 1].into_iter().find(|size| done + size <= bytes)?;
        done += size;
        Some(((done - size) as i32, size))
    })
}
