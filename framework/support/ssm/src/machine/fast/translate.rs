//! Translates wide stack code to [`Action`]s, in one pass, by running it symbolically.
//!
//! An instruction that pushes a constant, a local or a sum of those emits nothing.
//! Its value is *deferred*: noted on a stack of the translator's own, which stands
//! for the top of the machine's, until the instruction that consumes it can name it
//! directly. A deferred value is *spilled*, really pushed, only if it would otherwise
//! change or control may go elsewhere. Deferred values cannot fault, so faults keep
//! their order. At most one of them reads the accumulator.

use super::action::{
    Action, Arithmetic, Consequence, DIRECT_ARGUMENTS, Destination, Expression, Source, Sum,
};
use super::handlers::{NO_ENTRY, Op};
use super::select::encode;
use crate::machine::Jump;
use crate::machine::execute::access_bytes;
use crate::machine::memory::SPARE_BYTES;
use crate::program::Instruction;
use crate::{Opcode, Profile, Program, SystemCall};

/// More are spilled, so that searching them takes constant time.
const MOST_DEFERRED: usize = 16;
/// At most so many instructions follow each other without a look at the fuel.
pub(super) const LONGEST_RUN: usize = 256;

/// A translated program.
pub(super) struct Code {
    pub ops: Vec<Op>,
    /// For each address, the op that expects the machine as stepping leaves it there.
    pub entries: Vec<u32>,
    /// For each address after a call, the op that expects the result in the accumulator.
    pub returns: Vec<u32>,
}

/// `reach` is how far below FP the memory is known to be valid.
pub(super) fn translate(program: &Program, reach: usize) -> Code {
    let length = program.code.len();
    let mut is_target = vec![false; length];
    for instruction in program.code.iter().flatten().filter(|known| known.opcode.has_target()) {
        if let Some(flag) = is_target.get_mut(instruction.operand as usize) {
            *flag = true;
        }
    }
    let mut translator = Translator {
        program,
        reach,
        is_target,
        code: Code {
            ops: Vec::new(),
            entries: vec![NO_ENTRY; length + 1],
            returns: vec![NO_ENTRY; length + 1],
        },
        last: None,
        links: Vec::new(),
        deferred: Vec::new(),
        pc: 0,
        run_start: 0,
    };
    while translator.pc < length {
        translator.instruction();
        translator.pc += 1;
    }
    translator.step();
    translator.finish()
}

struct Translator<'p> {
    program: &'p Program,
    reach: usize,
    is_target: Vec<bool>,
    code: Code,
    /// The latest action, which is not encoded yet because its destination may change.
    last: Option<(Action, Jump)>,
    /// Each op that jumps, and the address at whose entry it goes on.
    links: Vec<(u32, u32)>,
    deferred: Vec<Sum>,
    pc: usize,
    /// Control that gets to `pc` has looked at its fuel since here.
    run_start: usize,
}

