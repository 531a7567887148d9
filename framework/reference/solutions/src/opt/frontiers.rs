// solution
//! Where phis go: in the iterated dominance frontier of a register's assignments.
//!
//! A block's frontier is where its dominance ends, so where its assignments meet others.
//! A phi is left out where the register is known to be dead.
//!
//! Thousands of nested statements, each with a variable of its own, need millions of
//! phis. So the work has a budget in proportion to the function's size, and the registers
//! that it does not stretch to are put in slots, which need no phis.

use framework_ir::cfg::{Cfg, Dominators, Groups};
use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, Slot, SlotId};

use super::edit;
use super::liveness::Liveness;

pub fn place_phis(
    function: &mut Function,
    cfg: &Cfg,
    dominators: &Dominators,
) -> Vec<(BlockId, Register)> {
    let Occurrences { writers, readers } = Occurrences::new(function);
    let variables: Vec<usize> = (0..function.registers.len())
        .filter(|&register| writers.of(register).len() > 1 && !readers.of(register).is_empty())
        .collect();
    if variables.is_empty() {
        return Vec::new();
    }
    let mut budget = budget(function);
    let frontiers = frontiers(cfg, dominators, budget);
    let mut liveness = Liveness::new(cfg, variables.len());
    let mut considered_for = vec![None; function.blocks.len()];
    let (mut phis, mut homeless) = (Vec::new(), Vec::new());
    for variable in variables {
        let (register, writers) = (Register::new(variable), writers.of(variable));
        let mut place = || {
            let assigns = |block| writers.binary_search(&block).is_ok();
            let is_exact = liveness.search(readers.of(variable).iter().copied(), assigns).is_some();
            let (mut pending, mut placed) = (writers.to_vec(), Vec::new());
            while let Some(block) = pending.pop() {
                for &join in frontiers.as_ref()?.of(block.index()) {
                    budget = budget.checked_sub(1)?;
                    let is_new = considered_for[join.index()].replace(register) != Some(register);
                    if is_new && (!is_exact || liveness.is_live(join)) {
                        budget = budget.saturating_sub(cfg.predecessors(join).len());
                        placed.push((join, register));
                        pending.push(join);
                    }
                }
            }
            Some(placed)
        };
        match place() {
            Some(placed) => phis.extend(placed),
            None => homeless.push(register),
        }
    }
    if !homeless.is_empty() {
        demote(function, &homeless);
    }
    phis
}

/// How many steps placing phis may take. The phis that are there already have used some
/// of them, so that a function does not grow again each time that this is done.
fn budget(function: &Function) -> usize {
    let (mut allowed, mut used) = (100_000 + 4 * edit::size(function), 0);
    for (_, incoming) in function.blocks.iter().flat_map(edit::phis) {
        allowed -= 4;
        used += incoming.len() + 1;
    }
    allowed.saturating_sub(used)
}

/// Each block's dominance frontier, unless they have more than `budget` entries together.
/// A join is in the frontier of the blocks from each predecessor up to its own dominator.
fn frontiers(cfg: &Cfg, dominators: &Dominators, budget: usize) -> Option<Groups<BlockId>> {
    let mut entries = Vec::new();
    let mut latest = vec![None; cfg.block_count()];
    for &join in cfg.reverse_post_order() {
        for &from in cfg.predecessors(join) {
            let mut runner = from;
            while Some(runner) != dominators.parent(join)
                && latest[runner.index()].replace(join) != Some(join)
            {
                entries.push((runner.index(), join));
                runner = dominators.parent(runner)?;
            }
        }
        if entries.len() > budget {
            return None;
        }
    }
    Some(Groups::new(cfg.block_count(), entries.iter().copied()))
}

struct Occurrences {
    /// For each register, the blocks that assign it, in order.
    writers: Groups<BlockId>,
    /// For each register, the blocks that read it before they assign it.
    readers: Groups<BlockId>,
}

impl Occurrences {
    fn new(function: &Function) -> Occurrences {
        let arms = edit::arms_by_source(function);
        let (mut writers, mut readers) = (Vec::new(), Vec::new());
        let mut written_in = vec![None; function.registers.len()];
        for parameter in &function.parameters {
            written_in[parameter.index()] = Some(BlockId::ENTRY);
            writers.push((parameter.index(), BlockId::ENTRY));
        }
        for block in function.block_ids() {
            let mut read = |operand: Operand, written_in: &[Option<BlockId>]| {
                if let Some(register) = operand.register()
                    && written_in[register.index()] != Some(block)
                {
                    readers.push((register.index(), block));
                }
            };
            for Instruction { operation, .. } in &function[block].instructions {
                if !matches!(operation, Operation::Phi { .. }) {
                    operation.for_each_operand(|&operand| read(operand, &written_in));
                }
                if let Some(to) = operation.destination()
                    && written_in[to.index()].replace(block) != Some(block)
                {
                    writers.push((to.index(), block));
                }
            }
            let read_by_phis = arms.of(block.index()).iter().map(|arm| arm.value);
            for operand in read_by_phis.chain(function[block].terminator.operand()) {
                read(operand, &written_in);
            }
        }
        let group = |pairs: Vec<_>| Groups::new(function.registers.len(), pairs.iter().copied());
        Occurrences { writers: group(writers), readers: group(readers) }
    }
}

/// Gives each register a slot, stores it there after each assignment, and loads it before
/// each use. Then none of them lives from one block to the next.
fn demote(function: &mut Function, registers: &[Register]) {
    let mut homes = vec![None; function.registers.len()];
    for register in registers {
        homes[register.index()] = Some(Operand::Slot(SlotId::new(function.slots.len())));
        function.slots.push(Slot { size: 8 });
    }
    let load = |operand: Operand| {
        let to = operand.register()?;
        Some(Operation::Load { to, address: homes[to.index()]?, offset: 0 })
    };
    let store = |register: Register| {
        Some(Operation::Store {
            address: homes[register.index()]?,
            offset: 0,
            value: register.into(),
        })
    };
    let arms = edit::arms_by_source(function);
    for id in function.block_ids() {
        let parameters = function.parameters.iter().copied().filter(|_| id == BlockId::ENTRY);
        let on_entry: Vec<_> =
            edit::phis(&function[id]).map(|(to, _)| to).chain(parameters).collect();
        let phi_count = edit::phis(&function[id]).count();
        let block = &mut function[id];
        let origin = block.terminator_origin;
        let at_end = |operation| Instruction { operation, origin };
        let rest = block.instructions.split_off(phi_count);
        block.instructions.extend(on_entry.into_iter().filter_map(store).map(at_end));
        for instruction in rest {
            instruction.operation.for_each_operand(|&operand| {
                block.instructions.extend(load(operand).map(at_end));
            });
            let stored = instruction.operation.destination().and_then(store);
            block.instructions.push(instruction);
            block.instructions.extend(stored.map(at_end));
        }
        let read_last = arms.of(id.index()).iter().map(|arm| arm.value);
        let loads = read_last.chain(block.terminator.operand()).filter_map(load);
        block.instructions.extend(loads.map(at_end));
    }
}
// end solution
