//! An assembled program: decoded instructions, initial data, and the way back to its text.

use std::borrow::Cow;
use std::fmt;

use framework_syntax::{Source, Span};

use crate::opcode::OperandKind;
use crate::{Opcode, Profile, SystemCall};

/// A decoded instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    /// Zero if the opcode takes none.
    pub operand: i64,
}

/// Where an instruction came from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    /// Its assembly text, which is empty at an address inside a classic instruction.
    pub text: Span,
    /// What the last `.line` before it said.
    pub source_line: u32,
}

/// Bytes that are in memory when the program starts.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub address: usize,
    pub bytes: Vec<u8>,
}

/// A program that is ready to run.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) profile: Profile,
    pub(crate) source: Source,
    /// The instruction at each code address. Classic code may jump into the middle
    /// of one, so every byte is decoded; `None` is one that starts no instruction.
    pub(crate) code: Vec<Option<Instruction>>,
    pub(crate) origins: Vec<Origin>,
    /// In the order of their addresses. A classic program has one, its code and data.
    pub(crate) segments: Vec<Segment>,
    pub(crate) data_end: usize,
    /// Each label's name and address, in the order of both text and addresses.
    pub(crate) labels: Vec<(Span, usize)>,
}

/// An instruction as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// Its address in the code.
    pub address: usize,
    /// Its line of assembly, counted from 1.
    pub line: u32,
    /// Its mnemonic and operand.
    pub text: Cow<'a, str>,
}

impl Program {
    /// The machine that it is for.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Its assembly. That of a program read from the binary format is its listing.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The address after its static data. For a classic program, the size of code and data.
    pub fn data_end(&self) -> usize {
        self.data_end
    }

    /// Each label, with its `$`, and its address.
    pub fn labels(&self) -> impl Iterator<Item = (&str, usize)> {
        self.labels.iter().map(|&(name, address)| (self.source.slice(name), address))
    }

    /// The last label at or before `address`.
    pub fn label_before(&self, address: usize) -> Option<&str> {
        let known = self.labels.partition_point(|&(_, start)| start <= address);
        self.labels[..known].last().map(|&(name, _)| self.source.slice(name))
    }

    /// The instruction at `address`, if that is in the code.
    pub fn place(&self, address: usize) -> Option<Place<'_>> {
        let origins = self.origins.get(..=address)?;
        let written = origins.iter().rfind(|origin| origin.text.start < origin.text.end);
        let line = self.source.line_of(written.map_or(0, |origin| origin.text.start));
        let text = match (self.source.slice(origins[address].text), self.code[address]) {
            ("", Some(instruction)) => Cow::Owned(instruction.to_string()),
            ("", None) => Cow::Borrowed("(not an instruction)"),
            (text, _) => Cow::Borrowed(text),
        };
        Some(Place { address, line, text })
    }

    /// The instructions from `address` on, in the order of the code.
    pub fn places_from(&self, address: usize) -> impl Iterator<Item = Place<'_>> {
        self.addresses_from(address).map_while(|address| self.place(address))
    }

    /// The addresses that execution visits from `address` on, if it never jumps.
    pub(crate) fn addresses_from(&self, address: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(address), |&address| {
            let instruction = self.code.get(address)?;
            Some(address + instruction.map_or(1, |known| known.opcode.length(self.profile)))
        })
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Instruction { opcode, operand } = *self;
        match SystemCall::from_number(operand, Profile::Classic) {
            Some(call) if opcode == Opcode::SystemCall => write!(formatter, "{opcode} {call}"),
            _ if opcode.operand_kind() == OperandKind::None => write!(formatter, "{opcode}"),
            _ => write!(formatter, "{opcode} {operand}"),
        }
    }
}
