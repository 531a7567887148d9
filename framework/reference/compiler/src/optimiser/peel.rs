//! Loop peeling: the first iteration of a small inner loop is copied to before it.
//!
//! An invariant check cannot simply be hoisted, since an earlier instruction of the first
//! round might print or fail. But once a copy of the first iteration dominates the loop, value
//! numbering finds the loop's invariant checks and loads done already. A variable whose
//! type tag settles in the first iteration likewise becomes constant in the others.

use framework_ir::cfg::LoopId;
use framework_ir::{Function, Module, Operation, Type};
use framework_solutions::opt::edit;
use framework_solutions::opt::hoist::has_invariant_operands;
use framework_solutions::opt::loop_nest::LoopNest;

use super::alias::Aliases;
use super::lineage::Lineage;
use super::loops::{for_each_nest, is_in_every_iteration};

const LARGEST_LOOP: usize = 120;

pub fn run(module: &mut Module) {
    for_each_nest(module, |function, nest, aliases| {
        let mut chosen: Vec<LoopId> = nest.loops.ids().collect();
        chosen.retain(|&id| nest.loops.is_innermost(id) && pays(function, &nest, id, aliases));
        if chosen.is_empty() {
            return;
        }
        let mut lineage = Lineage::new(function);
        for id in chosen {
            lineage.duplicate(function, nest.loops.blocks(id), [nest.preheader(id)]);
        }
        lineage.restore_ssa(function);
    });
}

fn pays(function: &Function, nest: &LoopNest, id: LoopId, aliases: &Aliases) -> bool {
    let blocks = nest.loops.blocks(id);
    let size: usize = blocks.iter().map(|&block| function[block].instructions.len() + 1).sum();
    if size > LARGEST_LOOP {
        return false;
    }
    let writes = aliases.written_in(function, blocks);
    let is_repeated = |operation: &Operation| {
        has_invariant_operands(nest, id, operation)
            && match operation {
                Operation::Load { .. } => {
                    !aliases.read(function, operation).is_some_and(|read| writes.may_overlap(&read))
                }
                Operation::Call { .. } => false,
                _ => edit::is_observable(operation, &function.registers),
            }
    };
    let has_settling_tag = edit::phis(&function[blocks[0]]).any(|(to, incoming)| {
        let mut later = incoming.iter().filter(|&&(from, _)| from != nest.preheader(id));
        function.type_of(to) == Type::I8 && later.all(|(_, value)| value.register().is_none())
    });
    has_settling_tag
        || (blocks.iter().filter(|&&block| is_in_every_iteration(nest, id, block)))
            .flat_map(|&block| &function[block].instructions)
            .any(|instruction| is_repeated(&instruction.operation))
}
