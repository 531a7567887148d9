//! The assembler: text to a [`Program`], or the first error.
//!
//! An instruction's length does not depend on its operand, so one pass gives
//! every label its address. The operands that name labels are filled in afterwards.

mod names;
mod scanner;

use std::collections::HashMap;

use framework_runtime::limits::STATIC_BYTES;
use framework_syntax::{Diagnostic, Source, Span};

use self::scanner::{Scanner, Token};
use crate::machine::DATA_START;
use crate::opcode::OperandKind;
use crate::program::{Instruction, Origin, Segment};
use crate::{Opcode, Profile, Program, binary, codes};

/// Room for the largest globals that the IR allows, and for the padding between them.
const WIDE_DATA_BYTES: usize = STATIC_BYTES as usize + (64 << 20);

/// Assembles `source` for `profile`.
pub fn assemble(source: &Source, profile: Profile) -> Result<Program, Diagnostic> {
    let mut assembler = Assembler {
        scanner: Scanner::new(source),
        program: Program {
            profile,
            source: source.clone(),
            code: Vec::new(),
            origins: Vec::new(),
            segments: Vec::new(),
            data_end: 0,
            labels: Vec::new(),
        },
        section: Section::Code,
        address: 0,
        source_line: 0,
        // Growing the table would hash every name again, from all over the text.
        definitions: HashMap::with_capacity(source.text().matches(":\n").count()),
        references: Vec::new(),
    };
    assembler.line()?;
    while assembler.scanner.next_line() {
        assembler.line()?;
    }
    assembler.finish()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Code,
    Data,
}

struct Assembler<'a> {
    scanner: Scanner<'a>,
    program: Program,
    section: Section,
    /// Where the next instruction or literal goes.
    address: usize,
    source_line: u32,
    /// Each label's entry in `program.labels`.
    definitions: HashMap<&'a str, usize>,
    /// The address of each instruction whose operand is a label, and the label.
    references: Vec<(u32, Span)>,
}

impl<'a> Assembler<'a> {
    /// `[label:] [instruction | literal | directive]`
    fn line(&mut self) -> Result<(), Diagnostic> {
        let mut token = self.scanner.next_token()?;
        if let Token::Definition(name) = token {
            self.define(name)?;
            token = self.scanner.next_token()?;
        }
        match (token, self.section) {
            (Token::End, _) => return Ok(()),
            (Token::Definition(_), _) => return Err(self.error("a line has at most one label")),
            (Token::Directive(name), _) => self.directive(name)?,
            (Token::Word(mnemonic), Section::Code) => self.instruction(mnemonic)?,
            (Token::Label(name), Section::Code) => {
                let hint = format!("to define the label, write `{name}:`");
                return Err(self.error("a line cannot start with the use of a label").hint(hint));
            }
            (_, Section::Code) => {
                let hint = "`push` it, or move it after `.data`";
                return Err(self.error("a literal is not an instruction").hint(hint));
            }
            (token, Section::Data) => self.literal(token)?,
        }
        match self.scanner.next_token()? {
            Token::End => Ok(()),
            _ => Err(self.error("the line should end here").hint("put this on a line of its own")),
        }
    }

    fn define(&mut self, name: &'a str) -> Result<(), Diagnostic> {
        let span = Span { end: self.scanner.span().end - 1, ..self.scanner.span() };
        if self.program.profile == Profile::Classic && name.contains('@') {
            return Err(names::wide_only("`@` in labels", span));
        }
        if let Some(first) = self.definitions.insert(name, self.program.labels.len()) {
            let message = format!("the label `{name}` is defined twice");
            return Err(Diagnostic::error(codes::DUPLICATE_LABEL, span, message)
                .hint("give one of them another name")
                .note(self.program.labels[first].0, "first defined here"));
        }
        self.program.labels.push((span, self.address));
        Ok(())
    }

    fn directive(&mut self, name: &str) -> Result<(), Diagnostic> {
        match (name, self.section, self.program.profile) {
            (".data", Section::Code, _) => self.start_data(),
            (".line", Section::Code, Profile::Wide) => self.source_line = self.count()?,
            (".space", Section::Data, Profile::Wide) => {
                let bytes = self.count()?;
                self.advance(bytes as usize)?;
            }
            (".bytes", Section::Data, Profile::Wide) => match self.scanner.next_token()? {
                Token::Text(bytes) => self.data(&bytes)?,
                _ => return Err(self.bad_operand("`.bytes` needs a string")),
            },
            (.., profile) => {
                return Err(names::misplaced_directive(name, self.scanner.span(), profile));
            }
        }
        Ok(())
    }

