//! Writes a module's assembly: instructions, labels, and where they came from.
//!
//! Pieces are appended one by one through [`Text`], since `format!` would take
//! most of a fast compiler's time.

use std::fmt;

use framework_ir::{BlockId, Callee, FaultKind, FunctionId, GlobalId, Module, Origin};
use framework_syntax::{Listing, Span};

use crate::symbols::Symbols;
use crate::{FAULT, data};

/// Defines the directive that adds an entry to the line table: an address, a
/// line, and whether a statement (0) or function (1) starts there or the code ends (2).
const PRELUDE: &str = "\
\t.macro source_line line, role=0
.Lline\\@:
\t.pushsection program_lines, \"a\"
\t.long .Lline\\@ - ., \\line, \\role
\t.popsection
\t.endm

\t.text
\t.globl program.main
";

/// A generous guess at the text that one instruction of the IR becomes.
const BYTES_PER_INSTRUCTION: usize = 80;

/// Writes one instruction: a mnemonic, perhaps `+` a suffix, and the operands,
/// source first. Each is anything that is [`Text`], a plain string included.
///
/// ```
/// use framework_ir::{Module, Type};
/// use framework_x86::{Address, Assembly, MachineRegister::*, emit};
///
/// let module = Module::new("example");
/// let mut out = Assembly::new(&module);
/// emit!(out, "add" + Type::I32, Address::based(Rbp, -8), Rax.of(Type::I32));
/// emit!(out, "movq", "%rsp", "%rbp");
/// assert!(out.finish().text().contains("\taddl -8(%rbp), %eax\n\tmovq %rsp, %rbp\n"));
/// ```
#[macro_export]
macro_rules! emit {
    ($out:expr, $mnemonic:tt $(+ $suffix:expr)? $(, $first:expr $(, $other:expr)*)?) => {{
        $out.push("\t");
        $out.push($mnemonic);
        $($out.push($suffix);)?
        $(
            $out.push(" ");
            $out.push($first);
            $(
                $out.push(", ");
                $out.push($other);
            )*
        )?
        $out.push("\n");
    }};
}

/// Something that can stand in a line of assembly.
pub trait Text {
    /// Appends it.
    fn write(self, out: &mut Assembly);
}

/// A place in the code, with a name that no symbol has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u32);

/// The assembly of one module, under construction. Write to it with [`emit!`] or `writeln!`.
pub struct Assembly<'a> {
    module: &'a Module,
    symbols: Symbols,
    listing: Listing,
    /// The label of the current function's entry block. Those of its other blocks follow.
    first_block: u32,
    labels: u32,
    /// The line of the line table's last entry.
    line: u32,
    /// The run-time errors that the code so far can jump to, with their lines.
    fault_exits: Vec<(Label, FaultKind, u32)>,
}

