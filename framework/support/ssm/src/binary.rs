//! The classic machine's binary format: a two-byte code length, the code, the data.

use std::fmt::{self, Write};

use framework_syntax::{Source, Span};

use crate::program::{Instruction, Origin, Segment};
use crate::{Opcode, Profile, Program};

/// Why bytes are not a classic program, or a program cannot become bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BinaryError {
    /// The file ends inside its header or code.
    Truncated,
    /// Code and data are larger than memory.
    TooLarge,
    /// The program is for the wide machine.
    Wide,
}

impl fmt::Display for BinaryError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Truncated => "the file is shorter than the code length in its first two bytes",
            Self::TooLarge => "code and data are larger than the machine's 65536 bytes",
            Self::Wide => "only the classic profile has a binary format",
        })
    }
}

impl std::error::Error for BinaryError {}

impl Program {
    /// Reads a classic program. Its [`source`](Program::source), called `name`, is a listing
    /// that assembles to the same bytes if the code holds nothing but instructions.
    pub fn from_binary(name: &str, bytes: &[u8]) -> Result<Program, BinaryError> {
        let (header, image) = bytes.split_first_chunk().ok_or(BinaryError::Truncated)?;
        let (code, data) = image
            .split_at_checked(u16::from_be_bytes(*header).into())
            .ok_or(BinaryError::Truncated)?;
        if image.len() > Profile::CLASSIC_MEMORY_BYTES as usize {
            return Err(BinaryError::TooLarge);
        }
        let instructions = decode(code);
        let (text, origins) = list(&instructions, code, data);
        Ok(Program {
            profile: Profile::Classic,
            source: Source::new(name, text),
            code: instructions,
            origins,
            segments: vec![Segment { address: 0, bytes: image.to_vec() }],
            data_end: image.len(),
            labels: Vec::new(),
        })
    }

    /// The file that the course's machine runs.
    pub fn to_binary(&self) -> Result<Vec<u8>, BinaryError> {
        match self.profile {
            Profile::Wide => Err(BinaryError::Wide),
            Profile::Classic => {
                let header = (self.code.len() as u16).to_be_bytes();
                Ok([&header[..], &self.segments[0].bytes].concat())
            }
        }
    }
}

/// Appends a classic instruction, with its operand cut to size.
pub(crate) fn encode(instruction: Instruction, code: &mut Vec<u8>) {
    code.push(instruction.opcode as u8);
    let start = code.len();
    code.resize(start + instruction.opcode.operand_kind().classic_bytes(), 0);
    Profile::Classic.encode(instruction.operand, &mut code[start..]);
}

/// The instruction that starts at each byte.
pub(crate) fn decode(code: &[u8]) -> Vec<Option<Instruction>> {
    let instruction_at = |address: usize| {
        let opcode = *Opcode::ALL.get(usize::from(code[address]))?;
        let operand = code.get(address + 1..address + opcode.length(Profile::Classic))?;
        let operand = Profile::Classic.decode(operand);
        opcode.is_in(Profile::Classic).then_some(Instruction { opcode, operand })
    };
    (0..code.len()).map(instruction_at).collect()
}

/// Assembly with each line's address in a comment, and where each instruction stands in it.
fn list(instructions: &[Option<Instruction>], code: &[u8], data: &[u8]) -> (String, Vec<Origin>) {
    let (mut text, mut origins) = (String::new(), vec![Origin::default(); code.len()]);
    let mut address = 0;
    while let Some(&instruction) = instructions.get(address) {
        let written = match instruction {
            Some(instruction) => instruction.to_string(),
            None => format!("// 0x{:02X} starts no instruction", code[address]),
        };
        origins[address].text = Span::new(text.len(), text.len() + written.len());
        let _ = writeln!(text, "{written:<20} // {address}");
        address += instruction.map_or(1, |known| known.opcode.length(Profile::Classic));
    }
    if !data.is_empty() {
        text.push_str(".data\n");
    }
    for (address, &byte) in (code.len()..).zip(data) {
        let _ = write!(text, "0x{byte:02X}{:16} // {address}", "");
        if byte.is_ascii_graphic() {
            let _ = write!(text, " '{}'", char::from(byte));
        }
        text.push('\n');
    }
    (text, origins)
}
