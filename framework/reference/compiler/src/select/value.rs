//! Where values are, and the shortest way to get them where an instruction wants them.

use std::collections::BTreeMap;

use framework_ir::{Operand, Register, Type};
use framework_x86::MachineOperand::{self, Immediate};
use framework_x86::MachineRegister::{self, Rax, Xmm15};
use framework_x86::{Address, Assembly, Label, Symbol, emit};

use super::Selector;

/// A value as the machine can get at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Register(MachineRegister),
    Memory(Address),
    /// An integer, or the bits of a double.
    Constant(i64),
    /// The address itself, not what is stored there.
    AddressOf(Address),
}

impl Value {
    /// Whether overwriting `register` would change the value.
    pub fn depends_on(self, register: MachineRegister) -> bool {
        match self {
            Value::Register(own) => own == register,
            Value::Memory(address) | Value::AddressOf(address) => {
                address.base == Some(register)
                    || address.index.is_some_and(|(it, _)| it == register)
            }
            Value::Constant(_) => false,
        }
    }

    /// The constant, if an instruction can hold it.
    pub fn immediate(self) -> Option<i32> {
        match self {
            Value::Constant(value) => value.try_into().ok(),
            _ => None,
        }
    }

    pub fn is_memory(self) -> bool {
        matches!(self, Value::Memory(_))
    }
}

/// The register in which a `ty` is worked out when its home will not do.
pub fn scratch(ty: Type) -> MachineRegister {
    if ty == Type::F64 { Xmm15 } else { Rax }
}

/// The constants that instructions read from memory.
#[derive(Default)]
pub struct Constants {
    labels: BTreeMap<i64, Label>,
}

impl Constants {
    /// Each fills 16 aligned bytes, so that `xorpd` can read it too.
    pub fn write(self, out: &mut Assembly) {
        if !self.labels.is_empty() {
            out.at_span(Default::default());
            out.push("\n\t.section .rodata\n\t.p2align 4\n");
        }
        for (bits, label) in self.labels {
            out.place(label);
            emit!(out, ".quad", bits, "0");
        }
    }
}

impl Selector<'_, '_> {
    /// The type that an operand is handled as, outside the program's memory.
    pub(super) fn width(&self, operand: impl Into<Operand>) -> Type {
        match self.function.type_of(operand) {
            Type::I8 => Type::I32,
            ty => ty,
        }
    }

    pub(super) fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => match self.folded {
                Some((folded, value)) if folded == register => value,
                _ => self.frame.home(register),
            },
            Operand::Constant(_, bits) => Value::Constant(bits),
            Operand::Global(global) => Value::AddressOf(Address::global(global, 0)),
            Operand::Slot(slot) => Value::AddressOf(self.frame.slot(slot)),
        }
    }

    /// Where these bits can be read from.
    pub(super) fn constant(&mut self, bits: i64) -> Address {
        let label = *self.constants.labels.entry(bits).or_insert_with(|| self.out.new_label());
        Address { symbol: Some(Symbol::Label(label)), ..Address::default() }
    }

    /// The register in which to work out the new value of `to`.
    pub(super) fn work_register(&self, to: Register) -> MachineRegister {
        match self.frame.home(to) {
            Value::Register(register) => register,
            _ => scratch(self.width(to)),
        }
    }

    /// `to = value`
    pub(super) fn assign(&mut self, to: Register, value: Value) {
        self.transfer(self.width(to), value, self.frame.home(to));
    }

    /// `to` becomes the lowest byte of a register or of memory.
    pub(super) fn assign_byte(&mut self, to: Register, value: Value) {
        let (source, work) = (self.source(Type::I8, value, Rax), self.work_register(to));
        emit!(self.out, "movzbl", source, work.of(Type::I32));
        self.assign(to, Value::Register(work));
    }

    /// Copies a value to a register or to memory, by way of a scratch register if need be.
    pub(super) fn transfer(&mut self, ty: Type, value: Value, target: Value) {
        match target {
            _ if target == value => {}
            Value::Register(register) => self.fetch(ty, value, register),
            Value::Memory(address) => {
                let source = self.source_beside_memory(ty, value, scratch(ty));
                emit!(self.out, "mov" + ty, source, address);
            }
            Value::Constant(_) | Value::AddressOf(_) => unreachable!("only places are assigned"),
        }
    }

    /// Puts a value into a register of its own kind. Fetching zero changes the flags.
    pub(super) fn fetch(&mut self, ty: Type, value: Value, target: MachineRegister) {
        let low = target.of(Type::I32);
        match (value, ty) {
            (Value::Register(source), _) if source == target => {}
            (Value::Register(source), Type::F64) => emit!(self.out, "movapd", source, target),
            (Value::Register(source), _) => {
                emit!(self.out, "mov" + ty, source.of(ty), target.of(ty))
            }
            (Value::Memory(address), _) => emit!(self.out, "mov" + ty, address, target.of(ty)),
            (Value::AddressOf(address), _) => emit!(self.out, "leaq", address, target),
            (Value::Constant(0), Type::F64) => emit!(self.out, "xorps", target, target),
            (Value::Constant(bits), Type::F64) => {
                let address = self.constant(bits);
                emit!(self.out, "movsd", address, target);
            }
            (Value::Constant(0), _) => emit!(self.out, "xorl", low, low),
            (Value::Constant(value @ 1..=0xffff_ffff), _) | (Value::Constant(value), Type::I32) => {
                emit!(self.out, "movl", Immediate(value), low)
            }
            // The assembler makes this `movabsq` where it must.
            (Value::Constant(value), _) => emit!(self.out, "movq", Immediate(value), target),
        }
    }

    /// The register that holds a value, which is `spare` if it was in none.
    pub(super) fn in_register(
        &mut self,
        ty: Type,
        value: Value,
        spare: MachineRegister,
    ) -> MachineRegister {
        if let Value::Register(register) = value {
            return register;
        }
        self.fetch(ty, value, spare);
        spare
    }

    /// A value as the source of an instruction whose destination is a register.
    pub(super) fn source(
        &mut self,
        ty: Type,
        value: Value,
        spare: MachineRegister,
    ) -> MachineOperand {
        match value {
            Value::Memory(address) => MachineOperand::Memory(address),
            Value::Constant(bits) if ty == Type::F64 => MachineOperand::Memory(self.constant(bits)),
            _ => self.source_beside_memory(ty, value, spare),
        }
    }

    /// A value as the source of an instruction whose destination may be memory.
    pub(super) fn source_beside_memory(
        &mut self,
        ty: Type,
        value: Value,
        spare: MachineRegister,
    ) -> MachineOperand {
        match value.immediate() {
            Some(value) if ty != Type::F64 => Immediate(value.into()),
            _ => self.in_register(ty, value, spare).of(ty),
        }
    }

    /// A value as an operand that cannot be an immediate.
    pub(super) fn register_or_memory(
        &mut self,
        ty: Type,
        value: Value,
        spare: MachineRegister,
    ) -> MachineOperand {
        match value {
            Value::Memory(address) => MachineOperand::Memory(address),
            _ => self.in_register(ty, value, spare).of(ty),
        }
    }
}
