//! Translates one function, in the ways that both profiles share.
//!
//! Every IR instruction becomes the same three steps: push its operands, compute, and pop the
//! result into its register. So the operand stack is empty between instructions. What differs
//! between the profiles is asked of a [`Target`].
//!
//! Source: Aho, Lam, Sethi and Ullman, *Compilers*, second edition, section 8.1.3 for the
//! patterns, and section 7.2.3 for calling sequences.

use framework_ir::{
    BlockId, Callee, FaultKind, Function, FunctionId, Instruction, Module, Operand, Operation,
    Register, Terminator, Type,
};
use framework_ssm::{Opcode, Profile};

use super::assembly::{Assembly, Label};
use super::classic::Classic;
use super::frame::Frame;
use super::target::Target;
use super::wide::Wide;

/// Writes the code of one function.
pub struct Generator<'a, 'm> {
    /// Where the code goes.
    pub assembly: &'a mut Assembly<'m>,
    /// The instructions of the profile.
    pub target: &'static dyn Target,
    id: FunctionId,
    function: &'m Function,
    frame: Frame,
}

impl<'a, 'm> Generator<'a, 'm> {
    /// A generator for the function `id`, whose frame is laid out as `frame` says.
    pub fn new(
        module: &'m Module,
        id: FunctionId,
        frame: Frame,
        assembly: &'a mut Assembly<'m>,
    ) -> Self {
        let target: &dyn Target = match assembly.profile() {
            Profile::Wide => &Wide,
            Profile::Classic => &Classic,
        };
        Generator { assembly, target, id, function: &module[id], frame }
    }

    /// Appends the whole function.
    pub fn function(&mut self) {
        self.prologue();
        for id in self.function.block_ids() {
            let block = &self.function[id];
            self.assembly.define(self.label(id));
            for instruction in &block.instructions {
                self.instruction(instruction);
            }
            self.assembly.at(block.terminator_origin);
            if let Some(operand) = block.terminator.operand() {
                self.push(operand);
            }
            self.terminator(block.terminator);
        }
    }

    /// Writes the function's label, and makes room for its locals.
    pub fn prologue(&mut self) {
        // A stack overflow names the line of the function's first instruction.
        self.assembly.at(self.function.origin);
        self.assembly.define(Label::Function(self.id));
        self.target.enter(self.assembly, self.frame.local_words);
    }

    fn instruction(&mut self, Instruction { operation, origin }: &Instruction) {
        self.assembly.at(*origin);
        // hole: Take the three steps: `push` each operand in order, `compute`, and `pop_into`
        // hole: the destination if there is one.
        operation.for_each_operand(|&operand| self.push(operand));
        self.compute(operation);
        if let Some(to) = operation.destination() {
            self.pop_into(to);
        }
        // end hole
    }

    /// `operands → result`, or `operands →` for an operation that has no destination.
    pub fn compute(&mut self, operation: &Operation) {
        match *operation {
            Operation::Copy { .. } => {}
            Operation::Unary { to, op, value } => {
                self.target.unary(self.assembly, op, self.type_of(value), self.type_of(to));
            }
            Operation::Binary { to, op, .. } => {
                self.target.binary(self.assembly, op, self.type_of(to));
            }
            Operation::Compare { condition, left, .. } => {
                self.target.compare(self.assembly, condition, self.type_of(left));
            }
            Operation::Check { condition, left, fault, .. } => {
                // hole: Stop the program with `fault` unless the condition holds.
                self.target.compare(self.assembly, condition, self.type_of(left));
                self.target.check(self.assembly, fault);
                // end hole
            }
            Operation::Element { scale, .. } => self.target.element(self.assembly, scale),
            Operation::Load { to, offset, .. } => {
                // hole: Read a value of `to`'s type at `address + offset`.
                self.assembly.add_constant(offset.into());
                self.target.load(self.assembly, self.type_of(to));
                // end hole
            }
            Operation::Store { offset, value, .. } => {
                // hole: Write the value at `address + offset`. The address is under the value.
                self.assembly.emit(Opcode::Swap);
                self.assembly.add_constant(offset.into());
                self.assembly.emit(Opcode::Swap);
                self.target.store(self.assembly, self.type_of(value));
                // end hole
            }
            Operation::Clear { bytes, .. } => {
                self.assembly.push_integer(bytes.into());
                self.target.clear(self.assembly);
            }
            Operation::CopyMemory { bytes, .. } => {
                self.assembly.push_integer(bytes.into());
                self.target.copy(self.assembly);
            }
            Operation::Call { to, callee, ref arguments } => self.call(to, callee, arguments.len()),
            Operation::Phi { .. } => unreachable!("a back end never sees a phi"),
        }
    }

