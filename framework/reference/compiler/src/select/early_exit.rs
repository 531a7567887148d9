//! Takes a function's quick way out, such as a recursion's base case, before the prologue.
//!
//! The entry block and the path to the return are written a second time, with
//! the parameters left where they arrived and caller-saved registers for the
//! rest. If the test goes the other way, the function starts over as usual. That
//! does no harm, since the entry block has then changed neither memory nor an argument.

use framework_ir::{BlockId, Function, Operand, Operation, Terminator};
use framework_x86::MachineRegister::{self, R11, Rdx};
use framework_x86::{ArgumentPlace, argument_places, emit};

use super::Selector;
use super::frame::Frame;
use super::usage::Usage;
use super::value::{Value, scratch};

/// The most instructions and terminators that are written twice.
const LONGEST: usize = 12;

/// A short path without calls from a function's entry to a return.
pub struct EarlyExit {
    condition: Operand,
    /// The truth of the condition that leads out.
    when: bool,
    /// The blocks after the entry.
    path: Vec<BlockId>,
    frame: Frame,
    /// Whether an argument arrives in `%rdx`, which is a scratch register, and so waits in `%r11`.
    moves_argument: bool,
}

impl EarlyExit {
    pub fn find(function: &Function, usage: &Usage) -> Option<EarlyExit> {
        let entry = &function[BlockId::ENTRY];
        let Terminator::Branch { condition, if_true, if_false } = entry.terminator else {
            return None;
        };
        let (when, path) = [(true, if_true), (false, if_false)]
            .into_iter()
            .find_map(|(when, start)| Some((when, path_to_return(function, start)?)))?;

        let mut homes = vec![None; function.registers.len()];
        let mut taken = Vec::new();
        let types = function.parameters.iter().map(|&parameter| function.type_of(parameter));
        for (parameter, place) in function.parameters.iter().zip(argument_places(types)) {
            let ArgumentPlace::Register(register) = place else { return None };
            taken.push(if register == Rdx { R11 } else { register });
            homes[parameter.index()] = taken.last().copied();
        }
        let moves_argument = taken.contains(&R11);

        for &block in [BlockId::ENTRY].iter().chain(&path) {
            for operation in function[block].instructions.iter().map(|it| &it.operation) {
                let mut needs_frame = matches!(operation, Operation::Call { .. });
                operation
                    .for_each_operand(|value| needs_frame |= matches!(value, Operand::Slot(_)));
                if needs_frame || (block == BlockId::ENTRY && !can_repeat(function, operation)) {
                    return None;
                }
                if let Some(to) = operation.destination()
                    && usage.is_read(to)
                    && homes[to.index()].is_none()
                {
                    let mut candidates = MachineRegister::allocatable(function.type_of(to)).iter();
                    taken
                        .push(*candidates.find(|it| !it.is_callee_saved() && !taken.contains(it))?);
                    homes[to.index()] = taken.last().copied();
                }
            }
        }
        let homes = homes.into_iter().zip(&function.registers);
        let homes = homes.map(|(home, &ty)| Value::Register(home.unwrap_or(scratch(ty))));
        Some(EarlyExit {
            condition,
            when,
            path,
            frame: Frame::none(homes.collect()),
            moves_argument,
        })
    }
}

/// The blocks from `start` on, if they lead straight and soon to a return.
fn path_to_return(function: &Function, start: BlockId) -> Option<Vec<BlockId>> {
    let mut path = vec![start];
    let mut room = LONGEST.checked_sub(function[BlockId::ENTRY].instructions.len())?;
    loop {
        let block = &function[*path.last()?];
        room = room.checked_sub(block.instructions.len() + 1)?;
        match block.terminator {
            Terminator::Jump(next) => path.push(next),
            Terminator::Return(Some(Operand::Slot(_))) => return None,
            Terminator::Return(_) => return Some(path),
            Terminator::Branch { .. } | Terminator::Trap(_) => return None,
        }
    }
}

/// Whether an operation only computes a value, and leaves the parameters alone.
fn can_repeat(function: &Function, operation: &Operation) -> bool {
    match operation.destination() {
        Some(to) => !function.parameters.contains(&to),
        None => matches!(operation, Operation::Check { .. }),
    }
}

impl<'a> Selector<'a, '_> {
    pub(super) fn early_exit(&mut self, exit: &'a EarlyExit) {
        let usual_frame = std::mem::replace(&mut self.frame, &exit.frame);
        let start_over = self.out.new_label();
        if exit.moves_argument {
            emit!(self.out, "movq", Rdx, R11);
        }
        self.instructions(BlockId::ENTRY);
        let code = self.test(exit.condition);
        emit!(self.out, "j" + if exit.when { code.negated() } else { code }, start_over);
        for &block in &exit.path {
            self.instructions(block);
            if let Terminator::Return(result) = self.function[block].terminator {
                self.epilogue(result);
            }
        }
        self.out.place(start_over);
        if exit.moves_argument {
            emit!(self.out, "movq", R11, Rdx);
        }
        self.frame = usual_frame;
    }
}
