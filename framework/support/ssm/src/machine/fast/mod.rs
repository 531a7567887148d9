//! Runs wide programs quickly, with the same output, ending and step count as stepping.
//!
//! The code is [translated](translate) once to a register form, whose [handlers] run
//! in *bursts* of a few thousand instructions. Between bursts the machine is in the
//! state that stepping would have left, so whatever is rare is left to stepping:
//! system calls, widening the memory, and the last steps before a limit.

// Unchecked access to locals and ops is what puts the machine ahead of Lua: see the book.
#![allow(unsafe_code)]

mod action;
mod handlers;
mod select;
mod translate;

use framework_runtime::{Console, FaultKind};

use self::handlers::{Context, Exit, NO_ENTRY, Op, Registers};
use self::translate::{Code, LONGEST_RUN};
use super::execute::{MOST_CALLS, WAITING_OPERANDS};
use super::memory::STACK_TOP;
use super::stop::Stop;
use super::{Jump, Machine};

/// A burst ends at the first jump or checkpoint after so many instructions. Unless
/// the compiler optimises, each may take a frame of the host's stack.
const FUEL: usize = if cfg!(debug_assertions) { 1 << 8 } else { 1 << 12 };
const LONGEST_BURST: usize = FUEL + LONGEST_RUN + 2;
/// The distance between two ops must fit 32 bits.
const MOST_INSTRUCTIONS: usize = (i32::MAX as usize / size_of::<Op>()) / 3;

impl Machine<'_> {
    /// Runs to the end, unless the program is too large to translate.
    pub(super) fn run_translated(&mut self, console: &mut Console) {
        if self.program.code.len() > MOST_INSTRUCTIONS {
            return;
        }
        let code = translate::translate(self.program, self.reach);
        while self.ending.is_none() {
            match self.burst(&code) {
                Ok(()) => drop(self.step(console)),
                Err(stop) => self.end(self.ending_for(stop), console),
            }
        }
    }

    /// Runs translated code from PC for a while, if that is possible.
    fn burst(&mut self, code: &Code) -> Result<(), Stop> {
        let lowest_frame = self.memory.start + self.reach;
        if self.step_limit - self.steps <= LONGEST_BURST as u64
            || !(lowest_frame..=STACK_TOP).contains(&self.fp)
            || self.operands.len() + LONGEST_BURST > WAITING_OPERANDS
            || self.calls.len() + LONGEST_BURST > MOST_CALLS
        {
            return Ok(());
        }
        let (entry, accumulator) = match (code.entries[self.pc], code.returns[self.pc]) {
            (NO_ENTRY, NO_ENTRY) => return Ok(()),
            (NO_ENTRY, entry) => match self.pop() {
                Ok([result]) => (entry, result),
                Err(_) => return Ok(()),
            },
            (entry, _) => (entry, 0),
        };
        self.operands.reserve(LONGEST_BURST);
        self.calls.reserve(LONGEST_BURST);

        let mut context = Context {
            memory: self.memory.window.as_mut_ptr().wrapping_sub(self.memory.start),
            memory_start: self.memory.start,
            memory_length: self.memory.end - self.memory.start,
            memory_room: self.memory.window.len(),
            lowest_frame,
            sp: self.sp,
            operands: self.operands.as_mut_ptr(),
            floor: self.floor,
            calls: self.calls.as_mut_ptr(),
            depth: self.calls.len(),
            ops: code.ops.as_ptr(),
            returns: code.returns.as_slice(),
            last_jump: Jump { from: u32::MAX, to: 0 },
            outcome: None,
        };
        let registers = Registers {
            op: context.ops.wrapping_add(entry as usize),
            frame: context.memory.wrapping_add(self.fp),
            accumulator,
            fuel: (FUEL + self.pc) as i64,
            top: self.operands.len(),
            context: &raw mut context,
        };
        // SAFETY: the checks above establish what the handlers rely on. They write
        // every operand and call below the lengths that they report.
        let (exit, place, fuel) = unsafe {
            registers.start();
            let (exit, registers) = context.outcome.expect("a burst ends by leaving");
            self.operands.set_len(registers.top);
            self.calls.set_len(context.depth);
            self.fp = registers.frame.addr().wrapping_sub(context.memory.addr());
            (exit, (*registers.op).place, registers.fuel)
        };
        (self.sp, self.floor) = (context.sp, context.floor);
        self.memory.end = context.memory_start + context.memory_length;
        if context.last_jump.from != u32::MAX {
            self.last_jump = Some(context.last_jump);
        }
        self.conclude(exit, place, fuel)
    }

    /// Sets PC and the step count after a burst that ended at the instruction at `place`.
    fn conclude(&mut self, exit: Exit, place: Jump, fuel: i64) -> Result<(), Stop> {
        self.pc = place.from as usize - usize::from(matches!(exit, Exit::ComparisonUnderflow));
        let executed_to = self.pc + usize::from(!matches!(exit, Exit::Step));
        self.steps += ((FUEL + executed_to) as i64 - fuel) as u64;
        match exit {
            Exit::Step => Ok(()),
            Exit::Landed => {
                (self.pc, self.last_jump) = (place.to as usize, Some(place));
                Ok(())
            }
            Exit::Underflow | Exit::ComparisonUnderflow => Err(Stop::OperandUnderflow),
            Exit::Fault(kind) => Err(Stop::Fault(kind)),
            Exit::CheckFailed => {
                let kind = self.program.code[self.pc].map(|check| check.operand);
                Err(kind
                    .and_then(FaultKind::from_number)
                    .map_or(Stop::NotAnInstruction, Stop::Fault))
            }
        }
    }
}
