//! The stack code of both levels. It differs from the model answer's in three ways:
//!
//! - A temporary inside an expression tree stays on the operand stack.
//! - No jump leads to the block that follows.
//! - Classic code calls no helper where a few instructions will do.

use framework_ir::{
    BinaryOp, BlockId, Condition, Function, FunctionId, Instruction, Module, Operand, Operation,
    Terminator, Type,
};
use framework_solutions::ssm::frame::Frame;
use framework_solutions::ssm::function::Generator;
use framework_solutions::ssm::helper::Helper;
use framework_solutions::ssm::program;
use framework_ssm::{Opcode, Profile};
use framework_syntax::{Diagnostic, Listing};

use super::sharing::Sharing;
use super::trees::Trees;
use super::usage::{self, Usage};

/// Translates a verified module without phis, unless it needs more than `profile` has.
pub fn generate(module: &Module, profile: Profile) -> Result<Listing, Diagnostic> {
    let mut assembly = program::begin(module, profile)?;
    for (index, function) in module.functions.iter().enumerate() {
        let usages = usage::count(function);
        let trees = Trees::new(function, &usages);
        let sharing = Sharing::new(function, &usages, |register| {
            usages[register.index()].reads > 0 && trees.definition(register).is_none()
        });
        let mut frame = Frame::new(&sharing.stand_in, profile);
        frame.registers = sharing.places(&frame.registers);
        let plain = Generator::new(module, FunctionId::new(index), frame, &mut assembly);
        TreeWalker { plain, profile, function, usages, trees }.function();
    }
    program::end(module, assembly)
}

/// Walks the trees of one function, and has the model answer translate their nodes.
struct TreeWalker<'a, 'm> {
    plain: Generator<'a, 'm>,
    profile: Profile,
    function: &'m Function,
    usages: Vec<Usage>,
    trees: Trees,
}

impl TreeWalker<'_, '_> {
    fn function(mut self) {
        self.plain.prologue();
        for id in self.function.block_ids() {
            if id != BlockId::ENTRY {
                self.plain.assembly.define(self.plain.label(id));
            }
            let block = &self.function[id];
            block.instructions.iter().for_each(|instruction| self.statement(instruction));
            self.plain.assembly.at(block.terminator_origin);
            block.terminator.operand().into_iter().for_each(|operand| self.push(operand));
            self.terminator(block.terminator, BlockId(id.0 + 1));
        }
    }

    /// Translates the tree whose root is `instruction`, if it is a root.
    fn statement(&mut self, Instruction { operation, origin }: &Instruction) {
        let destination = operation.destination();
        if destination.is_some_and(|to| self.trees.definition(to).is_some()) {
            return;
        }
        self.plain.assembly.at(*origin);
        self.evaluate(operation);
        match destination {
            Some(to) if self.usages[to.index()].reads > 0 => self.plain.pop_into(to),
            Some(_) => self.plain.assembly.emit(Opcode::Pop),
            None => {}
        }
    }

    fn push(&mut self, operand: Operand) {
        let definition = operand.register().and_then(|register| self.trees.definition(register));
        let Some((block, position)) = definition else { return self.plain.push(operand) };
        let Instruction { operation, origin } =
            &self.function[block].instructions[position as usize];
        // This happens in the middle of the reader's code, whose origin then holds again.
        let reader = self.plain.assembly.at(*origin);
        self.evaluate(operation);
        self.plain.assembly.at(reader);
    }

    /// `→ result`, or nothing for an operation that has no destination.
    fn evaluate(&mut self, operation: &Operation) {
        match (self.profile, operation) {
            (_, &Operation::Store { address, offset, value }) => {
                self.push(address);
                self.plain.assembly.add_constant(offset.into());
                self.push(value);
                self.plain.target.store(self.plain.assembly, self.function.type_of(value));
            }
            (
                Profile::Classic,
                &Operation::Binary {
                    op: op @ (BinaryOp::ShiftLeft | BinaryOp::ShiftRight),
                    left,
                    right: Operand::Constant(_, count),
                    ..
                },
            ) => {
                self.push(left);
                self.push(Operand::i32(1i32.wrapping_shl(count as u32)));
                match op {
                    BinaryOp::ShiftLeft => self.plain.assembly.emit(Opcode::Mul),
                    _ => self.plain.assembly.call_helper(Helper::HighBits),
                }
            }
            _ => {
                operation.for_each_operand(|&operand| self.push(operand));
                self.compute(operation);
            }
        }
    }

    fn compute(&mut self, operation: &Operation) {
        let shortcut = match self.profile {
            Profile::Classic => classic_shortcut(self.function, operation),
            Profile::Wide => None,
        };
        let Some(opcodes) = shortcut else { return self.plain.compute(operation) };
        self.plain.assembly.emit_all(opcodes);
        if let Operation::Check { fault, .. } = *operation {
            self.plain.target.check(self.plain.assembly, fault);
        }
    }

    /// Ends a block. The code of block `next` follows.
    fn terminator(&mut self, terminator: Terminator, next: BlockId) {
        let last_target = match terminator {
            Terminator::Jump(target) => target,
            // A jump backward is probably a loop's, and should be the one that comes first.
            Terminator::Branch { if_true, if_false, .. }
                if if_false == next || (if_true < next && if_false > next) =>
            {
                self.jump_unless_zero(if_true);
                if_false
            }
            Terminator::Branch { if_true, if_false, .. } => {
                self.plain.assembly.emit_to(Opcode::JumpZeroTo, self.plain.label(if_false));
                if_true
            }
            Terminator::Return(_) | Terminator::Trap(_) => {
                return self.plain.terminator(terminator);
            }
        };
        if last_target != next {
            self.plain.terminator(Terminator::Jump(last_target));
        }
    }

    fn jump_unless_zero(&mut self, target: BlockId) {
        let label = self.plain.label(target);
        match self.profile {
            Profile::Wide => self.plain.assembly.emit_to(Opcode::JumpNonZeroTo, label),
            Profile::Classic => {
                self.plain.assembly.emit(Opcode::TestZero);
                self.plain.assembly.emit_to(Opcode::JumpZeroTo, label);
            }
        }
    }
}

/// Shorter classic code than the model answer's, for operands that are on the stack.
/// For a check, it is the code of the comparison.
fn classic_shortcut(function: &Function, operation: &Operation) -> Option<&'static [Opcode]> {
    use Opcode::{Add, Div, Sub, Swap, TestNegative, TestZero};
    match *operation {
        Operation::Element { scale: 1, .. } => Some(&[Add]),
        Operation::Binary { op: BinaryOp::Div, right: Operand::Constant(_, divisor), .. } => {
            (divisor != 0).then_some(&[Div])
        }
        // Bytes and addresses are too small for their difference to overflow.
        Operation::Compare { condition, left, .. } | Operation::Check { condition, left, .. }
            if function.type_of(left) != Type::I32 =>
        {
            match condition {
                Condition::Less => Some(&[Sub, TestNegative]),
                Condition::GreaterOrEqual => Some(&[Sub, TestNegative, TestZero]),
                Condition::Greater => Some(&[Swap, Sub, TestNegative]),
                Condition::LessOrEqual => Some(&[Swap, Sub, TestNegative, TestZero]),
                Condition::Equal | Condition::NotEqual | Condition::Below => None,
            }
        }
        _ => None,
    }
}