impl Translator<'_> {
    fn instruction(&mut self) {
        if self.is_target[self.pc] || self.deferred.len() > MOST_DEFERRED {
            self.spill_all();
        }
        // A comparison and its jump go together, hence the margin.
        if self.pc - self.run_start + 2 > LONGEST_RUN {
            self.spill_all();
            self.emit(Action::Checkpoint);
            self.run_start = self.pc;
        }
        if self.deferred.is_empty() {
            self.code.entries[self.pc] = self.next_op();
        }
        if self.program.code[self.pc].and_then(|known| self.try_instruction(known)).is_none() {
            self.step();
        }
    }

    /// Gives `None`, with the stacks in order, if the instruction is better stepped.
    fn try_instruction(&mut self, Instruction { opcode, operand }: Instruction) -> Option<()> {
        let bytes = access_bytes(opcode, Profile::Wide) as u8;
        match opcode {
            Opcode::Noop => {}
            Opcode::Push | Opcode::PushByte => self.defer(Source::Constant(operand)),
            Opcode::GetFp => self.defer(Source::FramePointer),
            Opcode::LoadLocal => self.defer(Source::Local(self.local(operand)?)),
            Opcode::StoreLocal => self.store_local(self.local(operand)?),
            Opcode::Pop => drop(self.take_deferred()),
            Opcode::Dup => self.duplicate(),
            Opcode::Swap => self.deferred.last_chunk_mut::<2>()?.rotate_left(1),
            Opcode::Rot => self.deferred.last_chunk_mut::<3>()?.rotate_left(1),
            Opcode::Index => self.index(operand as u32),

            Opcode::Load | Opcode::LoadByte | Opcode::Load32 => {
                let address = self.take();
                self.compute(Expression::Load { address, bytes });
            }
            Opcode::LoadAt | Opcode::LoadByteAt => {
                self.compute(Expression::Load { address: Source::Constant(operand).into(), bytes });
            }
            Opcode::Store | Opcode::StoreByte | Opcode::Store32 => self.store(None, bytes),
            Opcode::StoreAt | Opcode::StoreByteAt => self.store(Some(operand), bytes),

            Opcode::JumpTo => {
                let target = self.code_address(operand)?;
                self.spill_all();
                self.emit_jump(Action::Jump, target, target);
                self.run_start = self.pc + 1;
            }
            Opcode::JumpZeroTo | Opcode::JumpNonZeroTo | Opcode::JumpNegativeTo | Opcode::Check => {
                let (consequence, target) = self.consequence(self.pc)?;
                let is_sign = opcode == Opcode::JumpNegativeTo;
                let comparison = if is_sign { Opcode::Less } else { Opcode::NotEqual };
                let test = self.arithmetic_with_zero(comparison);
                self.test(test, consequence, target);
            }
            Opcode::CallTo => self.call(self.code_address(operand)?)?,
            Opcode::Return => {
                let count = self.take_count()?;
                let result = self.take_plain(|_| true);
                self.deferred.clear();
                self.emit(Action::Return { result, count: count.into() });
                self.run_start = self.pc + 1;
            }
            Opcode::StackAllocate => {
                let bytes = u32::try_from(8 * operand).ok()?;
                self.spill_all();
                self.emit(Action::Reserve { bytes });
            }
            Opcode::SystemCall if operand == SystemCall::AllocateCleared as i64 => {
                self.deferred.last()?;
                let bytes = self.take_plain(|_| true);
                self.spill_all();
                self.emit(Action::Allocate { bytes });
                self.defer(Source::Accumulator);
            }

            Opcode::Add | Opcode::Sub if constant_of(self.deferred.last()).is_some() => {
                let constant = constant_of(self.deferred.pop().as_ref())?;
                self.add_constant(if opcode == Opcode::Add {
                    constant
                } else {
                    constant.wrapping_neg()
                });
            }
            Opcode::TestZero | Opcode::TestNegative => {
                let comparison =
                    if opcode == Opcode::TestZero { Opcode::Equal } else { Opcode::Less };
                let arithmetic = self.arithmetic_with_zero(comparison);
                self.arithmetic(arithmetic);
            }
            _ if opcode.is_unary() => {
                let arithmetic = self.arithmetic_with_zero(opcode);
                self.arithmetic(arithmetic);
            }
            _ if opcode.is_binary() => {
                let (left, right) = self.take_pair();
                self.arithmetic(Arithmetic { opcode, left, right });
            }
            _ => return None,
        }
        Some(())
    }

    fn step(&mut self) {
        self.spill_all();
        self.emit(Action::Step);
        self.run_start = self.pc + 1;
    }

    fn store_local(&mut self, offset: i32) {
        let value = self.take();
        self.spill_through(Sum::reads_frame);
        self.deliver(value, Destination::Local(offset));
    }

    fn store(&mut self, address: Option<i64>, bytes: u8) {
        let value = self.take_plain(fits_32_bits);
        let address = address.map_or_else(|| self.take(), |known| Source::Constant(known).into());
        // The store may change any local.
        self.spill_through(Sum::reads_frame);
        self.emit(Action::Store { address, bytes, value });
    }

    fn duplicate(&mut self) {
        let value = self.take_deferred();
        if value.reads_accumulator() {
            self.spill_all();
            self.emit(Action::Compute(Expression::Sum(value), Destination::Pushed));
        } else {
            self.deferred.push(value);
        }
        self.deferred.push(value);
    }

    fn add_constant(&mut self, constant: i64) {
        let sum = self.take_deferred().plus(constant);
        self.deferred.push(sum);
    }

    fn index(&mut self, scale: u32) {
        let index = match self.take_plain(|_| true) {
            Source::Constant(index) => return self.add_constant(index.wrapping_mul(scale.into())),
            index => index,
        };
        if self.deferred.last().is_some_and(|base| base.index.is_some()) {
            self.make_left_plain(index);
        }
        let sum = Sum { index: Some((index, scale)), ..self.take() };
        if sum.base == Source::Popped {
            self.compute(Expression::Sum(sum));
        } else {
            self.deferred.push(sum);
        }
    }

    /// Emits `arithmetic`, together with the next instruction if that only tests the result.
    fn arithmetic(&mut self, arithmetic: Arithmetic) {
        let next = self.pc + 1;
        let is_tested = arithmetic.opcode.is_comparison()
            && self.is_target.get(next) == Some(&false)
            && self.program.code[next].is_some_and(|next| next.opcode != Opcode::JumpNegativeTo);
        match self.consequence(next).filter(|_| is_tested) {
            Some((consequence, target)) => {
                self.pc = next;
                self.test(arithmetic, consequence, target);
            }
            None => self.compute(Expression::Arithmetic(arithmetic)),
        }
    }

    /// What the instruction at `address` does with a truth value, and where it jumps.
    fn consequence(&self, address: usize) -> Option<(Consequence, Option<u32>)> {
        let Instruction { opcode, operand } = (*self.program.code.get(address)?)?;
        let consequence = match opcode {
            Opcode::Check => return Some((Consequence::FaultIfFalse, None)),
            Opcode::JumpZeroTo => Consequence::JumpIfFalse,
            Opcode::JumpNonZeroTo | Opcode::JumpNegativeTo => Consequence::JumpIfTrue,
            _ => return None,
        };
        Some((consequence, Some(self.code_address(operand)?)))
    }

    fn test(&mut self, comparison: Arithmetic, consequence: Consequence, target: Option<u32>) {
        let action = Action::Test(comparison, consequence);
        let Some(target) = target else { return self.emit(action) };
        self.spill_all();
        self.emit_jump(action, target, target);
    }

    fn call(&mut self, callee: u32) -> Option<()> {
        let count = self.take_count()?;
        let mut direct = [None; DIRECT_ARGUMENTS];
        let mut stacked = count;
        for (nth, argument) in direct.iter_mut().rev().take(count.into()).enumerate() {
            let Some(top) = self.deferred.last() else { break };
            // Only the last argument may be computed now: after it, the accumulator may be taken.
            if nth > 0 && !top.plain().is_some_and(fits_32_bits) {
                break;
            }
            *argument = Some(self.take_plain(fits_32_bits));
            stacked -= 1;
        }
        self.spill_all();

        let (local_bytes, entry) = match self.program.code[callee as usize] {
            Some(Instruction { opcode: Opcode::StackAllocate, operand: words @ ..0x1000_0000 }) => {
                (8 * words as u32, callee + 1)
            }
            _ => (0, callee),
        };
        self.emit_jump(Action::Call { stacked, direct, local_bytes }, callee, entry);
        if self.pc + 1 < self.is_target.len() {
            self.code.returns[self.pc + 1] = self.next_op();
        }
        self.run_start = self.pc + 1;
        self.defer(Source::Accumulator);
        Some(())
    }

    // Taking operands

    /// The top value, which is `Popped` if none is deferred.
    fn take(&mut self) -> Sum {
        self.deferred.pop().unwrap_or(Source::Popped.into())
    }

    /// The top value, in a form that can be deferred again.
    fn take_deferred(&mut self) -> Sum {
        if self.deferred.is_empty() {
            self.compute(Expression::Sum(Source::Popped.into()));
        }
        self.take()
    }

    /// The top value as a constant or local that `suits`, or else in the accumulator.
    fn take_plain(&mut self, suits: fn(Source) -> bool) -> Source {
        let value = self.take_deferred();
        match value.plain() {
            Some(source) if source == Source::Accumulator || suits(source) => source,
            _ => {
                self.compute(Expression::Sum(value));
                self.take().base
            }
        }
    }

    /// The count of a call or return, if it is a small constant.
    fn take_count(&mut self) -> Option<u16> {
        let count = u16::try_from(constant_of(self.deferred.last())?).ok()?;
        self.deferred.pop();
        Some(count)
    }

    fn arithmetic_with_zero(&mut self, opcode: Opcode) -> Arithmetic {
        let left = self.take_plain(|source| matches!(source, Source::Local(_)));
        Arithmetic { opcode, left, right: Source::Constant(0) }
    }

    /// The top two values. A constant or popped one is on the left only beside the accumulator.
    fn take_pair(&mut self) -> (Source, Source) {
        let right = self.take_plain(|_| true);
        if right != Source::Accumulator {
            return (self.take_plain(|source| matches!(source, Source::Local(_))), right);
        }
        if self.deferred.last().is_some_and(|left| left.plain().is_none()) {
            self.spill_all();
        }
        (self.take().base, right)
    }

    /// Simplifies the top value without harm to `right`, which was above it.
    fn make_left_plain(&mut self, right: Source) {
        if right == Source::Accumulator {
            self.spill_all();
        } else {
            let left = self.take();
            self.compute(Expression::Sum(left));
        }
    }

    fn local(&self, words: i64) -> Option<i32> {
        (-(self.reach as i64)..SPARE_BYTES as i64).contains(&(8 * words)).then(|| 8 * words as i32)
    }

    fn code_address(&self, operand: i64) -> Option<u32> {
        u32::try_from(operand).ok().filter(|&address| (address as usize) < self.is_target.len())
    }

    // Giving results

    fn defer(&mut self, source: Source) {
        self.deferred.push(source.into());
    }

    /// Makes `expression` the top value, in the accumulator.
    fn compute(&mut self, expression: Expression) {
        self.spill_through(Sum::reads_accumulator);
        self.emit(Action::Compute(expression, Destination::Accumulator));
        self.defer(Source::Accumulator);
    }

    /// Puts `value` somewhere. If it has just been computed, that is made to put it there.
    fn deliver(&mut self, value: Sum, destination: Destination) {
        match &mut self.last {
            Some((Action::Compute(_, to @ Destination::Accumulator), _))
                if value == Source::Accumulator.into() =>
            {
                *to = destination;
            }
            _ => self.emit(Action::Compute(Expression::Sum(value), destination)),
        }
    }

    fn spill_all(&mut self) {
        self.spill_through(|_| true);
    }

    /// Spills the topmost value that is `endangered`, and so also all under it.
    fn spill_through(&mut self, endangered: impl Fn(&Sum) -> bool) {
        let count = self.deferred.iter().rposition(endangered).map_or(0, |last| last + 1);
        for position in 0..count {
            self.deliver(self.deferred[position], Destination::Pushed);
        }
        self.deferred.drain(..count);
    }

    // Emitting

    fn next_op(&self) -> u32 {
        self.code.ops.len() as u32 + u32::from(self.last.is_some())
    }

    fn emit(&mut self, action: Action) {
        self.emit_with(action, Jump { from: self.pc as u32, to: 0 });
    }

    /// Emits a jump to `target` that goes on at the entry of address `entry`.
    fn emit_jump(&mut self, action: Action, target: u32, entry: u32) {
        self.links.push((self.next_op(), entry));
        self.emit_with(action, Jump { from: self.pc as u32, to: target });
    }

    fn emit_with(&mut self, action: Action, place: Jump) {
        if let Some((action, place)) = self.last.replace((action, place)) {
            self.code.ops.push(encode(action, place));
        }
    }

    /// The last action is the step that runs off the end of the code.
    fn finish(mut self) -> Code {
        self.code.entries[self.pc] = self.next_op() - 1;
        self.code.ops.extend(self.last.map(|(action, place)| encode(action, place)));
        for (op, address) in self.links {
            let entry = self.code.entries[address as usize];
            assert_ne!(entry, NO_ENTRY, "nothing is deferred at the target of a jump");
            let distance = (i64::from(entry) - i64::from(op)) * size_of::<Op>() as i64;
            self.code.ops[op as usize].target = distance.try_into().expect("the code is not huge");
        }
        self.code
    }
}

fn constant_of(value: Option<&Sum>) -> Option<i64> {
    match value?.plain()? {
        Source::Constant(constant) => Some(constant),
        _ => None,
    }
}

fn fits_32_bits(source: Source) -> bool {
    !matches!(source, Source::Constant(constant) if i32::try_from(constant).is_err())
}
