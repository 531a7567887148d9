//! SSA construction: afterwards each register is assigned once, and no copy is left.
//!
//! It takes any function, with phis or without. First a phi is placed wherever different
//! assignments of a register meet. Then each use has one nearest assignment above it in the
//! dominator tree, and is renamed to that. A pass that assigns a register twice just calls
//! [`construct`] again.
//!
//! Source: Cytron et al., as in `frontiers.rs`. Giving phis only to global names
//! ("semi-pruned" form) and folding copies are from Cooper and Torczon, chapter 9.

use framework_ir::cfg::{Cfg, Dominators, Groups, Visit};
use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, Type};

use super::edit;
use super::frontiers::Frontiers;

/// Puts a function into SSA form.
pub fn construct(function: &mut Function) {
    construct_with(function, |function, _, frontiers| {
        place_phis(&global_names(function), frontiers)
    });
}

/// Like [`construct`], but `place` says which block needs a phi for which register.
pub fn construct_with(
    function: &mut Function,
    place: impl FnOnce(&Function, &Dominators, &Frontiers) -> Vec<(BlockId, Register)>,
) {
    edit::remove_unreachable_blocks(function);
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let phis = place(function, &dominators, &Frontiers::new(&cfg, &dominators));
    insert_phis(function, &cfg, phis);
    rename(function, &cfg, &dominators);
}

/// A register that may need phis, and the blocks that assign it.
pub type Variable = (Register, Vec<BlockId>);

/// The registers that several blocks assign, and that some block reads before it assigns
/// them. No other needs a phi, since a register is assigned on every path to a use.
pub fn global_names(function: &Function) -> Vec<Variable> {
    let count = function.registers.len();
    let (mut is_global, mut last_assigned_in) = (vec![false; count], vec![None; count]);
    let mut assignments: Vec<_> =
        function.parameters.iter().map(|parameter| (parameter.index(), BlockId::ENTRY)).collect();
    for block in function.block_ids() {
        for Instruction { operation, .. } in &function[block].instructions {
            let is_phi = matches!(operation, Operation::Phi { .. });
            operation.for_each_operand(|operand| {
                if let Some(read) = operand.register() {
                    is_global[read.index()] |=
                        is_phi || last_assigned_in[read.index()] != Some(block);
                }
            });
            if let Some(to) = operation.destination()
                && last_assigned_in[to.index()] != Some(block)
            {
                last_assigned_in[to.index()] = Some(block);
                assignments.push((to.index(), block));
            }
        }
        if let Some(Operand::Register(read)) = function[block].terminator.operand() {
            is_global[read.index()] |= last_assigned_in[read.index()] != Some(block);
        }
    }
    let blocks = Groups::new(count, assignments.iter().copied());
    (0..count)
        .filter(|&register| is_global[register] && blocks.of(register).len() > 1)
        .map(|register| (Register::new(register), blocks.of(register).to_vec()))
        .collect()
}

/// Which block needs a phi for which register.
fn place_phis(variables: &[Variable], frontiers: &Frontiers) -> Vec<(BlockId, Register)> {
    // hole: Give each variable a phi in the iterated frontier of the blocks that assign it.
    let mut phis = Vec::new();
    for (register, assigning_blocks) in variables {
        for block in frontiers.iterated(assigning_blocks) {
            phis.push((block, *register));
        }
    }
    phis
    // end hole
}

