//! SSA destruction: each phi becomes a copy on each edge into its block.
//!
//! Most copies vanish, because both sides are first given one register. The others of an
//! edge act at once, so they are ordered such that none overwrites what another has yet to
//! read. On an edge that leaves a branch they need a block of their own, unless the branch's
//! other way does not mind them.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{Block, Function, Instruction, Operand, Operation, Register};

use super::coalesce::Sharing;
use super::table::Table;
use super::{edit, layout, simplify_cfg};

/// A destination and a value.
type Move = (Register, Operand);

pub fn run(function: &mut Function) {
    if function.blocks.iter().any(|block| edit::phis(block).next().is_some()) {
        replace_phis(function);
    }
    simplify_cfg::run(function);
    layout::order_blocks(function);
    edit::compact_registers(function);
}

fn replace_phis(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let mut sharing = Sharing::new(function, &cfg, &loops, &edit::arms_by_source(function));
    function.parameters.iter_mut().for_each(|parameter| *parameter = sharing.leader(*parameter));
    for block in &mut function.blocks {
        edit::renumber_registers(block, |register| sharing.leader(register));
    }
    let arms = edit::arms_by_source(function);
    for block in &mut function.blocks {
        block.instructions.drain(..edit::phis(block).count());
    }
    for from in function.block_ids() {
        let arms = arms.of(from.index());
        for &target in cfg.successors(from) {
            let needed =
                arms.iter().filter(|arm| arm.target == target && arm.value != arm.to.into());
            let moves: Vec<Move> = needed.map(|arm| (arm.to, arm.value)).collect();
            if moves.is_empty() {
                continue;
            }
            let other = cfg.successors(from).iter().copied().find(|&other| other != target);
            let position = match other {
                None if function[from].terminator.operand().is_none() => {
                    Some(function[from].instructions.len())
                }
                Some(other) if loops.depth(target) > loops.depth(other) && moves.len() <= 8 => {
                    let minds = |&(to, _): &Move| {
                        sharing.may_be_live(to, other)
                            || arms.iter().any(|arm| arm.target == other && arm.value == to.into())
                    };
                    place_before_branch(&function[from], &moves)
                        .filter(|_| !moves.iter().any(minds))
                }
                _ => None,
            };
            let copies = in_safe_order(function, &moves);
            if let Some(position) = position {
                let origin = function[from].terminator_origin;
                let copies = copies.into_iter().map(|operation| Instruction { operation, origin });
                function[from].instructions.splice(position..position, copies);
            } else {
                edit::split_edge(function, (from, target), copies);
            }
        }
    }
}

/// Where in a block that branches the moves can go. They do not come between a comparison
/// and its branch if that can be helped, since back ends make one instruction of the two.
fn place_before_branch(block: &Block, moves: &[Move]) -> Option<usize> {
    let is_assigned = |operand: Operand| moves.iter().any(|&(to, _)| operand == to.into());
    let condition = block.terminator.operand().filter(|&condition| !is_assigned(condition))?;
    match block.instructions.last().map(|last| &last.operation) {
        Some(&Operation::Compare { to, left, right, .. }) if condition == to.into() => {
            let is_read = moves.iter().any(|&(_, value)| value == condition);
            (!is_read && !is_assigned(left) && !is_assigned(right))
                .then(|| block.instructions.len() - 1)
        }
        _ => Some(block.instructions.len()),
    }
}

/// Copies that do, one after the other, what the moves do at once.
fn in_safe_order(function: &mut Function, moves: &[Move]) -> Vec<Operation> {
    let mut waiting: Table<Register, Operand> = moves.iter().copied().collect();
    let mut readers: Table<Operand, usize> = Table::default();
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
