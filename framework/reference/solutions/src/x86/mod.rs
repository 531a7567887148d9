//! The plain x86-64 back end: from verified IR without phis to AT&T assembly.
//!
//! Every register of the IR lives in the frame. An instruction loads its
//! operands into machine registers, computes, and stores its result, so it can
//! be translated without a look at its neighbours. Nothing stays in a machine
//! register, and no callee-saved one but `%rbp` is touched.
//!
//! Source: Aho, Lam, Sethi and Ullman, *Compilers*, second edition, section 8.1.3.

mod arithmetic;
mod call;
mod control;
mod frame;
mod memory;
mod operand;

use framework_ir::{Function, FunctionId, Instruction, Module, Operation};
use framework_syntax::Listing;
use framework_x86::Assembly;

pub use frame::Frame;

/// Translates a module.
pub fn generate(module: &Module) -> Listing {
    let mut out = Assembly::new(module);
    for (index, function) in module.functions.iter().enumerate() {
        out.begin_function(FunctionId::new(index));
        generate_function(function, Frame::new(function), &mut out);
    }
    out.finish()
}

/// Appends the code of a function whose frame is laid out as `frame` says.
pub fn generate_function(function: &Function, frame: Frame, out: &mut Assembly) {
    Generator { out, function, frame, line: 0 }.function();
}

/// Translates one function.
struct Generator<'a, 'module> {
    out: &'a mut Assembly<'module>,
    function: &'a Function,
    frame: Frame,
    /// The source line of the instruction in hand.
    line: u32,
}

impl Generator<'_, '_> {
    fn function(mut self) {
        self.prologue();
        for id in self.function.block_ids() {
            let block = &self.function[id];
            self.out.place(self.out.block_label(id));
            for instruction in &block.instructions {
                self.instruction(instruction);
            }
            self.line = block.terminator_origin.line;
            self.out.at_span(block.terminator_origin.span);
            self.terminator(id, block.terminator);
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        self.line = instruction.origin.line;
        self.out.at(instruction.origin);
        match instruction.operation {
            Operation::Copy { to, value } => self.copy(to, value),
            Operation::Unary { to, op, value } => self.unary(to, op, value),
            Operation::Binary { to, op, left, right } => self.binary(to, op, left, right),
            Operation::Compare { to, condition, left, right } => {
                self.compare(to, condition, left, right)
            }
            Operation::Element { to, base, index, scale } => self.element(to, base, index, scale),
            Operation::Load { to, address, offset } => self.load(to, address, offset),
            Operation::Store { address, offset, value } => self.store(address, offset, value),
            Operation::Clear { address, bytes } => self.clear(address, bytes),
            Operation::CopyMemory { target, source, bytes } => {
                self.copy_memory(target, source, bytes)
            }
            Operation::Check { condition, left, right, fault } => {
                self.check(condition, left, right, fault)
            }
            Operation::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
            Operation::Phi { .. } => unreachable!("no back end sees a phi"),
        }
    }
}
