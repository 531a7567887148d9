//! Prologues, epilogues and calls, with the parallel move that passes arguments.

use std::collections::HashSet;

use framework_ir::{Callee, Operand, Register, Type};
use framework_x86::MachineOperand::Immediate;
use framework_x86::MachineRegister::{self, Rsp};
use framework_x86::{Address, ArgumentPlace, argument_places, emit};

use super::Selector;
use super::usage::needs_argument;
use super::value::{Value, scratch};

/// A frame of more bytes than this is probed when it is made.
pub(crate) const PAGE_BYTES: u32 = 4096;

/// One of several copies that happen at once.
#[derive(Clone, Copy)]
struct Move {
    ty: Type,
    source: Value,
    target: Value,
}

impl Selector<'_, '_> {
    pub(super) fn prologue(&mut self) {
        for &register in &self.frame.saved {
            emit!(self.out, "pushq", register);
        }
        if self.frame.bytes > 0 {
            emit!(self.out, "subq", Immediate(self.frame.bytes.into()), Rsp);
        }
        if self.frame.bytes > PAGE_BYTES {
            // A frame that does not fit overflows now, not when its far end is first used.
            emit!(self.out, "testb", "$0", "(%rsp)");
        }
        let parameters = &self.function.parameters;
        let places = argument_places(parameters.iter().map(|&parameter| self.width(parameter)));
        let mut received: Vec<_> = parameters.iter().copied().zip(places).collect();
        received.retain(|&(parameter, _)| self.usage.is_read(parameter));
        // Parameters can only share a home if the value of all but one is never read.
        let homes: HashSet<_> = received.iter().map(|&(it, _)| self.frame.home(it)).collect();
        if homes.len() < received.len() {
            received.retain(|&(parameter, _)| needs_argument(self.function, parameter));
        }
        let moves = received.into_iter().map(|(parameter, place)| Move {
            ty: self.width(parameter),
            source: match place {
                ArgumentPlace::Register(register) => Value::Register(register),
                ArgumentPlace::Stack(word) => Value::Memory(self.frame.incoming(word)),
            },
            target: self.frame.home(parameter),
        });
        self.move_in_parallel(moves.collect());
    }

    pub(super) fn epilogue(&mut self, result: Option<Operand>) {
        if let Some(result) = result {
            let ty = self.width(result);
            self.fetch(ty, self.value(result), MachineRegister::result(ty));
        }
        if self.frame.bytes > 0 {
            emit!(self.out, "addq", Immediate(self.frame.bytes.into()), Rsp);
        }
        for &register in self.frame.saved.iter().rev() {
            emit!(self.out, "popq", register);
        }
        emit!(self.out, "ret");
    }

    /// `to = callee(arguments)`
    pub(super) fn call(&mut self, to: Option<Register>, callee: Callee, arguments: &[Operand]) {
        let places = argument_places(arguments.iter().map(|&argument| self.width(argument)));
        let moves = arguments.iter().zip(places).map(|(&argument, place)| Move {
            ty: self.width(argument),
            source: self.value(argument),
            target: match place {
                ArgumentPlace::Register(register) => Value::Register(register),
                ArgumentPlace::Stack(word) => Value::Memory(Address::based(Rsp, 8 * word as i32)),
            },
        });
        self.move_in_parallel(moves.collect());
        emit!(self.out, "call", callee);
        if let Some(to) = to {
            let ty = self.function.type_of(to);
            let result = Value::Register(MachineRegister::result(ty));
            // C leaves anything above a byte.
            if ty == Type::I8 && !matches!(callee, Callee::Function(_)) {
                self.assign_byte(to, result);
            } else {
                self.assign(to, result);
            }
        }
    }

    /// Makes all moves as if each read its source before any wrote. No target in memory is a source.
    fn move_in_parallel(&mut self, mut moves: Vec<Move>) {
        for store in moves.extract_if(.., |it| it.target.is_memory() || it.source == it.target) {
            self.transfer(store.ty, store.source, store.target);
        }
        while !moves.is_empty() {
            let is_needed = |register| moves.iter().any(|other| other.source == register);
            if let Some(position) = moves.iter().position(|it| !is_needed(it.target)) {
                let ready = moves.remove(position);
                self.transfer(ready.ty, ready.source, ready.target);
                continue;
            }
            // Only cycles are left. One opens when a value steps aside.
            let Move { ty, source, .. } = moves[0];
            self.fetch(ty, source, scratch(ty));
            moves[0].source = Value::Register(scratch(ty));
        }
    }
}
