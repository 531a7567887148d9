//! Writes a module as text.
//!
//! The verifier quotes broken instructions with it, so it takes any index in its stride.

use std::collections::HashMap;
use std::fmt::{self, Display};

use framework_syntax::{Listing, Span};

use super::words::{VERSION, is_name_byte};
use crate::{
    BlockId, Callee, Function, FunctionId, Module, Operand, Operation, Origin, Register,
    Terminator, Type,
};

/// The column at which origins line up.
const ORIGIN_COLUMN: usize = 52;

/// How much of each origin is written.
#[derive(Clone, Copy)]
enum Origins {
    Omitted,
    Lines,
    LinesAndSpans,
}

/// The whole module, which [`parse`](crate::parse) reads back equal.
impl Display for Module {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(Printer::new(self).module(Origins::LinesAndSpans).text())
    }
}

impl Module {
    /// The text for people. It names only the line of each origin and leaves the
    /// span to the listing, so it reads back as a module that behaves the same.
    pub fn listing(&self) -> Listing {
        Printer::new(self).module(Origins::Lines)
    }
}

/// Prints parts of one module, having chosen a distinct symbol for everything in it.
pub struct Printer<'a> {
    module: &'a Module,
    functions: Vec<String>,
    externals: Vec<String>,
    globals: Vec<String>,
}

impl<'a> Printer<'a> {
    /// A printer for `module`.
    pub fn new(module: &'a Module) -> Printer<'a> {
        let mut seen = HashMap::new();
        let mut symbol = |name: &'a str| {
            let plain = !name.is_empty() && name.bytes().all(is_name_byte);
            let name_text = if plain { name.to_owned() } else { quoted(name.as_bytes()) };
            match *seen.entry(name).and_modify(|count| *count += 1).or_insert(1) {
                1 => format!("@{name_text}"),
                count => format!("@{name_text}#{count}"),
            }
        };
        Printer {
            module,
            functions: module.functions.iter().map(|function| symbol(&function.name)).collect(),
            externals: module.externals.iter().map(|external| symbol(&external.name)).collect(),
            globals: module.globals.iter().map(|global| symbol(&global.name)).collect(),
        }
    }

    /// What the text calls a function, such as `@gcd`.
    pub fn symbol(&self, function: FunctionId) -> &str {
        &self.functions[function.index()]
    }

    /// One function, as it stands in [`Module::listing`].
    pub fn function(&self, function: FunctionId) -> Listing {
        let mut out = Listing::default();
        self.write_function(&mut out, function, Origins::Lines);
        out
    }

    /// One block with its label and without origins, for a node of a drawn graph.
    pub fn block(&self, function: FunctionId, block: BlockId) -> Listing {
        let mut out = Listing::default();
        self.write_block(&mut out, &self.module[function], block, Origins::Omitted);
        out
    }

    /// One instruction of a block. The position after the last is the terminator's.
    pub fn instruction(&self, function: FunctionId, block: BlockId, position: usize) -> String {
        let (mut out, function) = (Listing::default(), &self.module[function]);
        match function[block].instructions.get(position) {
            Some(instruction) => self.write_operation(&mut out, function, &instruction.operation),
            None => self.write_terminator(&mut out, function[block].terminator),
        }
        out.into_text()
    }

    fn module(&self, origins: Origins) -> Listing {
        let (mut out, module) = (Listing::default(), self.module);
        writeln!(out, "ir {VERSION}\nsource {}", quoted(module.source_name.as_bytes()));
        if !module.globals.is_empty() || !module.externals.is_empty() {
            out.push_str("\n");
        }
        for (global, symbol) in module.globals.iter().zip(&self.globals) {
            write!(out, "global {symbol}, {}", global.size);
            if !global.data.is_empty() {
                write!(out, ", {}", quoted(&global.data));
            }
            out.push_str("\n");
        }
        for (external, symbol) in module.externals.iter().zip(&self.externals) {
            write!(out, "external {symbol}");
            write_signature(&mut out, external.parameters.iter(), external.result);
            out.push_str("\n");
        }
        for function in 0..module.functions.len() {
            out.push_str("\n");
            self.write_function(&mut out, FunctionId::new(function), origins);
        }
        out
    }

    fn write_function(&self, out: &mut Listing, id: FunctionId, origins: Origins) {
        let function = &self.module[id];
        write_line(out, function.origin, origins, |out| {
            write!(out, "function {}", self.symbol(id));
            let parameters = function.parameters.iter().map(|&to| Declared(function, to));
            write_signature(out, parameters, function.result);
            out.push_str(" {");
        });
        out.at(Span::default());
        for (number, slot) in function.slots.iter().enumerate() {
            writeln!(out, "    slot ${number}, {}", slot.size);
        }
        let unassigned = unassigned_registers(function);
        if !unassigned.is_empty() {
            out.push_str("    registers ");
            write_list(out, unassigned.into_iter().map(|register| Declared(function, register)));
            out.push_str("\n");
        }
        for block in function.block_ids() {
            self.write_block(out, function, block, origins);
        }
        out.push_str("}\n");
    }

    fn write_block(&self, out: &mut Listing, function: &Function, id: BlockId, origins: Origins) {
        writeln!(out, "b{}:", id.0);
        for instruction in &function[id].instructions {
            write_line(out, instruction.origin, origins, |out| {
                out.push_str("    ");
                self.write_operation(out, function, &instruction.operation);
            });
        }
        write_line(out, function[id].terminator_origin, origins, |out| {
            out.push_str("    ");
            self.write_terminator(out, function[id].terminator);
        });
        out.at(Span::default());
    }

