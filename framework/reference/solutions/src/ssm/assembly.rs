//! Writes assembly text: instructions, labels, and the source line that each came from.
//!
//! Source: the manual's page on the stack machine, "Assembly".

use std::fmt::{self, Display};

use framework_ir::{BlockId, FunctionId, GlobalId, Module, Origin};
use framework_ssm::{Opcode, Profile};
use framework_syntax::Listing;

use super::helper::Helper;

/// A place in the code or the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// The `halt` that ends the program. Classic code jumps here on a run-time error.
    Halt,
    /// The start of a function.
    Function(FunctionId),
    /// The start of a block.
    Block(FunctionId, BlockId),
    /// A global's first byte.
    Global(GlobalId),
    /// The start of a helper of classic code.
    Helper(Helper),
    /// `$$heap`, the word in which classic code keeps the end of its heap.
    Heap,
    /// `$$reserve`, the word that says how many bytes stay free between that heap and SP.
    Reserve,
}

/// The assembly of a module, under construction.
pub struct Assembly<'m> {
    module: &'m Module,
    profile: Profile,
    listing: Listing,
    origin: Origin,
    /// What the last `.line` said.
    announced_line: u32,
    /// The helpers that have been called, in the order of their first calls.
    helpers: Vec<Helper>,
}

impl<'m> Assembly<'m> {
    /// An empty text.
    pub fn new(module: &'m Module, profile: Profile) -> Assembly<'m> {
        let (listing, origin) = (Listing::default(), Origin::default());
        Assembly { module, profile, listing, origin, announced_line: 0, helpers: Vec::new() }
    }

    /// The machine that the code is for.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Says which source the next instructions come from, and gives what was said before.
    /// On the wide machine, a run-time error names the line of this origin.
    pub fn at(&mut self, origin: Origin) -> Origin {
        std::mem::replace(&mut self.origin, origin)
    }

    /// An instruction without an operand, such as `add`.
    pub fn emit(&mut self, opcode: Opcode) {
        self.start_instruction(opcode);
        self.listing.push_str("\n");
    }

    /// Several instructions without operands.
    pub fn emit_all(&mut self, opcodes: &[Opcode]) {
        opcodes.iter().for_each(|&opcode| self.emit(opcode));
    }

    /// An instruction with a number or a name, such as `salloc 3` or `sysc OUT_DEC`.
    pub fn emit_with(&mut self, opcode: Opcode, operand: impl Display) {
        self.start_instruction(opcode);
        writeln!(self.listing, " {operand}");
    }

    /// An instruction with a label, such as `jumpi $b0_2` or `push $g1_count`.
    pub fn emit_to(&mut self, opcode: Opcode, label: Label) {
        self.emit_with(opcode, Spelling(self.module, label));
    }

    /// Pushes a number, by the shortest instruction that can.
    pub fn push_integer(&mut self, value: i64) {
        let is_short = self.profile == Profile::Classic && u8::try_from(value).is_ok();
        self.emit_with(if is_short { Opcode::PushByte } else { Opcode::Push }, value);
    }

    /// Adds a constant to the top operand.
    pub fn add_constant(&mut self, value: i64) {
        // Classic addresses wrap, so the low 32 bits of any offset will do.
        let (opcode, size) = if value < 0 { (Opcode::Sub, -value) } else { (Opcode::Add, value) };
        if size != 0 {
            self.push_integer(if self.profile == Profile::Wide {
                size
            } else {
                size as i32 as i64
            });
            self.emit(opcode);
        }
    }

    /// Calls `label` with the top `count` operands, which its result replaces.
    pub fn call(&mut self, label: Label, count: usize) {
        self.push_integer(count as i64);
        self.emit_to(Opcode::CallTo, label);
    }

    /// Calls a helper with the top operands, which its result replaces.
    /// The program will include the helper's code.
    pub fn call_helper(&mut self, helper: Helper) {
        if !self.helpers.contains(&helper) {
            self.helpers.push(helper);
        }
        self.call(Label::Helper(helper), helper.parameter_count());
    }

    /// The helpers that have been called so far.
    pub fn helpers(&self) -> &[Helper] {
        &self.helpers
    }

    /// Puts `label` here.
    pub fn define(&mut self, label: Label) {
        if matches!(label, Label::Function(_) | Label::Helper(_)) {
            self.listing.push_str("\n");
        }
        self.line(format_args!("{}:", Spelling(self.module, label)));
    }

    /// A line of any text, such as a comment.
    pub fn line(&mut self, text: impl Display) {
        self.listing.at(self.origin.span);
        writeln!(self.listing, "{text}");
    }

    /// The whole text.
    pub fn finish(self) -> Listing {
        self.listing
    }

    fn start_instruction(&mut self, opcode: Opcode) {
        self.listing.at(self.origin.span);
        if self.profile == Profile::Wide && self.origin.line != self.announced_line {
            self.announced_line = self.origin.line;
            writeln!(self.listing, "  .line {}", self.origin.line);
        }
        self.listing.push_str("    ");
        self.listing.push_str(opcode.mnemonic());
    }
}

/// A label as text. Its letter and number make it unique; the name is only for people.
struct Spelling<'m>(&'m Module, Label);

impl Display for Spelling<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST_NAME: usize = 40;
        let Spelling(module, label) = *self;
        let (letter, number, name) = match label {
            Label::Halt => return formatter.write_str("$$halt"),
            Label::Heap => return formatter.write_str("$$heap"),
            Label::Reserve => return formatter.write_str("$$reserve"),
            Label::Helper(helper) => return write!(formatter, "$${}", helper.name()),
            Label::Block(function, block) => {
                return write!(formatter, "$b{}_{}", function.0, block.0);
            }
            Label::Function(function) => ('f', function.0, &module[function].name),
            Label::Global(global) => ('g', global.0, &module[global].name),
        };
        write!(formatter, "${letter}{number}_")?;
        name.chars().take(LONGEST_NAME).try_for_each(|character| {
            let harmless = if character.is_ascii_alphanumeric() { character } else { '_' };
            fmt::Write::write_char(formatter, harmless)
        })
    }
}
