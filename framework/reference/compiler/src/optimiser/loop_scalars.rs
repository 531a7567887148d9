//! Scalar promotion: a variable in memory that a loop assigns lives in a register meanwhile.
//!
//! If every access in the loop that may touch the variable is a plain load or store of it,
//! it can be loaded before the loop and stored on each way out. A run-time error needs no
//! store, since nothing reads memory after it. Outer loops are tried first.

use framework_ir::cfg::LoopId;
use framework_ir::{
    BlockId, Function, Instruction, Module, Operand, Operation, Register, Terminator, Type,
};
use framework_solutions::opt::edit;
use framework_solutions::opt::loop_nest::LoopNest;

use super::alias::{Access, Aliases};
use super::hoist::can_fail;
use super::lineage::Lineage;
use super::loops::for_each_nest;

/// A loop that touches more places than this is left to the loops inside it.
const MOST_ACCESSES: usize = 64;
const MOST_EXITS: usize = 8;

/// How far before a loop an access of a variable is looked for.
const BLOCKS_BEFORE: usize = 8;
const INSTRUCTIONS_BEFORE: usize = 200;

/// An address, an offset and a type.
type Variable = (Operand, i32, Type);

pub fn run(module: &mut Module) {
    let global_sizes: Vec<u32> = module.globals.iter().map(|global| global.size).collect();
    for_each_nest(module, |function, nest, aliases| {
        let registers_before = function.registers.len();
        let mut stores = Vec::new();
        for id in nest.inside_out().into_iter().rev() {
            let exits = exits(function, &nest, id);
            if exits.len() > MOST_EXITS {
                continue;
            }
            for variable @ (address, offset, ty) in private_variables(function, &nest, id, aliases)
            {
                let to = function.add_register(ty);
                let load = Operation::Load { to, address, offset };
                if !can_fail(function, &load, &global_sizes)
                    || is_accessed_before(function, &nest, id, variable)
                {
                    promote(function, &nest, id, variable, to);
                    let store = Operation::Store { address, offset, value: to.into() };
                    stores.extend(exits.iter().map(|&edge| (edge, store.clone())));
                }
            }
        }
        if function.registers.len() > registers_before {
            let mut lineage = Lineage::new(function);
            stores.sort_by_key(|&(edge, _)| edge);
            for group in stores.chunk_by(|one, other| one.0 == other.0) {
                let (edge, stores) = (group[0].0, group.iter().map(|(_, store)| store.clone()));
                lineage.record(edit::split_edge(function, edge, stores), edge.0);
            }
            lineage.restore_ssa(function);
        }
    });
}

fn variable_of(function: &Function, operation: &Operation) -> Option<Variable> {
    match *operation {
        Operation::Load { to, address, offset } => Some((address, offset, function.type_of(to))),
        Operation::Store { address, offset, value } => {
            Some((address, offset, function.type_of(value)))
        }
        _ => None,
    }
}

/// The edges that leave the loop, but not those that only lead to a trap.
fn exits(function: &Function, nest: &LoopNest, id: LoopId) -> Vec<(BlockId, BlockId)> {
    let only_traps = |block: BlockId| {
        function[block].instructions.is_empty()
            && matches!(function[block].terminator, Terminator::Trap(_))
    };
    let edges = |&from| nest.cfg.successors(from).iter().map(move |&to| (from, to));
    let all = nest.loops.blocks(id).iter().flat_map(edges);
    all.filter(|&(_, to)| !nest.loops.contains(id, to) && !only_traps(to)).collect()
}

/// The variables that the loop stores to, and touches in no other way than by name.
fn private_variables(
    function: &Function,
    nest: &LoopNest,
    id: LoopId,
    aliases: &Aliases,
) -> Vec<Variable> {
    let mut accesses: Vec<(Option<Variable>, Access)> = Vec::new();
    let mut stored = Vec::new();
    for instruction in nest.loops.blocks(id).iter().flat_map(|&block| &function[block].instructions)
    {
        let operation = &instruction.operation;
        let variable =
            variable_of(function, operation).filter(|named| !nest.is_assigned_in(id, named.0));
        let written = aliases.written(function, operation);
        for access in aliases.read(function, operation).into_iter().chain(written) {
            if !accesses.contains(&(variable, access)) {
                accesses.push((variable, access));
            }
        }
        stored.extend(variable.zip(written).filter(|store| !stored.contains(store)));
        if accesses.len() > MOST_ACCESSES {
            return Vec::new();
        }
    }
    stored.retain(|(variable, own)| {
        accesses.iter().all(|(name, other)| *name == Some(*variable) || !other.may_overlap(own))
    });
    stored.into_iter().map(|(variable, _)| variable).collect()
}

/// Whether the variable is sure to be accessed shortly before the loop, so that its address is good.
fn is_accessed_before(
    function: &Function,
    nest: &LoopNest,
    id: LoopId,
    variable: Variable,
) -> bool {
    let above =
        std::iter::successors(Some(nest.preheader(id)), |&block| nest.dominators.parent(block));
    let earlier =
        above.take(BLOCKS_BEFORE).flat_map(|block| function[block].instructions.iter().rev());
    earlier
        .take(INSTRUCTIONS_BEFORE)
        .any(|instruction| variable_of(function, &instruction.operation) == Some(variable))
}

fn promote(
    function: &mut Function,
    nest: &LoopNest,
    id: LoopId,
    variable: Variable,
    home: Register,
) {
    for &block in nest.loops.blocks(id) {
        for position in 0..function[block].instructions.len() {
            let operation = &function[block].instructions[position].operation;
            let copy = match *operation {
                _ if variable_of(function, operation) != Some(variable) => continue,
                Operation::Load { to, .. } => Operation::Copy { to, value: home.into() },
                Operation::Store { value, .. } => Operation::Copy { to: home, value },
                _ => continue,
            };
            function[block].instructions[position].operation = copy;
        }
    }
    let preheader = &mut function[nest.preheader(id)];
    let operation = Operation::Load { to: home, address: variable.0, offset: variable.1 };
    preheader.instructions.push(Instruction { operation, origin: preheader.terminator_origin });
}