    fn write_operation(&self, out: &mut Listing, function: &Function, operation: &Operation) {
        let show = |operand| Shown(self, operand);
        if let Some(to) = operation.destination() {
            write!(out, "{} = ", Declared(function, to));
        }
        match *operation {
            Operation::Copy { value, .. } => write!(out, "copy {}", show(value)),
            Operation::Unary { op, value, .. } => write!(out, "{op} {}", show(value)),
            Operation::Binary { op, left, right, .. } => {
                write!(out, "{op} {}, {}", show(left), show(right))
            }
            Operation::Compare { condition, left, right, .. } => {
                write!(out, "{condition} {}, {}", show(left), show(right))
            }
            Operation::Element { base, index, scale, .. } => {
                write!(out, "element {}, {}, {scale}", show(base), show(index))
            }
            Operation::Load { address, offset, .. } => {
                write!(out, "load {}", Address(show(address), offset))
            }
            Operation::Store { address, offset, value } => {
                write!(out, "store {}, {}", Address(show(address), offset), show(value))
            }
            Operation::Clear { address, bytes } => write!(out, "clear {}, {bytes}", show(address)),
            Operation::CopyMemory { target, source, bytes } => {
                write!(out, "copymem {}, {}, {bytes}", show(target), show(source))
            }
            Operation::Check { condition, left, right, fault } => {
                write!(out, "check {condition} {}, {}, {}", show(left), show(right), fault.name())
            }
            Operation::Call { callee, ref arguments, .. } => {
                let name = match callee {
                    Callee::Function(function) => symbol_at(&self.functions, function.index()),
                    Callee::External(external) => symbol_at(&self.externals, external.index()),
                    Callee::Routine(routine) => routine.name(),
                };
                write!(out, "call {name}");
                write_signature(out, arguments.iter().copied().map(show), None);
            }
            Operation::Phi { ref incoming, .. } => {
                out.push_str("phi ");
                let arms = incoming.iter();
                write_list(out, arms.map(|&(from, value)| format!("b{}: {}", from.0, show(value))));
            }
        }
    }

    fn write_terminator(&self, out: &mut Listing, terminator: Terminator) {
        match terminator {
            Terminator::Jump(target) => write!(out, "jump b{}", target.0),
            Terminator::Branch { condition, if_true, if_false } => {
                write!(out, "branch {}, b{}, b{}", Shown(self, condition), if_true.0, if_false.0)
            }
            Terminator::Return(Some(value)) => write!(out, "return {}", Shown(self, value)),
            Terminator::Return(None) => out.push_str("return"),
            Terminator::Trap(fault) => write!(out, "trap {}", fault.name()),
        }
    }
}

fn symbol_at(symbols: &[String], index: usize) -> &str {
    symbols.get(index).map_or("@?", String::as_str)
}

/// The registers whose types no parameter or assignment shows.
fn unassigned_registers(function: &Function) -> Vec<Register> {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    let destinations = instructions.filter_map(|instruction| instruction.operation.destination());
    let mut registers: Vec<_> =
        (0..function.registers.len()).map(Register::new).map(Some).collect();
    for assigned in destinations.chain(function.parameters.iter().copied()) {
        registers.get_mut(assigned.index()).map(Option::take);
    }
    registers.into_iter().flatten().collect()
}

fn write_line(
    out: &mut Listing,
    origin: Origin,
    origins: Origins,
    write: impl FnOnce(&mut Listing),
) {
    out.at(origin.span);
    let start = out.text().len();
    write(out);
    let padding = ORIGIN_COLUMN.saturating_sub(out.text().len() - start);
    let Origin { line, span } = origin;
    match origins {
        Origins::LinesAndSpans if span != Span::default() => {
            write!(out, "{:padding$} !{line} [{}, {}]", "", span.start, span.end)
        }
        Origins::Lines | Origins::LinesAndSpans if line != 0 => {
            write!(out, "{:padding$} !{line}", "")
        }
        _ => {}
    }
    out.push_str("\n");
}

fn write_list(out: &mut Listing, items: impl Iterator<Item = impl Display>) {
    for (position, item) in items.enumerate() {
        write!(out, "{}{item}", if position == 0 { "" } else { ", " });
    }
}

fn write_signature(
    out: &mut Listing,
    items: impl Iterator<Item = impl Display>,
    result: Option<Type>,
) {
    out.push_str("(");
    write_list(out, items);
    out.push_str(")");
    if let Some(result) = result {
        write!(out, " -> {result}");
    }
}

fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

/// A register with its type.
struct Declared<'a>(&'a Function, Register);

impl Display for Declared<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.registers.get(self.1.index()) {
            Some(ty) => write!(formatter, "%{}: {ty}", self.1.0),
            None => write!(formatter, "%{}: ?", self.1.0),
        }
    }
}

struct Shown<'a>(&'a Printer<'a>, Operand);

impl Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Operand::Register(register) => write!(formatter, "%{}", register.0),
            Operand::Slot(slot) => write!(formatter, "${}", slot.0),
            Operand::Global(id) => formatter.write_str(symbol_at(&self.0.globals, id.index())),
            Operand::NULL => formatter.write_str("null"),
            Operand::Constant(Type::I32, value) => write!(formatter, "{value}"),
            Operand::Constant(Type::F64, bits) => match f64::from_bits(bits as u64) {
                value if value.is_finite() => write!(formatter, "{value:?}"),
                _ => write!(formatter, "{bits:#x}_f64"),
            },
            Operand::Constant(ty, value) => write!(formatter, "{value}_{ty}"),
        }
    }
}

struct Address<'a>(Shown<'a>, i32);

impl Display for Address<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            0 => write!(formatter, "[{}]", self.0),
            1.. => write!(formatter, "[{} + {}]", self.0, self.1),
            _ => write!(formatter, "[{} - {}]", self.0, self.1.unsigned_abs()),
        }
    }
}
