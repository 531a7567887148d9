//! What a debugger or a recorder can see of a machine between two steps.

use super::Machine;
use crate::{Place, Program};

/// One call under way, or the code that the program started in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// The address of its next instruction: PC, or where the call that it made returns to.
    pub pc: usize,
    /// Its FP. Argument `i` is `i` words above, and local `j` is `j` words below.
    pub fp: usize,
    /// The lowest address of its words. That of a caller includes the arguments that it passed.
    pub sp: usize,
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
        self.floors.len()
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
        let (mut floors, mut floor) = (self.floors.iter().rev(), self.floor);
        let innermost = Frame { pc: self.pc, fp: self.fp, sp: self.sp, operands: self.operands() };
        std::iter::successors(Some(innermost), move |callee| {
            let ceiling = std::mem::replace(&mut floor, *floors.next()? as usize);
            Some(Frame {
                pc: self.number(callee.fp + half_word, half_word)? as u32 as usize,
                fp: self.number(callee.fp, half_word)? as u32 as usize,
                sp: callee.fp + 2 * half_word,
                operands: &self.operands[floor..ceiling],
            })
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