    fn start_data(&mut self) {
        self.section = Section::Data;
        if self.program.profile == Profile::Wide {
            self.address = DATA_START;
        }
    }

    fn instruction(&mut self, mnemonic: &str) -> Result<(), Diagnostic> {
        let (profile, mut text) = (self.program.profile, self.scanner.span());
        let opcode = names::opcode(mnemonic, text, profile)?;
        let operand = match (opcode.operand_kind(), self.scanner.next_token()?) {
            (OperandKind::None, Token::End) => 0,
            (OperandKind::None, _) => return Err(self.unwanted_operand(opcode)),
            (_, Token::End) => {
                let message = format!("`{opcode}` needs an operand");
                return Err(Diagnostic::error(codes::BAD_OPERAND, text, message)
                    .hint(format!("as in `{opcode} {}`", example_operand(opcode))));
            }
            (_, token) => {
                text = text.to(self.scanner.span());
                self.operand(opcode, token)?
            }
        };
        self.advance(opcode.length(profile))?;
        self.program.code.push(Some(Instruction { opcode, operand }));
        self.program.origins.push(Origin { text, source_line: self.source_line });
        while self.program.code.len() < self.address {
            self.program.code.push(None);
            self.program.origins.push(Origin::default());
        }
        Ok(())
    }

    fn operand(&mut self, opcode: Opcode, token: Token<'a>) -> Result<i64, Diagnostic> {
        let (profile, span) = (self.program.profile, self.scanner.span());
        let kind = opcode.operand_kind();
        let value = match (kind, token) {
            (OperandKind::Fault, Token::Word(name)) => return Ok(names::fault(name, span)? as i64),
            (OperandKind::Address | OperandKind::Word, Token::Label(_)) => {
                self.references.push((self.address as u32, span));
                0
            }
            (_, Token::Word(name)) => names::system_call(name, span, profile)
                .map(i64::from)
                .map_err(|error| match (kind, &error.hint) {
                    (OperandKind::Address | OperandKind::Word, None) => {
                        error.hint(format!("a label starts with `$`: write `${name}`"))
                    }
                    _ => error,
                })?,
            (OperandKind::Word, Token::Double(value)) => self.double(value)?,
            (_, Token::Byte(value)) if kind != OperandKind::Fault => value.into(),
            (_, Token::Integer(value)) if kind != OperandKind::Fault => self.integer(value)?,
            (_, Token::Text(_)) => {
                return Err(self
                    .bad_operand("a string cannot be an operand")
                    .hint("put it after `.data` with a label, and push the label"));
            }
            _ => {
                return Err(self
                    .bad_operand(format!("`{opcode}` cannot take this operand"))
                    .hint(format!("it takes one like `{}`", example_operand(opcode))));
            }
        };
        // Classic operands are cut to size when they are encoded.
        match (profile, kind) {
            (_, OperandKind::Byte) => Ok(value & 0xff),
            (Profile::Wide, OperandKind::Count) if u32::try_from(value).is_err() => {
                Err(self.bad_operand(format!("`{opcode}` takes 0 to {}", u32::MAX)))
            }
            (Profile::Wide, OperandKind::Offset) if i32::try_from(value).is_err() => {
                Err(self.bad_operand("this offset does not fit 32 bits"))
            }
            _ => Ok(value),
        }
    }

    fn unwanted_operand(&self, opcode: Opcode) -> Diagnostic {
        let error = self.bad_operand(format!("`{opcode}` takes no operand"));
        // `jump_z` has `jumpi_z`, `load` has `loadi`, and so on.
        let (stem, suffix) = opcode
            .mnemonic()
            .split_at(opcode.mnemonic().find('_').unwrap_or(opcode.mnemonic().len()));
        match Opcode::from_mnemonic(&format!("{stem}i{suffix}")) {
            Some(immediate) => error.hint(format!("did you mean `{immediate}`?")),
            None => error.hint("what it needs comes from the operand stack"),
        }
    }

