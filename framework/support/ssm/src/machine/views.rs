//! What a debugger or a recorder can see of a machine between two steps.

use framework_runtime::Ending;

use super::Machine;
use crate::{Place, Program};

/// One call under way, or the code that the program started in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// The address of its next instruction: PC, or where the call that it made returns to.
    pub pc: usize,
    /// Its FP. Argument `i` is `i` words above, and local `j` is `j` words below.
    pub fp: usize,
    /// The address of its lowest local, which is FP if it has none.
    pub sp: usize,
    /// How many arguments it was called with.
    pub arguments: usize,
    /// Its own operand stack, the top last.
    pub operands: &'a [i64],
}

impl<'p> Machine<'p> {
    /// The program that it runs.
    pub fn program(&self) -> &'p Program {
        self.program
    }

    /// How many instructions it has executed, counting one that stopped it.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How the program ended, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// The instruction that runs next, or that stopped the machine.
    pub fn place(&self) -> Option<Place<'p>> {
        self.program.place(self.pc)
    }

    /// The program counter.
    pub fn pc(&self) -> usize {
        self.pc
    }

    /// The frame pointer.
    pub fn fp(&self) -> usize {
        self.fp
    }

    /// The call stack's lowest address. An empty classic stack has 65536, which `get_sp` gives as 0.
    pub fn sp(&self) -> usize {
        self.sp
    }

    /// The start of the heap.
    pub fn dp(&self) -> usize {
        self.dp
    }

    /// How many calls are under way.
    pub fn depth(&self) -> usize {
        self.calls.len()
    }

    /// The operand stack of the running call, the top last.
    #[inline]
    pub fn operands(&self) -> &[i64] {
        &self.operands[self.floor..]
    }

    /// The byte at `address`, if that is valid.
    pub fn byte(&self, address: usize) -> Option<u8> {
        self.memory.peek(address)
    }

    /// The word at `address`, if that is valid.
    pub fn word(&self, address: usize) -> Option<i64> {
        self.number(address, self.program.profile.word_bytes() as usize)
    }

    /// The calls under way, innermost first, as far as the saved frame pointers lead.
    pub fn frames(&self) -> impl Iterator<Item = Frame<'_>> {
        let half_word = self.program.profile.word_bytes() as usize / 2;
        let mut calls = self.calls.iter().rev();
        let mut next = Some((self.pc, self.fp, self.sp, self.floor..self.operands.len()));
        std::iter::from_fn(move || {
            let ((pc, fp, sp, operands), call) = (next.take()?, calls.next());
            let arguments = call.map_or(0, |call| call.arguments as usize);
            next = call.and_then(|call| {
                let saved = |address| Some(self.number(address, half_word)? as u32 as usize);
                let caller_sp = fp + 2 * half_word * (arguments + 1);
                let caller_operands = call.caller_floor as usize..operands.start;
                Some((saved(fp + half_word)?, saved(fp)?, caller_sp, caller_operands))
            });
            Some(Frame { pc, fp, sp, arguments, operands: &self.operands[operands] })
        })
    }

    fn number(&self, address: usize, size: usize) -> Option<i64> {
        let mut bytes = [0; 8];
        for (offset, byte) in bytes[..size].iter_mut().enumerate() {
            *byte = self.byte(address.checked_add(offset)?)?;
        }
        Some(self.program.profile.decode(&bytes[..size]))
    }
}
