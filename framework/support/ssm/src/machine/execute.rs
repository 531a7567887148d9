//! What each instruction does, one at a time. This is the machine's definition.

use framework_runtime::{Console, FaultKind};

use super::stop::Stop;
use super::{Call, Jump, Machine};
use crate::program::Instruction;
use crate::{Opcode, Profile};

/// A call overflows the stack if the calls under way hold more operands than this.
pub(super) const WAITING_OPERANDS: usize = 1 << 24;
/// More operands than this can only come from a loop that leaves some behind.
const MOST_OPERANDS: usize = WAITING_OPERANDS + (1 << 22);
/// So does one that would put more calls under way than this, however small their frames.
pub(super) const MOST_CALLS: usize = 1 << 24;

impl Machine<'_> {
    /// Executes the instruction at PC. If that stops the machine, PC stays.
    #[inline]
    pub(super) fn execute(&mut self, console: &mut Console) -> Result<(), Stop> {
        let profile = self.program.profile;
        let word = profile.word_bytes() as usize;
        let found = self.program.code.get(self.pc).ok_or(Stop::RanOffTheEnd)?;
        self.steps += 1;
        let Instruction { opcode, operand } = found.ok_or(Stop::NotAnInstruction)?;
        let next = self.pc + opcode.length(profile);
        match opcode {
            Opcode::Noop => {}
            Opcode::Halt => return Err(Stop::Halt),
            Opcode::Pop => drop(self.pop::<1>()?),
            Opcode::Dup => {
                let [x] = self.pop()?;
                self.operands.extend([x, x]);
            }
            Opcode::Swap => {
                let [x, y] = self.pop()?;
                self.operands.extend([y, x]);
            }
            Opcode::Rot => {
                let [x, y, z] = self.pop()?;
                self.operands.extend([y, z, x]);
            }
            Opcode::Push | Opcode::PushByte => self.push(operand),
            Opcode::GetDp => self.push(profile.address(self.dp as i64)),
            Opcode::GetFp => self.push(self.fp as i64),
            Opcode::GetSp => self.push(profile.address(self.sp as i64)),

            Opcode::Load | Opcode::LoadByte | Opcode::Load32 => {
                let [address] = self.pop()?;
                self.load(address, access_bytes(opcode, profile))?;
            }
            Opcode::Store | Opcode::StoreByte | Opcode::Store32 => {
                let [address, value] = self.pop()?;
                self.memory.store(address, access_bytes(opcode, profile), value)?;
            }
            Opcode::LoadAt | Opcode::LoadByteAt => {
                self.load(operand, access_bytes(opcode, profile))?;
            }
            Opcode::StoreAt | Opcode::StoreByteAt => {
                let [value] = self.pop()?;
                self.memory.store(operand, access_bytes(opcode, profile), value)?;
            }
            Opcode::LoadLocal => self.load(self.fp as i64 + 8 * operand, word)?,
            Opcode::StoreLocal => {
                let [value] = self.pop()?;
                self.memory.store(self.fp as i64 + 8 * operand, word, value)?;
            }
            Opcode::Index => {
                let [base, index] = self.pop()?;
                self.push(base.wrapping_add(index.wrapping_mul(operand)));
            }

            Opcode::JumpTo => return self.jump(operand),
            Opcode::Jump => {
                let [target] = self.pop()?;
                return self.jump(target);
            }
            Opcode::JumpZero | Opcode::JumpNegative => {
                let [x, target] = self.pop()?;
                if is_taken(opcode, x) {
                    return self.jump(target);
                }
            }
            Opcode::JumpZeroTo | Opcode::JumpNonZeroTo | Opcode::JumpNegativeTo => {
                let [x] = self.pop()?;
                if is_taken(opcode, x) {
                    return self.jump(operand);
                }
            }
            Opcode::Call => return self.call(None, next),
            Opcode::CallTo => return self.call(Some(operand), next),
            Opcode::Return => return self.ret(),
            Opcode::StackAllocate => {
                if !self.lower_sp(operand as usize) {
                    return Err(Stop::Fault(FaultKind::StackOverflow));
                }
            }
            Opcode::StackFree => self.raise_sp(operand as usize)?,

            Opcode::SystemCall => self.system_call(operand, console)?,
            Opcode::Check | Opcode::Fault => {
                if opcode == Opcode::Fault || self.pop()? == [0] {
                    return Err(Stop::Fault(FaultKind::ALL[operand as usize - 1]));
                }
            }
            _ => {
                let [x, y] = if opcode.is_unary() { [self.pop::<1>()?[0], 0] } else { self.pop()? };
                let result = opcode.evaluate(x, y).ok_or(Stop::Fault(FaultKind::DivisionByZero))?;
                self.push(profile.word(result));
            }
        }
        self.pc = next;
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, value: i64) {
        self.operands.push(value);
    }

    /// Takes the top `N` operands of the running call, the topmost last.
    #[inline]
    pub(super) fn pop<const N: usize>(&mut self) -> Result<[i64; N], Stop> {
        let values = *self.operands().last_chunk().ok_or(Stop::OperandUnderflow)?;
        self.operands.truncate(self.operands.len() - N);
        Ok(values)
    }

    fn pop_count(&mut self) -> Result<usize, Stop> {
        let [count] = self.pop()?;
        usize::try_from(count).map_err(|_| Stop::NegativeCount(count))
    }

    #[inline]
    fn load(&mut self, address: i64, size: usize) -> Result<(), Stop> {
        let value = self.memory.load(address, size)?;
        self.push(value);
        Ok(())
    }

    fn code_address(&self, word: i64) -> Result<usize, Stop> {
        let target = self.program.profile.address(word);
        let address = usize::try_from(target).ok();
        address
            .filter(|&found| found < self.program.code.len())
            .ok_or(Stop::JumpOutsideCode(target))
    }

    #[inline]
    fn jump(&mut self, target: i64) -> Result<(), Stop> {
        let target = self.code_address(target)?;
        if self.operands.len() > MOST_OPERANDS {
            return Err(Stop::OperandOverflow);
        }
        self.last_jump = Some(Jump { from: self.pc as u32, to: target as u32 });
        self.pc = target;
        Ok(())
    }

    /// Moves the arguments to a new frame, above the return address and the caller's FP.
    /// Without a `target`, that is the operand under the arguments.
    fn call(&mut self, target: Option<i64>, return_address: usize) -> Result<(), Stop> {
        let word = self.program.profile.word_bytes() as usize;
        let count = self.pop_count()?;
        let taken = count.saturating_add(target.is_none().into());
        if taken > self.operands().len() {
            return Err(Stop::OperandUnderflow);
        }
        let (first, waiting) = (self.operands.len() - count, self.operands.len() - taken);
        let target = self.code_address(target.unwrap_or_else(|| self.operands[waiting]))?;
        if waiting > WAITING_OPERANDS || self.calls.len() > MOST_CALLS || !self.lower_sp(count + 1)
        {
            return Err(Stop::NoRoomToCall(target));
        }
        for (position, &argument) in (1..).zip(&self.operands[first..]) {
            self.memory.store((self.sp + position * word) as i64, word, argument)?;
        }
        self.memory.store((self.sp + word / 2) as i64, word / 2, return_address as i64)?;
        self.memory.store(self.sp as i64, word / 2, self.fp as i64)?;
        self.fp = self.sp;
        self.operands.truncate(waiting);
        self.calls.push(Call { caller_floor: self.floor as u32, arguments: count as u32 });
        self.floor = waiting;
        self.jump(target as i64)
    }

    fn ret(&mut self) -> Result<(), Stop> {
        let half_word = self.program.profile.word_bytes() as usize / 2;
        let count = self.pop_count()?;
        let [result] = self.pop()?;
        let floor = self.calls.last().ok_or(Stop::ReturnWithoutCall)?.caller_floor;
        let caller_fp = self.memory.load(self.fp as i64, half_word)?;
        let return_address = self.memory.load((self.fp + half_word) as i64, half_word)?;
        let target = self.code_address(return_address)?;
        self.raise_sp(count.saturating_add(1))?;
        self.fp = caller_fp as u32 as usize;
        self.operands.truncate(self.floor);
        self.calls.pop();
        self.floor = floor as usize;
        self.push(result);
        self.jump(target as i64)
    }

    /// Says whether there was room for so many more words.
    fn lower_sp(&mut self, words: usize) -> bool {
        let bytes = words.saturating_mul(self.program.profile.word_bytes() as usize);
        let fits = bytes <= self.sp - self.stack.start
            && self.memory.reach_down_to(self.stack.start.max(self.sp - bytes - self.reach));
        if fits {
            self.sp -= bytes;
        }
        fits
    }

    fn raise_sp(&mut self, words: usize) -> Result<(), Stop> {
        let bytes = words.saturating_mul(self.program.profile.word_bytes() as usize);
        if bytes > self.stack.end - self.sp {
            return Err(Stop::CallStackUnderflow);
        }
        self.sp += bytes;
        Ok(())
    }
}

/// How many bytes a load or store moves.
#[inline]
pub(super) fn access_bytes(opcode: Opcode, profile: Profile) -> usize {
    match opcode {
        Opcode::LoadByte | Opcode::StoreByte | Opcode::LoadByteAt | Opcode::StoreByteAt => 1,
        Opcode::Load32 | Opcode::Store32 => 4,
        _ => profile.word_bytes() as usize,
    }
}

#[inline]
fn is_taken(jump: Opcode, x: i64) -> bool {
    match jump {
        Opcode::JumpZero | Opcode::JumpZeroTo => x == 0,
        Opcode::JumpNonZeroTo => x != 0,
        _ => x < 0,
    }
}