    fn literal(&mut self, token: Token<'a>) -> Result<(), Diagnostic> {
        let (profile, span) = (self.program.profile, self.scanner.span());
        let word = profile.word_bytes() as usize;
        match token {
            Token::Integer(value) => self.number(self.integer(value)?, word),
            Token::Double(value) => self.number(self.double(value)?, word),
            Token::Byte(byte) => self.data(&[byte]),
            Token::Word(name) if Opcode::from_mnemonic(name).is_some() => {
                Err(self.error("this instruction is in the data").hint("move it before `.data`"))
            }
            Token::Word(name) => self.data(&[names::system_call(name, span, profile)?]),
            Token::Text(bytes) => {
                let length = u16::try_from(bytes.len())
                    .map_err(|_| self.bad_operand("a string holds at most 65535 bytes"))?;
                self.number(length.into(), 2)?;
                self.data(&bytes)
            }
            _ => Err(self
                .error("a label cannot be data")
                .hint("define it with a colon, or store its address when the program starts")),
        }
    }

    fn integer(&self, value: i64) -> Result<i64, Diagnostic> {
        if self.program.profile.word(value) != value {
            return Err(self
                .bad_operand("this does not fit a word")
                .hint("a classic word holds -2147483648 to 2147483647"));
        }
        Ok(value)
    }

    fn double(&self, value: f64) -> Result<i64, Diagnostic> {
        match self.program.profile {
            Profile::Wide => Ok(value.to_bits() as i64),
            Profile::Classic => Err(names::wide_only("doubles", self.scanner.span())),
        }
    }

    fn count(&mut self) -> Result<u32, Diagnostic> {
        match self.scanner.next_token()? {
            Token::Integer(value) => u32::try_from(value).ok(),
            _ => None,
        }
        .ok_or_else(|| self.bad_operand(format!("expected a number from 0 to {}", u32::MAX)))
    }

    fn number(&mut self, value: i64, size: usize) -> Result<(), Diagnostic> {
        let bytes = &mut [0; 8][..size];
        self.program.profile.encode(value, bytes);
        self.data(bytes)
    }

    fn data(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        let address = self.address;
        self.advance(bytes.len())?;
        match self.program.segments.last_mut() {
            Some(last) if last.address + last.bytes.len() == address => last.bytes.extend(bytes),
            _ => self.program.segments.push(Segment { address, bytes: bytes.to_vec() }),
        }
        Ok(())
    }

    fn advance(&mut self, distance: usize) -> Result<(), Diagnostic> {
        const CLASSIC_BYTES: usize = Profile::CLASSIC_MEMORY_BYTES as usize;
        let (start, room) = match (self.program.profile, self.section) {
            // The code's length must fit the two bytes of a binary's header.
            (Profile::Classic, Section::Code) => (0, CLASSIC_BYTES - 1),
            (Profile::Classic, Section::Data) => (0, CLASSIC_BYTES),
            (Profile::Wide, Section::Code) => (0, DATA_START),
            (Profile::Wide, Section::Data) => (DATA_START, WIDE_DATA_BYTES),
        };
        self.address = self.address.saturating_add(distance);
        if self.address - start > room {
            let message = format!("the program outgrows the machine's {room} bytes here");
            return Err(Diagnostic::error(codes::TOO_LARGE, self.scanner.span(), message));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Program, Diagnostic> {
        if self.section == Section::Code {
            self.start_data();
        }
        let mut program = self.program;
        program.data_end = self.address;
        for (address, span) in self.references {
            let name = program.source.slice(span);
            let Some(&label) = self.definitions.get(name) else {
                let message = format!("the label `{name}` is not defined");
                let error = Diagnostic::error(codes::UNDEFINED_LABEL, span, message)
                    .hint(format!("define it with `{name}:`"));
                return Err(names::suggest(error, name, self.definitions.into_keys()));
            };
            if let Some(instruction) = &mut program.code[address as usize] {
                instruction.operand = program.labels[label].1 as i64;
            }
        }
        if program.profile == Profile::Classic {
            let mut bytes = Vec::new();
            program.code.iter().flatten().for_each(|&known| binary::encode(known, &mut bytes));
            program.code = binary::decode(&bytes);
            bytes.extend(program.segments.iter().flat_map(|segment| &segment.bytes));
            program.segments = vec![Segment { address: 0, bytes }];
        }
        Ok(program)
    }

    fn error(&self, message: &str) -> Diagnostic {
        Diagnostic::error(codes::SYNTAX, self.scanner.span(), message)
    }

    fn bad_operand(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(codes::BAD_OPERAND, self.scanner.span(), message)
    }
}

fn example_operand(opcode: Opcode) -> &'static str {
    match opcode.operand_kind() {
        _ if opcode == Opcode::SystemCall => "OUT_DEC",
        OperandKind::Address => "$label",
        OperandKind::Fault => "index-out-of-range",
        OperandKind::Offset => "-1",
        _ => "2",
    }
}