/// Adds `register = phi(register, ...)` for each pair. Afterwards, operand j of every phi
/// belongs to predecessor j of its block, in the order of [`Cfg::predecessors`].
fn insert_phis(function: &mut Function, cfg: &Cfg, mut phis: Vec<(BlockId, Register)>) {
    for (_, incoming) in function.blocks.iter_mut().flat_map(edit::phis_mut) {
        incoming.sort_unstable_by_key(|&(from, _)| from);
    }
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
fn rename(function: &mut Function, cfg: &Cfg, dominators: &Dominators) {
    let mut names = Names::new(&function.registers);
    for parameter in &mut function.parameters {
        *parameter = names.push_new(*parameter);
    }
    for visit in dominators.walk() {
        match visit {
            Visit::Enter(block) => {
                names.enter_block();
                rename_block(function, block, &mut names);
                rename_phi_operands(function, cfg, block, &names);
            }
            Visit::Leave(_) => names.leave_block(),
        }
    }
    function.registers = names.new_types;
}

/// Renames the instructions and the terminator of one block, and removes its copies.
fn rename_block(function: &mut Function, block: BlockId, names: &mut Names) {
    // hole: Rename the block's instructions in order. First replace the operands, but not
    // hole: those of a phi, and then give the destination a new name. A copy gets no new
    // hole: name: push the value that it copies, and remove it. The terminator comes last.
    function[block].instructions.retain_mut(|Instruction { operation, .. }| {
        if !matches!(operation, Operation::Phi { .. }) {
            operation.for_each_operand_mut(|operand| *operand = names.top(*operand));
        }
        if let Operation::Copy { to, value } = *operation {
            names.push(to, value);
            return false;
        }
        if let Some(to) = operation.destination_mut() {
            *to = names.push_new(*to);
        }
        true
    });
    if let Some(operand) = function[block].terminator.operand_mut() {
        *operand = names.top(*operand);
    }
    // end hole
}

/// Renames what the phis of other blocks read at the end of `block`.
fn rename_phi_operands(function: &mut Function, cfg: &Cfg, block: BlockId, names: &Names) {
    // hole: In each phi of each successor, rename the operand that belongs to this block.
    // hole: `edit::phis_mut` lists a block's phis.
    for &successor in cfg.successors(block) {
        let j = cfg.predecessors(successor).binary_search(&block).expect("it is a predecessor");
        for (_, incoming) in edit::phis_mut(&mut function[successor]) {
            let (_, operand) = &mut incoming[j];
            *operand = names.top(*operand);
        }
    }
    // end hole
}

/// A stack of names for each old register. Its top is the value that the register has at
/// the place that the walk over the dominator tree has reached.
struct Names {
    /// The top of each stack. At the bottom is zero, for a phi that no assignment reaches.
    tops: Vec<Operand>,
    /// For each push so far, the old register and the name that the push covered.
    covered: Vec<(Register, Operand)>,
    /// How long `covered` was on entry to each block that has not been left.
    block_starts: Vec<usize>,
    old_types: Vec<Type>,
    new_types: Vec<Type>,
}

impl Names {
    fn new(types: &[Type]) -> Names {
        Names {
            tops: types.iter().copied().map(Operand::zero).collect(),
            covered: Vec::new(),
            block_starts: Vec::new(),
            old_types: types.to_vec(),
            new_types: Vec::new(),
        }
    }

    /// The present name of an old register. Any other operand stays as it is.
    fn top(&self, operand: Operand) -> Operand {
        operand.register().map_or(operand, |old| self.tops[old.index()])
    }

    /// Makes `value` the present name of `old`.
    fn push(&mut self, old: Register, value: Operand) {
        self.covered.push((old, self.tops[old.index()]));
        self.tops[old.index()] = value;
    }

    /// Makes a new register, and pushes it as the present name of `old`.
    fn push_new(&mut self, old: Register) -> Register {
        let new = Register::new(self.new_types.len());
        self.new_types.push(self.old_types[old.index()]);
        self.push(old, new.into());
        new
    }

    fn enter_block(&mut self) {
        self.block_starts.push(self.covered.len());
    }

    /// Pops every name that the block pushed.
    fn leave_block(&mut self) {
        let start = self.block_starts.pop().expect("the block was entered");
        for (old, value) in self.covered.drain(start..).rev() {
            self.tops[old.index()] = value;
        }
    }
}
