//! Translates one function, in the ways that both profiles share.
//!
//! Every IR instruction becomes the same three steps: push its operands, do the
//! work, pop the result into its register. So the operand stack is empty between
//! statements. What differs between the profiles is asked of a [`Target`].
// solution
//!
//! A temporary that is read at once is never popped: see [`super::trees`].
// end solution

use framework_ir::{
    BinaryOp, BlockId, Callee, Condition, FaultKind, Function, FunctionId, Instruction, Module,
    Operand, Operation, Register, Routine, Terminator, Type, UnaryOp,
};
use framework_ssm::{Opcode, Profile};

use super::assembly::{Assembly, Label};
use super::classic::Classic;
use super::frame::Frame;
use super::wide::Wide;

/// The instructions of one profile. In `x y → z` the top of the operand stack is on the right.
pub trait Target {
    /// Starts a function that needs so many words of locals.
    fn enter(&self, assembly: &mut Assembly, local_words: i64);
    /// `→ x`: reads the frame's word at `position`.
    fn load_local(&self, assembly: &mut Assembly, position: i64);
    /// `x →`: writes the frame's word at `position`.
    fn store_local(&self, assembly: &mut Assembly, position: i64);
    /// `address → x`
    fn load(&self, assembly: &mut Assembly, ty: Type);
    /// `address x →`
    fn store(&self, assembly: &mut Assembly, ty: Type);
    /// `x → op x`
    fn unary(&self, assembly: &mut Assembly, op: UnaryOp, from: Type, to: Type);
    /// `x y → x op y`. `right` is the operand that `y` came from, which may be a constant.
    fn binary(&self, assembly: &mut Assembly, op: BinaryOp, ty: Type, right: Operand);
    /// `x y → 1` if the condition holds, and otherwise `x y → 0`.
    fn compare(&self, assembly: &mut Assembly, condition: Condition, ty: Type);
    /// `base index → base + index * scale`
    fn element(&self, assembly: &mut Assembly, scale: u32);
    /// `x →`: jumps unless `x` is zero.
    fn jump_if(&self, assembly: &mut Assembly, label: Label);
    /// `x →`: stops the program if `x` is zero.
    fn check(&self, assembly: &mut Assembly, fault: FaultKind);
    /// Stops the program.
    fn trap(&self, assembly: &mut Assembly, fault: FaultKind);
    /// `address bytes →`: sets memory to zero.
    fn clear(&self, assembly: &mut Assembly);
    /// `target source bytes →`: copies memory.
    fn copy(&self, assembly: &mut Assembly);
    /// `arguments → result`, or `arguments →` for a routine that has none.
    fn routine(&self, assembly: &mut Assembly, routine: Routine);
}

/// Appends the code of one function.
pub fn generate<'m>(module: &'m Module, id: FunctionId, assembly: &mut Assembly<'m>) {
    let function = &module[id];
    let target: &dyn Target = match assembly.profile() {
        Profile::Wide => &Wide,
        Profile::Classic => &Classic,
    };
    let frame = Frame::new(function, assembly.profile());
    Generator { module, id, function, frame, target, assembly }.function();
}

struct Generator<'a, 'm> {
    module: &'m Module,
    id: FunctionId,
    function: &'m Function,
    frame: Frame,
    target: &'a dyn Target,
    assembly: &'a mut Assembly<'m>,
}

