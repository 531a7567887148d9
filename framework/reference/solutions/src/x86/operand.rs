//! Moves values between the IR's operands and machine registers.
//!
//! Source: Bryant and O'Hallaron, *Computer Systems: A Programmer's Perspective*,
//! third edition, section 3.4.

use framework_ir::{Operand, Register, Type};
use framework_x86::MachineOperand::{self, Immediate, Memory};
use framework_x86::MachineRegister::{self, R11, Rax};
use framework_x86::{Address, emit};

use super::Generator;

impl Generator<'_, '_> {
    /// `to = value`
    pub(super) fn copy(&mut self, to: Register, value: Operand) {
        self.fetch(value, Rax);
        self.assign(to, Rax);
    }

    /// Puts an operand's value into `target`, and may change `%r11`. A double can
    /// go into either kind of register. A byte is zero-extended.
    pub(super) fn fetch(&mut self, operand: Operand, target: MachineRegister) {
        match operand {
            Operand::Register(register) => {
                self.read(self.function.type_of(register), self.frame.home(register), target)
            }
            Operand::Constant(Type::F64, bits) if target.is_vector() => {
                self.fetch(Operand::i64(bits), R11);
                emit!(self.out, "movq", R11, target);
            }
            Operand::Constant(Type::I8 | Type::I32, value) => {
                emit!(self.out, "movl", Immediate(value), target.of(Type::I32))
            }
            Operand::Constant(_, value) if i32::try_from(value).is_ok() => {
                emit!(self.out, "movq", Immediate(value), target)
            }
            Operand::Constant(_, value) => emit!(self.out, "movabsq", Immediate(value), target),
            Operand::Global(global) => emit!(self.out, "leaq", Address::global(global, 0), target),
            Operand::Slot(slot) => emit!(self.out, "leaq", self.frame.slot(slot), target),
        }
    }

    /// An operand as an instruction's source: where it is, if an instruction can
    /// read it there, and otherwise fetched into `spare`.
    pub(super) fn source(&mut self, operand: Operand, spare: MachineRegister) -> MachineOperand {
        match operand {
            Operand::Register(register) => Memory(self.frame.home(register)),
            Operand::Constant(ty, value) if ty != Type::F64 && i32::try_from(value).is_ok() => {
                Immediate(value)
            }
            _ => {
                self.fetch(operand, spare);
                spare.of(self.function.type_of(operand))
            }
        }
    }

    /// Gives `to` the value in `source`.
    pub(super) fn assign(&mut self, to: Register, source: MachineRegister) {
        self.write(self.function.type_of(to), source, self.frame.home(to));
    }

    /// Loads the `ty` at `address` into `target`.
    pub(super) fn read(&mut self, ty: Type, address: Address, target: MachineRegister) {
        match ty {
            Type::I8 => emit!(self.out, "movzbl", address, target.of(Type::I32)),
            Type::F64 if !target.is_vector() => emit!(self.out, "movq", address, target),
            _ => emit!(self.out, "mov" + ty, address, target.of(ty)),
        }
    }

    /// Stores the `ty` in `source` at `address`.
    pub(super) fn write(&mut self, ty: Type, source: MachineRegister, address: Address) {
        match ty {
            Type::F64 if !source.is_vector() => emit!(self.out, "movq", source, address),
            _ => emit!(self.out, "mov" + ty, source.of(ty), address),
        }
    }
}
