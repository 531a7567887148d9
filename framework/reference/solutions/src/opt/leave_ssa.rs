//! SSA destruction: each phi becomes a copy on each edge into its block.
//!
//! Two things need care. The copies of an edge that leaves a branch must not run on the
//! branch's other edge, so they get a block of their own (the lost-copy problem). And the phis
//! of a block act at once, so no copy may overwrite what another has yet to read (the swap
//! problem).
//!
//! Source: Cooper and Torczon, chapter 9, on translation out of SSA form.

use std::collections::{BTreeMap, HashMap};

use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, Terminator};

use super::{edit, simplify_cfg};

/// One part of a parallel copy: a destination and a value.
pub type Move = (Register, Operand);

/// Replaces all phis by copies.
pub fn run(function: &mut Function) {
    for (edge, moves) in take_phis(function) {
        copy_on_edge(function, edge, &moves);
    }
    simplify_cfg::run(function);
    edit::compact_registers(function);
}

/// Removes the phis, and gives the parallel copy that each edge must make in their place.
pub fn take_phis(function: &mut Function) -> BTreeMap<(BlockId, BlockId), Vec<Move>> {
    let mut moves: BTreeMap<_, Vec<Move>> = BTreeMap::new();
    for target in function.block_ids() {
        let block = &mut function[target];
        for (to, incoming) in edit::phis(block) {
            for &(from, value) in incoming.iter().filter(|&&(_, value)| value != to.into()) {
                moves.entry((from, target)).or_default().push((to, value));
            }
        }
        block.instructions.drain(..edit::phis(block).count());
    }
    moves
}

/// Makes the moves happen when control goes from `from` to `to`, and only then.
pub fn copy_on_edge(function: &mut Function, (from, to): (BlockId, BlockId), moves: &[Move]) {
    let copies = in_safe_order(function, moves);
    if function[from].terminator == Terminator::Jump(to) {
        let origin = function[from].terminator_origin;
        let copies = copies.into_iter().map(|operation| Instruction { operation, origin });
        function[from].instructions.extend(copies);
    } else {
        edit::split_edge(function, (from, to), copies);
    }
}

/// Copies that do, one after the other, what the moves do at once.
pub fn in_safe_order(function: &mut Function, moves: &[Move]) -> Vec<Operation> {
    let mut waiting: BTreeMap<Register, Operand> = moves.iter().copied().collect();
    let mut readers: HashMap<Operand, usize> = HashMap::new();
    moves.iter().for_each(|&(_, value)| *readers.entry(value).or_default() += 1);
    let mut copies = Vec::new();
    // A move can be made once no other reads its destination. That may free its source.
    for &(first, _) in moves {
        let mut next = Some(first);
        while let Some(to) = next
            && readers.get(&to.into()).is_none_or(|&count| count == 0)
            && let Some(value) = waiting.remove(&to)
        {
            copies.push(Operation::Copy { to, value });
            readers.entry(value).and_modify(|count| *count -= 1);
            next = value.register();
        }
    }
    // Only cycles are left. A spare register opens each.
    for &(first, _) in moves {
        if waiting.contains_key(&first) {
            let spare = function.add_register(function.type_of(first));
            copies.push(Operation::Copy { to: spare, value: first.into() });
            let mut to = first;
            while let Some(Operand::Register(source)) = waiting.remove(&to) {
                let value = if source == first { spare } else { source }.into();
                copies.push(Operation::Copy { to, value });
                to = source;
            }
        }
    }
    copies
}
