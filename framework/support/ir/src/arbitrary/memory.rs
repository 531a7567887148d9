//! Random uses of globals, slots and the heap.
//!
//! A record holds integers of any size at any offset, then two doubles, then a
//! pointer to a record that lasts the whole run, then a *link*, which is set once
//! and may lead to a caller's slot, as a static link does.

use super::Generator;
use super::globals::{ARRAY_LENGTH, NUMBERS, Place, RECORD_BYTES};
use crate::{BinaryOp, Condition, FaultKind, Operand, Routine, Type};

const INTEGER_BYTES: u32 = 32;
const NUMBER_BYTES: u32 = 48;
const LASTING: i32 = 48;
const LINK: i32 = 56;

impl Generator<'_, '_> {
    pub(super) fn declare_slots(&mut self) {
        for _ in 0..self.random.below(3) {
            let fields = self.random.below(3) as u32 + 1;
            let address = self.builder.slot(8 * fields);
            let cleared = self.random.one_in(2);
            if cleared {
                self.builder.clear(address, 8 * fields);
            }
            for field in 0..fields as i32 {
                let ty = self.random.pick(&NUMBERS);
                if !cleared {
                    let value = self.expression(ty, 0);
                    self.builder.store(address, 8 * field, value);
                }
                self.places.push(Place { ty, address, offset: 8 * field });
            }
        }
        for _ in 0..self.random.below(3) {
            let (record, link) = (self.builder.slot(RECORD_BYTES), self.pointer());
            self.builder.clear(record, NUMBER_BYTES);
            self.link_record(record, link);
            self.records.push(record);
        }
    }

    pub(super) fn link_record(&mut self, record: Operand, link: Operand) {
        let lasting = self.random.pick(&self.globals.records);
        self.builder.store(record, LASTING, lasting);
        self.builder.store(record, LINK, link);
    }

    /// A pointer to a record that lasts as long as the running call.
    pub(super) fn pointer(&mut self) -> Operand {
        match self.random.below(8) {
            0 => self.lasting_pointer(),
            1 => {
                let record = self.pointer();
                self.builder.load(Type::Ptr, record, LINK)
            }
            2 | 3 => self.random.pick(&self.records),
            _ => self.variable(Type::Ptr).unwrap_or_else(|| self.random.pick(&self.records)),
        }
    }

    pub(super) fn lasting_pointer(&mut self) -> Operand {
        match self.random.below(3) {
            0 => self.random.pick(&self.globals.records),
            1 => {
                let record = self.pointer();
                self.builder.load(Type::Ptr, record, LASTING)
            }
            _ => {
                let record = self.routine(Routine::Allocate, &[Operand::i32(RECORD_BYTES as i32)]);
                let fault = FaultKind::HeapExhausted;
                self.builder.check(Condition::NotEqual, record, Operand::NULL, fault);
                self.link_record(record, record);
                record
            }
        }
    }

    fn routine(&mut self, routine: Routine, arguments: &[Operand]) -> Operand {
        self.builder.call_routine(routine, arguments).expect("the routine has a result")
    }

    /// An index below `length`, a power of two, unless the check on it fails.
    pub(super) fn index(&mut self, length: usize) -> Operand {
        let index = match self.counters.clone().as_slice() {
            counters @ [_, ..] if length == ARRAY_LENGTH && !self.random.one_in(4) => {
                let counter = self.random.pick(counters);
                let shift = if self.random.one_in(8) { self.random.pick(&[-1, 1]) } else { 0 };
                let shift = Operand::Constant(self.builder.type_of(counter), shift);
                self.builder.binary(BinaryOp::Add, counter, shift)
            }
            _ => {
                let ty = self.random.pick(&[Type::I32, Type::I64]);
                let value = self.expression(ty, 0);
                self.builder.binary(BinaryOp::And, value, Operand::Constant(ty, length as i64 - 1))
            }
        };
        let length = Operand::Constant(self.builder.type_of(index), length as i64);
        self.builder.check(Condition::Below, index, length, FaultKind::IndexOutOfRange);
        index
    }

    /// Somewhere to load or store a number.
    pub(super) fn place(&mut self, ty: Type) -> Place {
        let named: Vec<Place> = self.places.iter().copied().filter(|at| at.ty == ty).collect();
        if !named.is_empty() && self.random.one_in(2) {
            return self.random.pick(&named);
        }
        if ty == Type::I32 && self.random.one_in(2) {
            let index = self.index(ARRAY_LENGTH);
            return Place {
                ty,
                address: self.builder.element(self.globals.array, index, 4),
                offset: 0,
            };
        }
        let (record, size) = (self.pointer(), ty.size());
        let (start, length) = if ty == Type::F64 { (INTEGER_BYTES as i32, 2) } else { (0, 4) };
        let (address, offset) = match self.random.below(8) {
            0 | 1 => {
                let index = self.index(length);
                let scale = if ty == Type::F64 { size } else { self.random.pick(&[size, size, 3]) };
                (self.builder.element(record, index, scale), start)
            }
            2 => {
                let steps = self.random.below(7) as i32 - 3;
                (self.builder.element(record, Operand::i32(steps), 8), start - 8 * steps)
            }
            3 if ty != Type::F64 => (record, self.random.below(25) as i32),
            _ => (record, start + size as i32 * self.random.below(length) as i32),
        };
        Place { ty, address, offset }
    }

    pub(super) fn store_something(&mut self) {
        match self.random.below(12) {
            0 => {
                let (record, lasting) = (self.pointer(), self.lasting_pointer());
                self.builder.store(record, LASTING, lasting);
            }
            1 => {
                let (record, bytes) = (self.pointer(), self.random.pick(&[0, 1, 7, 8, 21, 40, 48]));
                self.builder.clear(record, bytes);
            }
            2 => {
                let (target, source) = (self.pointer(), self.pointer());
                self.builder.copy_memory(target, source, self.random.pick(&[0, 3, 8, 29, 48, 56]));
            }
            _ => {
                let ty = self.random.pick(&NUMBERS);
                let Place { address, offset, .. } = self.place(ty);
                let mut value = self.expression(ty, 2);
                if ty != Type::I8 && self.random.one_in(2) {
                    let old = self.builder.load(ty, address, offset);
                    value = self.builder.binary(BinaryOp::Add, old, value);
                }
                self.builder.store(address, offset, value);
            }
        }
    }

    /// Calls one of the routines that print strings, compare them or read.
    pub(super) fn use_library(&mut self) {
        let (text, other) =
            (self.random.pick(&self.globals.strings), self.random.pick(&self.globals.strings));
        let result = match self.random.below(6) {
            0 => self.builder.call_routine(Routine::PrintString, &[text]),
            1 => {
                let most = Operand::i32(self.random.below(4) as i32);
                self.builder.call_routine(Routine::PrintChars, &[text, most])
            }
            2 => self.builder.call_routine(Routine::CompareStrings, &[text, other]),
            3 => self.builder.call_routine(Routine::ReadI32OrZero, &[]),
            _ => {
                let readers = [(Routine::ReadI32, Type::I32), (Routine::ReadF64, Type::F64)];
                let (routine, ty) = self.random.pick(&readers);
                let Place { address, offset, .. } = self.place(ty);
                let address = self.builder.element(address, Operand::i32(offset), 1);
                self.builder.call_routine(routine, &[address])
            }
        };
        if let Some(result) = result {
            self.print(result);
        }
    }
}
