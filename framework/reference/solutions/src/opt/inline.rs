//! Inlining: a call of a small function is replaced by a copy of the function's body.
//!
//! That saves the call and the return, and lets the other passes see the arguments and both
//! bodies together. Only a leaf is inlined: a function that calls no function of the module.
//! Callees are treated before their callers, so a function whose calls have all been inlined
//! is a leaf too. A recursive function never is, so inlining comes to an end.
//!
//! Source: Cooper and Torczon, chapter 8, on inline substitution.

use std::collections::BTreeMap;

use framework_ir::{
    Block, BlockId, Function, FunctionId, Instruction, Module, Operand, Operation, Register,
    SlotId, Terminator,
};

use super::call_graph::{self, called_function};
use super::{edit, simplify_cfg, ssa};

/// A callee with more instructions and terminators than this is not inlined. Its call is a
/// small part of its cost, and each copy makes the program larger. Phis are not counted.
const MOST_INSTRUCTIONS: usize = 30;

/// A callee whose slots have more bytes than this is not inlined. They would become part of
/// its caller's frame, which a deep recursion holds many times over.
const MOST_SLOT_BYTES: u32 = 64;

/// Inlines the calls of small leaves.
pub fn run(module: &mut Module) {
    inline_where(module, is_worth_inlining);
}

/// Inlines every call of each function that `is_chosen`.
pub fn inline_where(module: &mut Module, is_chosen: impl Fn(&Function) -> bool) {
    for id in call_graph::bottom_up(module) {
        let mut caller = module[id].clone();
        let body_of = |callee, _| Some(&module[callee]).filter(|&body| is_chosen(body));
        if inline_calls(&mut caller, body_of) {
            ssa::construct(&mut caller);
            simplify_cfg::run(&mut caller);
            module[id] = caller;
        }
    }
}

fn is_worth_inlining(callee: &Function) -> bool {
    // hole: Choose the leaves that are within both limits above. See `call_graph::callees`,
    // hole: `edit::size` and `edit::phis`.
    let is_leaf = call_graph::callees(callee).next().is_none();
    let instructions = edit::size(callee) - callee.blocks.iter().flat_map(edit::phis).count();
    let slot_bytes: u32 = callee.slots.iter().map(|slot| slot.size).sum();
    is_leaf && instructions <= MOST_INSTRUCTIONS && slot_bytes <= MOST_SLOT_BYTES
    // end hole
}

/// Inlines each call for which `body_of`, given the callee and the call's block, gives a body.
/// Says whether there was one. If so, SSA form must be constructed again.
pub fn inline_calls<'a>(
    caller: &mut Function,
    mut body_of: impl FnMut(FunctionId, BlockId) -> Option<&'a Function>,
) -> bool {
    // A block is cut in two at each such call. This says which block each new piece is from.
    let mut cut_from = BTreeMap::new();
    for original in caller.block_ids() {
        let mut piece = original;
        for instruction in std::mem::take(&mut caller[original].instructions) {
            let callee = called_function(&instruction.operation);
            let Some(body) = callee.and_then(|callee| body_of(callee, original)) else {
                caller[piece].instructions.push(instruction);
                continue;
            };
            let after = caller.add_block(Block { instructions: Vec::new(), ..caller[piece] });
            let entry = copy_body(caller, body);
            connect(caller, body, &instruction, entry, after);
            caller[piece].terminator = Terminator::Jump(entry);
            cut_from.insert(after, original);
            piece = after;
        }
    }
    if !cut_from.is_empty() {
        edit::repair_phis(caller, |from, _| *cut_from.get(&from).unwrap_or(&from));
    }
    !cut_from.is_empty()
}

/// Appends the callee's registers, slots and blocks to the caller's. Gives the copy's entry.
fn copy_body(caller: &mut Function, callee: &Function) -> BlockId {
    // hole: Append copies of the callee's registers, slots and blocks, in their order. Each
    // hole: register, slot and block that the copies name has a higher number in the caller.
    // hole: See `edit::renumber_registers`, `renumber_targets` and `for_each_operand_mut`.
    let (registers, slots, blocks) =
        (caller.registers.len(), caller.slots.len(), caller.blocks.len());
    caller.registers.extend_from_slice(&callee.registers);
    caller.slots.extend_from_slice(&callee.slots);
    for mut block in callee.blocks.iter().cloned() {
        edit::renumber_registers(&mut block, |old| Register::new(registers + old.index()));
        edit::renumber_targets(&mut block, |old| BlockId::new(blocks + old.index()));
        edit::for_each_operand_mut(&mut block, |operand| {
            if let Operand::Slot(slot) = operand {
                *slot = SlotId::new(slots + slot.index());
            }
        });
        caller.add_block(block);
    }
    BlockId::new(blocks)
    // end hole
}

/// Makes the copy of `callee` that starts at `entry` do what `call` does, and then go to
/// `after`. The copy has the caller's last blocks and last registers.
fn connect(
    caller: &mut Function,
    callee: &Function,
    call: &Instruction,
    entry: BlockId,
    after: BlockId,
) {
    let Operation::Call { to, arguments, .. } = &call.operation else {
        unreachable!("only a call is inlined")
    };
    // hole: Copy the arguments to the parameters at the start of `entry`. Make each return a
    // hole: copy of the result, if the call wants it, and a jump to `after`.
    let copy =
        |to, value| Instruction { operation: Operation::Copy { to, value }, origin: call.origin };
    let first_register = caller.registers.len() - callee.registers.len();
    let parameters =
        callee.parameters.iter().map(|old| Register::new(first_register + old.index()));
    let bindings =
        parameters.zip(arguments).map(|(parameter, &argument)| copy(parameter, argument));
    caller[entry].instructions.splice(0..0, bindings);
    for block in &mut caller.blocks[entry.index()..] {
        if let Terminator::Return(result) = block.terminator {
            block.instructions.extend(to.zip(result).map(|(to, value)| copy(to, value)));
            block.terminator = Terminator::Jump(after);
        }
    }
    // end hole
}
