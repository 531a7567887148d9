//! SSA construction: afterwards each register is assigned once, and no copy is left.
//!
//! It takes any function, with phis or without. Where different assignments of a
//! register meet, a phi chooses between them. Then every use has one nearest
//! assignment above it in the dominator tree, and is renamed to that (Cytron et al.).
//!
//! A pass that assigns a register twice, or copies blocks, just calls this again.

use framework_ir::cfg::{Cfg, Dominators, Visit};
use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register};

use super::edit;

pub fn construct(function: &mut Function) {
    edit::remove_unreachable_blocks(function);
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let phis = place_phis(function, &cfg, &dominators);
    insert_phis(function, &cfg, phis);
    rename(function, &dominators);
}

/// Which block needs a phi for which register.
fn place_phis(
    function: &mut Function,
    cfg: &Cfg,
    dominators: &Dominators,
) -> Vec<(BlockId, Register)> {
    // hole: Work out each block's dominance frontier. A register that is assigned more
    // hole: than once (a parameter is assigned in the entry) needs a phi in the frontier
    // hole: of each block that assigns it, and a phi is an assignment too.
    super::frontiers::place_phis(function, cfg, dominators)
    // end hole
}

/// Adds `register = phi(register, ...)` for each pair, with an arm for each predecessor.
fn insert_phis(function: &mut Function, cfg: &Cfg, mut phis: Vec<(BlockId, Register)>) {
    phis.sort_unstable();
    for group in phis.chunk_by(|one, other| one.0 == other.0) {
        let id = group[0].0;
        let block = &mut function[id];
        let origin =
            block.instructions.first().map_or(block.terminator_origin, |first| first.origin);
        let new = group.iter().map(|&(_, to)| {
            let incoming = cfg.predecessors(id).iter().map(|&from| (from, to.into())).collect();
            Instruction { operation: Operation::Phi { to, incoming }, origin }
        });
        block.instructions.splice(0..0, new);
    }
}

/// Gives each assignment a register of its own, and each use the value that reaches it.
fn rename(function: &mut Function, dominators: &Dominators) {
    // hole: Walk the dominator tree, knowing each old register's present value (zero if it
    // hole: has none yet). In a block, rename each instruction's operands, but not a phi's,
    // hole: then its destination; a copy only changes the present value, and goes. At the
    // hole: end, rename this block's arm in the phis of its successors. On leaving the
    // hole: block, restore the values. `Dominators::walk` and `ScopedTable` will help.
    let mut names = Names::new(function);
    let arms = arm_positions(function);
    for visit in dominators.walk() {
        let Visit::Enter(block) = visit else {
            names.leave_scope();
            continue;
        };
        names.scopes.push(names.replaced.len());
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.retain_mut(|instruction| names.rename(&mut instruction.operation, function));
        function[block].instructions = instructions;
        if let Some(operand) = function[block].terminator.operand_mut() {
            names.read(operand);
        }
        for &(target, phi, arm) in arms.of(block.index()) {
            if let Operation::Phi { incoming, .. } =
                &mut function[target].instructions[phi].operation
            {
                names.read(&mut incoming[arm].1);
            }
        }
    }
    // end hole
}
// solution

/// For each block, the phi arms of its edges: the phi's block and position, and the arm's.
fn arm_positions(function: &Function) -> framework_ir::cfg::Groups<(BlockId, usize, usize)> {
    let mut arms = Vec::new();
    for target in function.block_ids() {
        for (phi, (_, incoming)) in edit::phis(&function[target]).enumerate() {
            let sources = incoming.iter().map(|(from, _)| from.index());
            arms.extend(sources.enumerate().map(|(arm, from)| (from, (target, phi, arm))));
        }
    }
    framework_ir::cfg::Groups::new(function.blocks.len(), arms.iter().copied())
}

/// The value that each old register has at the place that the walk has reached.
struct Names {
    values: Vec<Operand>,
    /// Whether an assignment has the old register already. The first one keeps it.
    taken: Vec<bool>,
    replaced: Vec<(Register, Operand)>,
    scopes: Vec<usize>,
}

impl Names {
    fn new(function: &Function) -> Names {
        let mut values: Vec<_> = function.registers.iter().copied().map(Operand::zero).collect();
        let mut taken = vec![false; values.len()];
        for &parameter in &function.parameters {
            (values[parameter.index()], taken[parameter.index()]) = (parameter.into(), true);
        }
        Names { values, taken, replaced: Vec::new(), scopes: Vec::new() }
    }

    fn read(&self, operand: &mut Operand) {
        if let Operand::Register(register) = *operand {
            *operand = self.values[register.index()];
        }
    }

    fn assign(&mut self, register: Register, value: Operand) {
        self.replaced
            .push((register, std::mem::replace(&mut self.values[register.index()], value)));
    }

    /// Renames one operation, and says whether it stays.
    fn rename(&mut self, operation: &mut Operation, function: &mut Function) -> bool {
        if !matches!(operation, Operation::Phi { .. }) {
            operation.for_each_operand_mut(|operand| self.read(operand));
        }
        if let Operation::Copy { to, value } = *operation {
            self.assign(to, value);
            return false;
        }
        if let Some(to) = operation.destination_mut() {
            let old = *to;
            if std::mem::replace(&mut self.taken[old.index()], true) {
                *to = function.add_register(function.type_of(old));
            }
            self.assign(old, (*to).into());
        }
        true
    }

    fn leave_scope(&mut self) {
        let start = self.scopes.pop().unwrap_or(0);
        for (register, value) in self.replaced.drain(start..).rev() {
            self.values[register.index()] = value;
        }
    }
}
// end solution