impl Generator<'_, '_> {
    fn function(&mut self) {
        let function = self.function;
        // A stack overflow names the line of the function's first instruction.
        self.assembly.at(function.origin);
        self.assembly.define(Label::Function(self.id));
        self.target.enter(self.assembly, self.frame.local_words);
        for block in function.block_ids() {
            if block != BlockId::ENTRY {
                self.assembly.define(self.label(block));
            }
            for instruction in &function[block].instructions {
                // solution
                if instruction.operation.destination().is_some_and(|to| self.is_in_tree(to)) {
                    continue;
                }
                // end solution
                self.instruction(instruction);
            }
            self.assembly.at(function[block].terminator_origin);
            self.terminator(function[block].terminator, BlockId(block.0 + 1));
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        self.assembly.at(instruction.origin);
        match instruction.operation {
            Operation::Copy { to, value } => {
                self.push(value);
                self.pop_into(to);
            }
            Operation::Unary { to, op, value } => {
                self.push(value);
                self.target.unary(self.assembly, op, self.type_of(value), self.type_of(to));
                self.pop_into(to);
            }
            Operation::Binary { to, op, left, right } => {
                // hole: Compute `to = left op right`, as the case above does for one operand.
                self.push_all(&[left, right]);
                self.target.binary(self.assembly, op, self.type_of(to), right);
                self.pop_into(to);
                // end hole
            }
            Operation::Compare { to, condition, left, right } => {
                // hole: Set `to` to 1 or 0. It is the operands' type that picks the comparison.
                self.compare(condition, left, right);
                self.pop_into(to);
                // end hole
            }
            Operation::Check { condition, left, right, fault } => {
                // hole: Stop the program with `fault` unless the condition holds.
                self.compare(condition, left, right);
                self.target.check(self.assembly, fault);
                // end hole
            }
            Operation::Element { to, base, index, scale } => {
                // hole: Compute the address `to = base + index * scale`.
                self.push_all(&[base, index]);
                self.target.element(self.assembly, scale);
                self.pop_into(to);
                // end hole
            }
            Operation::Load { to, address, offset } => {
                // hole: Read a value of `to`'s type at `address + offset`.
                self.push(address);
                self.assembly.add_constant(offset.into());
                self.target.load(self.assembly, self.type_of(to));
                self.pop_into(to);
                // end hole
            }
            Operation::Store { address, offset, value } => {
                // hole: Write `value` at `address + offset`.
                self.push(address);
                self.assembly.add_constant(offset.into());
                self.push(value);
                self.target.store(self.assembly, self.type_of(value));
                // end hole
            }
            Operation::Clear { address, bytes } => {
                self.push_all(&[address, Operand::i64(bytes.into())]);
                self.target.clear(self.assembly);
            }
            Operation::CopyMemory { target, source, bytes } => {
                self.push_all(&[target, source, Operand::i64(bytes.into())]);
                self.target.copy(self.assembly);
            }
            Operation::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
            Operation::Phi { .. } => unreachable!("a back end never sees a phi"),
        }
    }

    fn call(&mut self, to: Option<Register>, callee: Callee, arguments: &[Operand]) {
        // hole: Push the arguments and call. A function always leaves a result, a routine
        // hole: only if it has one, and an external stops with `UndefinedExternal`.
        // hole: Put the result into `to`, or drop it if there is no `to`.
        self.push_all(arguments);
        match callee {
            Callee::Function(id) => self.assembly.call(Label::Function(id), arguments.len()),
            Callee::Routine(routine) => self.target.routine(self.assembly, routine),
            Callee::External(_) => {
                return self.target.trap(self.assembly, FaultKind::UndefinedExternal);
            }
        }
        match (to, callee, self.module.result_of(callee)) {
            (Some(to), ..) => self.pop_into(to),
            (None, Callee::Routine(_), None) => {}
            (None, ..) => self.assembly.emit(Opcode::Pop),
        }
        // end hole
    }

    /// Ends a block. The code of block `next` follows, so getting there needs no jump.
    fn terminator(&mut self, terminator: Terminator, next: BlockId) {
        match terminator {
            Terminator::Jump(block) => self.jump(block, next),
            Terminator::Branch { condition, if_true, if_false } => {
                // hole: Go to `if_false` if the condition is zero, and otherwise to `if_true`.
                self.push(condition);
                // A jump backward is probably a loop's, and should be the one that comes first.
                if if_false == next || (if_true < next && if_false > next) {
                    self.target.jump_if(self.assembly, self.label(if_true));
                    self.jump(if_false, next);
                } else {
                    self.assembly.emit_to(Opcode::JumpZeroTo, self.label(if_false));
                    self.jump(if_true, next);
                }
                // end hole
            }
            Terminator::Return(result) => {
                // hole: Return. `ret` takes a result, even from a procedure, and then the
                // hole: number of words that the arguments and locals take together.
                self.push(result.unwrap_or(Operand::i32(0)));
                let words = self.function.parameters.len() as i64 + self.frame.local_words;
                self.assembly.push_integer(words);
                self.assembly.emit(Opcode::Return);
                // end hole
            }
            Terminator::Trap(fault) => self.target.trap(self.assembly, fault),
        }
    }

    fn jump(&mut self, block: BlockId, next: BlockId) {
        if block != next {
            self.assembly.emit_to(Opcode::JumpTo, self.label(block));
        }
    }

    /// Puts the value of `operand` on the operand stack.
    fn push(&mut self, operand: Operand) {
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
                match self.frame.trees.definition(register) {
                    Some((block, position)) => self.subtree(block, position),
                    None => self.target.load_local(self.assembly, self.frame.register(register)),
                }
                // end hole
            }
        }
    }

    fn push_all(&mut self, operands: &[Operand]) {
        operands.iter().for_each(|&operand| self.push(operand));
    }

    /// Moves the top of the operand stack into `register`.
    fn pop_into(&mut self, register: Register) {
        // hole: Store the top operand in the register's word of the frame.
        if self.frame.trees.usage(register).reads == 0 {
            self.assembly.emit(Opcode::Pop);
        } else if !self.is_in_tree(register) {
            self.target.store_local(self.assembly, self.frame.register(register));
        }
        // end hole
    }

    fn label(&self, block: BlockId) -> Label {
        Label::Block(self.id, block)
    }

    fn type_of(&self, operand: impl Into<Operand>) -> Type {
        self.function.type_of(operand)
    }
    // solution

    fn compare(&mut self, condition: Condition, left: Operand, right: Operand) {
        self.push_all(&[left, right]);
        self.target.compare(self.assembly, condition, self.type_of(left));
    }

    fn is_in_tree(&self, register: Register) -> bool {
        self.frame.trees.definition(register).is_some()
    }

    /// Computes an operand in the middle of its reader's code, whose origin then holds again.
    fn subtree(&mut self, block: BlockId, position: u32) {
        let instruction = &self.function[block].instructions[position as usize];
        let reader = self.assembly.at(instruction.origin);
        self.instruction(instruction);
        self.assembly.at(reader);
    }
    // end solution
}
