//! Writes a function's body, one instruction after the other.
//!
//! The builder hands out registers and blocks, and stamps each instruction with
//! the current span. It checks nothing: that is the verifier's job.

use framework_runtime::FaultKind;
use framework_syntax::{Source, Span};

use crate::{
    BinaryOp, Block, BlockId, Callee, Condition, Function, FunctionId, Instruction, Module,
    Operand, Operation, Origin, Register, Routine, Slot, SlotId, Terminator, Type, UnaryOp,
};

/// Builds the body of one declared function.
///
/// Code that follows a terminator, with no [`switch_to`](Self::switch_to) between,
/// can never run and is left out. A block that is never ended returns, with zero
/// if the function has a result.
pub struct FunctionBuilder<'a> {
    source: &'a Source,
    id: FunctionId,
    function: Function,
    current: Option<BlockId>,
    /// The blocks in the order in which they were first written to.
    layout: Vec<BlockId>,
    origin: Origin,
}

impl<'a> FunctionBuilder<'a> {
    /// Starts the body of the function `id`, which the source declares at `span`.
    pub fn new(
        module: &Module,
        id: FunctionId,
        source: &'a Source,
        span: Span,
    ) -> FunctionBuilder<'a> {
        let origin = Origin { span, line: source.line_of(span.start) };
        let function = Function { origin, ..module[id].clone() };
        FunctionBuilder {
            source,
            id,
            function,
            current: Some(BlockId::ENTRY),
            layout: vec![BlockId::ENTRY],
            origin,
        }
    }

    /// Puts the body into the module, with its blocks in the order of writing.
    pub fn finish(mut self, module: &mut Module) {
        let mut numbers = vec![None; self.function.blocks.len()];
        let mut blocks = Vec::with_capacity(numbers.len());
        for old in self.layout.into_iter().chain(self.function.block_ids()) {
            numbers[old.index()].get_or_insert_with(|| {
                blocks.push(std::mem::replace(
                    &mut self.function[old],
                    Block::new(Terminator::Return(None)),
                ));
                BlockId::new(blocks.len() - 1)
            });
        }
        for target in blocks.iter_mut().flat_map(|block| block.terminator.successors_mut()) {
            *target = numbers.get(target.index()).copied().flatten().unwrap_or(*target);
        }
        module[self.id] = Function { blocks, ..self.function };
    }

    /// Says which piece of source the following instructions come from.
    pub fn at(&mut self, span: Span) -> &mut Self {
        let same_line = self
            .source
            .line_span(self.origin.line)
            .is_some_and(|line| line.range().contains(&(span.start as usize)));
        self.origin = Origin {
            span,
            line: if same_line { self.origin.line } else { self.source.line_of(span.start) },
        };
        self
    }

    /// The register that holds an argument, counted from 0.
    pub fn parameter(&self, position: usize) -> Register {
        self.function.parameters[position]
    }

    /// The type of an operand or register.
    pub fn type_of(&self, operand: impl Into<Operand>) -> Type {
        self.function.type_of(operand)
    }

    /// A new register, not yet assigned.
    pub fn register(&mut self, ty: Type) -> Register {
        self.function.add_register(ty)
    }

    /// The address of a new stack slot, which holds junk until it is written.
    pub fn slot(&mut self, size: u32) -> Operand {
        self.function.slots.push(Slot { size });
        Operand::Slot(SlotId::new(self.function.slots.len() - 1))
    }

    /// A new, empty block.
    pub fn block(&mut self) -> BlockId {
        self.function
            .add_block(Block::new(Terminator::Return(self.function.result.map(Operand::zero))))
    }

    /// Makes the following instructions go to the end of `block`.
    pub fn switch_to(&mut self, block: BlockId) {
        self.layout.push(block);
        self.current = Some(block);
    }

    /// Appends any operation.
    pub fn push(&mut self, operation: Operation) {
        if let Some(block) = self.current {
            self.function[block].instructions.push(Instruction { operation, origin: self.origin });
        }
    }

    fn compute(&mut self, ty: Type, operation: impl FnOnce(Register) -> Operation) -> Operand {
        let to = self.register(ty);
        self.push(operation(to));
        to.into()
    }

    /// `to = value`
    pub fn assign(&mut self, to: Register, value: Operand) {
        self.push(Operation::Copy { to, value });
    }

    /// The present value of `value`, safe from later assignments to its register.
    pub fn copy(&mut self, value: Operand) -> Operand {
        self.compute(self.type_of(value), |to| Operation::Copy { to, value })
    }

    /// `op value`, as a `ty`.
    pub fn unary(&mut self, op: UnaryOp, ty: Type, value: Operand) -> Operand {
        self.compute(ty, |to| Operation::Unary { to, op, value })
    }

    /// `-value`
    pub fn negate(&mut self, value: Operand) -> Operand {
        self.unary(UnaryOp::Negate, self.type_of(value), value)
    }

    /// The opposite of a boolean.
    pub fn not(&mut self, value: Operand) -> Operand {
        self.compare(Condition::Equal, value, Operand::boolean(false))
    }

    /// The same number as a `ty`.
    pub fn convert(&mut self, ty: Type, value: Operand) -> Operand {
        if self.type_of(value) == ty { value } else { self.unary(UnaryOp::Convert, ty, value) }
    }

    /// `left op right`
    pub fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        self.compute(self.type_of(left), |to| Operation::Binary { to, op, left, right })
    }

    /// The `i8` 1 if the condition holds, and 0 otherwise.
    pub fn compare(&mut self, condition: Condition, left: Operand, right: Operand) -> Operand {
        self.compute(Type::I8, |to| Operation::Compare { to, condition, left, right })
    }

    /// The address `base + index * scale`.
    pub fn element(&mut self, base: Operand, index: Operand, scale: u32) -> Operand {
        self.compute(Type::Ptr, |to| Operation::Element { to, base, index, scale })
    }

    /// The `ty` stored at `address + offset`.
    pub fn load(&mut self, ty: Type, address: Operand, offset: i32) -> Operand {
        self.compute(ty, |to| Operation::Load { to, address, offset })
    }

    /// Writes `value` at `address + offset`.
    pub fn store(&mut self, address: Operand, offset: i32, value: Operand) {
        self.push(Operation::Store { address, offset, value });
    }

    /// Sets `bytes` bytes at `address` to zero.
    pub fn clear(&mut self, address: Operand, bytes: u32) {
        self.push(Operation::Clear { address, bytes });
    }

    /// Copies `bytes` bytes from `source` to `target`.
    pub fn copy_memory(&mut self, target: Operand, source: Operand, bytes: u32) {
        self.push(Operation::CopyMemory { target, source, bytes });
    }

    /// Stops the program with `fault` unless the condition holds.
    pub fn check(&mut self, condition: Condition, left: Operand, right: Operand, fault: FaultKind) {
        self.push(Operation::Check { condition, left, right, fault });
    }

    /// Calls a function of `module`, and gives its result if it has one.
    pub fn call(
        &mut self,
        module: &Module,
        callee: Callee,
        arguments: Vec<Operand>,
    ) -> Option<Operand> {
        self.call_giving(module.result_of(callee), callee, arguments)
    }

    /// Calls the run-time library, and gives the result if there is one.
    pub fn call_routine(&mut self, routine: Routine, arguments: &[Operand]) -> Option<Operand> {
        self.call_giving(routine.result(), Callee::Routine(routine), arguments.to_vec())
    }

    fn call_giving(
        &mut self,
        result: Option<Type>,
        callee: Callee,
        arguments: Vec<Operand>,
    ) -> Option<Operand> {
        let to = result.map(|ty| self.register(ty));
        self.push(Operation::Call { to, callee, arguments });
        to.map(Operand::from)
    }

    /// Ends the block by going to `target`.
    pub fn jump(&mut self, target: BlockId) {
        self.terminate(Terminator::Jump(target));
    }

    /// Ends the block by going to `if_true` unless `condition`, an `i8`, is zero.
    pub fn branch(&mut self, condition: Operand, if_true: BlockId, if_false: BlockId) {
        self.terminate(Terminator::Branch { condition, if_true, if_false });
    }

    /// Ends the block by leaving the function.
    pub fn ret(&mut self, result: Option<Operand>) {
        self.terminate(Terminator::Return(result));
    }

    /// Ends the block by stopping the program.
    pub fn trap(&mut self, fault: FaultKind) {
        self.terminate(Terminator::Trap(fault));
    }

    fn terminate(&mut self, terminator: Terminator) {
        if let Some(block) = self.current.take() {
            self.function[block].terminator = terminator;
            self.function[block].terminator_origin = self.origin;
        }
    }
}