    /// `arguments → result` if there is a `to`, and otherwise `arguments →`.
    fn call(&mut self, to: Option<Register>, callee: Callee, argument_count: usize) {
        // hole: Call, and drop a result that nobody wants. A function always leaves a result,
        // hole: and a routine only if it has one. An external stops with `UndefinedExternal`.
        let leaves_result = match callee {
            Callee::Function(id) => {
                self.assembly.call(Label::Function(id), argument_count);
                true
            }
            Callee::Routine(routine) => {
                self.target.routine(self.assembly, routine);
                routine.result().is_some()
            }
            Callee::External(_) => {
                self.target.trap(self.assembly, FaultKind::UndefinedExternal);
                false
            }
        };
        if leaves_result && to.is_none() {
            self.assembly.emit(Opcode::Pop);
        }
        // end hole
    }

    /// Ends a block. The terminator's operand, if it has one, is on the operand stack.
    pub fn terminator(&mut self, terminator: Terminator) {
        match terminator {
            Terminator::Jump(block) => self.assembly.emit_to(Opcode::JumpTo, self.label(block)),
            Terminator::Branch { if_true, if_false, .. } => {
                // hole: Go to `if_false` if the condition is zero, and otherwise to `if_true`.
                self.assembly.emit_to(Opcode::JumpZeroTo, self.label(if_false));
                self.assembly.emit_to(Opcode::JumpTo, self.label(if_true));
                // end hole
            }
            Terminator::Return(result) => {
                // hole: Return. `ret` takes a result, even from a procedure, and then the
                // hole: number of words that the arguments and locals take together.
                if result.is_none() {
                    self.assembly.push_integer(0);
                }
                let words = self.function.parameters.len() as i64 + self.frame.local_words;
                self.assembly.push_integer(words);
                self.assembly.emit(Opcode::Return);
                // end hole
            }
            Terminator::Trap(fault) => self.target.trap(self.assembly, fault),
        }
    }

    /// Puts the value of `operand` on the operand stack.
    pub fn push(&mut self, operand: Operand) {
        match operand {
            // Infinities and NaNs have no literal, so they go as their bits.
            Operand::Constant(Type::F64, bits) if f64::from_bits(bits as u64).is_finite() => {
                let value = f64::from_bits(bits as u64);
                self.assembly.emit_with(Opcode::Push, format_args!("{value:?}"));
            }
            Operand::Constant(_, value) => self.assembly.push_integer(value),
            Operand::Global(global) => self.assembly.emit_to(Opcode::Push, Label::Global(global)),
            Operand::Slot(slot) => {
                // hole: Push the slot's address, which is a number of bytes away from FP.
                let word_bytes = i64::from(self.assembly.profile().word_bytes());
                self.assembly.emit(Opcode::GetFp);
                self.assembly.add_constant(self.frame.slot(slot) * word_bytes);
                // end hole
            }
            Operand::Register(register) => {
                // hole: Push the value that the frame holds for the register.
                self.target.load_local(self.assembly, self.frame.register(register));
                // end hole
            }
        }
    }

    /// Moves the top of the operand stack into `register`.
    pub fn pop_into(&mut self, register: Register) {
        // hole: Store the top operand in the register's word of the frame.
        self.target.store_local(self.assembly, self.frame.register(register));
        // end hole
    }

    /// The label of a block of this function.
    pub fn label(&self, block: BlockId) -> Label {
        Label::Block(self.id, block)
    }

    fn type_of(&self, operand: impl Into<Operand>) -> Type {
        self.function.type_of(operand)
    }
}