impl<'a> Assembly<'a> {
    /// Starts the code of `module`.
    pub fn new(module: &'a Module) -> Assembly<'a> {
        let mut listing = Listing::from(PRELUDE.to_owned());
        let blocks = module.functions.iter().flat_map(|function| &function.blocks);
        let steps: usize = blocks.map(|block| block.instructions.len() + 1).sum();
        listing.reserve(BYTES_PER_INSTRUCTION * steps);
        Assembly {
            module,
            symbols: Symbols::new(module),
            listing,
            first_block: 0,
            labels: 0,
            line: 0,
            fault_exits: Vec::new(),
        }
    }

    /// Writes a function's symbol, so that its code can follow.
    pub fn begin_function(&mut self, id: FunctionId) {
        let function = &self.module[id];
        self.first_block = self.labels;
        self.labels += function.blocks.len() as u32;
        self.line = function.origin.line;
        self.push("\n");
        self.listing.at(function.origin.span);
        self.push("\t.p2align 4\n");
        self.push(Callee::Function(id));
        self.push(":\n");
        emit!(self, "source_line", i64::from(self.line), "1");
    }

    /// The label of a block of the current function.
    #[inline]
    pub fn block_label(&self, block: BlockId) -> Label {
        Label(self.first_block + block.0)
    }

    /// A label that nothing else has.
    #[inline]
    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// Puts `label` before whatever is written next.
    pub fn place(&mut self, label: Label) {
        self.push(label);
        self.push(":\n");
    }

    /// A label to jump to, to stop the program with `kind` at a source line.
    /// Its code stands after all functions, out of the way.
    pub fn fault_exit(&mut self, kind: FaultKind, line: u32) -> Label {
        let mut recent = self.fault_exits.iter().rev().take(4);
        if let Some(&(label, ..)) = recent.find(|exit| (exit.1, exit.2) == (kind, line)) {
            return label;
        }
        let label = self.new_label();
        self.fault_exits.push((label, kind, line));
        label
    }

    /// Says where the following instructions come from: for the listing, and for
    /// the error message if one of them uses a wild pointer.
    #[inline]
    pub fn at(&mut self, origin: Origin) {
        self.listing.at(origin.span);
        if origin.line != self.line {
            self.line = origin.line;
            emit!(self, "source_line", i64::from(origin.line));
        }
    }

    /// Like [`at`](Self::at), for the listing alone.
    #[inline]
    pub fn at_span(&mut self, span: Span) {
        self.listing.at(span);
    }

    /// Appends a piece of a line.
    #[inline]
    pub fn push(&mut self, text: impl Text) {
        text.write(self);
    }

    /// Lets `write!` and `writeln!` append.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        self.listing.write_fmt(arguments);
    }

    /// Ends the code, and adds the module's globals and the ways to its externals.
    pub fn finish(mut self) -> Listing {
        self.listing.at(Span::default());
        self.push("\n\t.text\n\tsource_line 0, 2\n");
        for (label, kind, line) in std::mem::take(&mut self.fault_exits) {
            self.place(label);
            writeln!(self, "\tmovl ${}, %edi\n\tmovl ${line}, %esi", kind as i64);
            emit!(self, "jmp", FAULT);
        }
        data::write(self.module, &self.symbols, &mut self.listing);
        self.listing
    }

    /// Appends a number in decimal, two digits at a time.
    fn push_digits(&mut self, value: u64) {
        const PAIRS: &str = "\
            00010203040506070809101112131415161718192021222324\
            25262728293031323334353637383940414243444546474849\
            50515253545556575859606162636465666768697071727374\
            75767778798081828384858687888990919293949596979899";
        if value >= 100 {
            self.push_digits(value / 100);
        }
        let pair = 2 * (value % 100) as usize;
        if value < 10 {
            self.push(&PAIRS[pair + 1..pair + 2]);
        } else {
            self.push(&PAIRS[pair..pair + 2]);
        }
    }
}

impl Text for &str {
    #[inline]
    fn write(self, out: &mut Assembly) {
        out.listing.push_str(self);
    }
}

impl Text for String {
    fn write(self, out: &mut Assembly) {
        out.listing.push_str(&self);
    }
}

/// A bare number, with no `$`.
impl Text for i64 {
    #[inline]
    fn write(self, out: &mut Assembly) {
        if self < 0 {
            out.push("-");
        }
        out.push_digits(self.unsigned_abs());
    }
}

impl Text for Label {
    #[inline]
    fn write(self, out: &mut Assembly) {
        out.push(".L");
        out.push_digits(self.0.into());
    }
}

/// A global's symbol.
impl Text for GlobalId {
    #[inline]
    fn write(self, out: &mut Assembly) {
        out.listing.push_str(&out.symbols.globals[self.index()]);
    }
}

/// The symbol to `call`. All three kinds are called alike, as System V says.
impl Text for Callee {
    fn write(self, out: &mut Assembly) {
        match self {
            Callee::Function(id) => out.listing.push_str(&out.symbols.functions[id.index()]),
            Callee::External(id) => out.listing.push_str(&out.symbols.externals[id.index()]),
            Callee::Routine(routine) => {
                out.push("runtime.");
                out.push(routine.name());
            }
        }
    }
}
