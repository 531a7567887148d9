//! The rule that a register is assigned on every path to a use.
//!
//! From each use, a search runs backward and stops at assignments; reaching the
//! entry breaks the rule. To search each register's whole live range would take
//! quadratic time, so the search leaps up the dominator tree: a shortest path from
//! a dominator `a` down to `b` stays among the blocks that `a` dominates and `b`
//! does not, so if none of those assigns the register, `b` is as good as `a`.

use super::broken::Point;
use crate::cfg::{Cfg, Dominators, Groups};
use crate::{BlockId, Function, Operand, Operation};

/// A register that is needed on entry to `block`, for the sake of the use at `point`.
#[derive(Clone, Copy)]
struct Need {
    block: BlockId,
    point: Point,
}

pub(super) fn verify(function: &Function, cfg: &Cfg) -> Result<(), (Point, String)> {
    let dominators = Dominators::new(cfg);
    let (assignments, needs) = collect(function, cfg, &dominators);
    let leaps = leaps(cfg, &dominators);
    let mut searched_for = vec![usize::MAX; function.blocks.len()];
    let mut pending = Vec::new();
    for register in 0..function.registers.len() {
        let assignments = assignments.of(register);
        let assigns = |block| assignments.binary_search(&dominators.subtree(block).start).is_ok();
        let assignments_under = |block| {
            let subtree = dominators.subtree(block);
            assignments.partition_point(|&at| at < subtree.end)
                - assignments.partition_point(|&at| at < subtree.start)
        };
        for need in needs.of(register) {
            pending.push(need.block);
            while let Some(mut block) = pending.pop() {
                let count = assignments_under(block);
                let parent = loop {
                    let Some(parent) = dominators.parent(block) else {
                        let rule =
                            format!("%{register} is read, but not assigned on every path to here");
                        return Err((need.point, rule));
                    };
                    if assignments_under(parent) != count {
                        break parent;
                    }
                    let leap = leaps[block.index()];
                    block = if assignments_under(leap) == count { leap } else { parent };
                };
                let searched = std::mem::replace(&mut searched_for[block.index()], register);
                if searched != register && !assigns(parent) {
                    pending.extend(cfg.predecessors(block).iter().filter(|&&from| {
                        cfg.is_reachable(from)
                            && !dominators.dominates(block, from)
                            && !assigns(from)
                    }));
                }
            }
        }
    }
    Ok(())
}

/// For each register, the blocks that assign it, by their places in the dominator
/// tree's pre-order, and the uses that no assignment in the same block serves.
fn collect(function: &Function, cfg: &Cfg, dominators: &Dominators) -> (Groups<u32>, Groups<Need>) {
    let (mut assignments, mut needs, mut phi_uses) = (Vec::new(), Vec::new(), Vec::new());
    let mut assigned_in = vec![None; function.registers.len()];
    for parameter in &function.parameters {
        assigned_in[parameter.index()] = Some(BlockId::ENTRY);
        assignments.push((parameter.index(), 0));
    }
    for (place, &block) in dominators.pre_order().iter().enumerate() {
        let instructions = &function[block].instructions;
        let mut read = |operand: Operand, position, assigned_in: &[Option<BlockId>]| {
            if let Some(register) = operand.register()
                && assigned_in[register.index()] != Some(block)
            {
                needs.push((register.index(), Need { block, point: (block, position) }));
            }
        };
        for (position, instruction) in instructions.iter().enumerate() {
            match &instruction.operation {
                Operation::Phi { incoming, .. } => {
                    phi_uses.extend(incoming.iter().filter_map(|&(from, value)| {
                        let need = Need { block: from, point: (block, position) };
                        Some((value.register()?.index(), need))
                    }))
                }
                other => other.for_each_operand(|&operand| read(operand, position, &assigned_in)),
            }
            if let Some(to) = instruction.operation.destination()
                && assigned_in[to.index()].replace(block) != Some(block)
            {
                assignments.push((to.index(), place as u32));
            }
        }
        if let Some(operand) = function[block].terminator.operand() {
            read(operand, instructions.len(), &assigned_in);
        }
    }
    let assignments = Groups::new(function.registers.len(), assignments.iter().copied());
    // A phi reads at the end of the block that control came from.
    needs.extend(phi_uses.into_iter().filter(|&(register, Need { block, .. })| {
        cfg.is_reachable(block)
            && assignments.of(register).binary_search(&dominators.subtree(block).start).is_err()
    }));
    (assignments, Groups::new(function.registers.len(), needs.iter().copied()))
}

/// For each block a dominator, at such distances that leaps and single steps
/// reach any dominator in logarithmic time (Myers' skew-binary jump pointers).
fn leaps(cfg: &Cfg, dominators: &Dominators) -> Vec<BlockId> {
    let mut leaps = vec![BlockId::ENTRY; cfg.block_count()];
    let mut depths = vec![0; cfg.block_count()];
    for &block in dominators.pre_order() {
        let Some(parent) = dominators.parent(block) else { continue };
        let (once, depth) = (leaps[parent.index()], depths[parent.index()]);
        let twice = leaps[once.index()];
        let even = depth - depths[once.index()] == depths[once.index()] - depths[twice.index()];
        leaps[block.index()] = if even { twice } else { parent };
        depths[block.index()] = depth + 1;
    }
    leaps
}
