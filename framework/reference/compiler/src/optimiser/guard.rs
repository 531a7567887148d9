//! The one guard against functions that are too large to optimise.
//!
//! The passes take time in proportion to a function's size in SSA form, times the depth of
//! its nesting. Both can be out of all proportion to the source: ten thousand nested statements
//! with a variable each need fifty million phis. So both are measured before any pass runs.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{BlockId, Function, Operand, Operation};
use framework_solutions::opt::frontiers::Frontiers;
use framework_solutions::opt::{edit, ssa};
use framework_syntax::Diagnostic;
use rustc_hash::FxHashMap;

framework_syntax::codes! {
    /// Warning: a function is too large or too deeply nested for `-O1` to optimise it.
    NOT_OPTIMISED = "not-optimised";
}

/// The most instructions, terminators and operands of phis that a function may have.
const LARGEST_FUNCTION: usize = 500_000;

/// The most loops and branches that may enclose a block. Each case of a switch counts as one.
const DEEPEST_NESTING: usize = 1_000;

/// The warning for a function that the passes must leave alone, if it is one.
pub fn check(function: &Function) -> Option<Diagnostic> {
    let message = format!("`{}` is not optimised, because {}", function.name, excess(function)?);
    let hint = "split it into smaller functions; until then, the passes that look at the whole \
                program are skipped too";
    Some(Diagnostic::warning(NOT_OPTIMISED, function.origin.span, message).hint(hint))
}

fn excess(function: &Function) -> Option<String> {
    let too_large =
        || Some(format!("it has more than {LARGEST_FUNCTION} instructions in SSA form"));
    let too_deep = || Some(format!("it is nested more than {DEEPEST_NESTING} levels deep"));
    let (mut size, most_edges) = (edit::size(function), 2 * function.blocks.len());
    // Most functions would pass even if every instruction needed a phi operand on every edge.
    if most_edges <= DEEPEST_NESTING && size * (1 + most_edges) <= LARGEST_FUNCTION {
        return None;
    }
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    // Loops come first, since the frontiers of a deep nest of them can be very large.
    let loops = Loops::new(&cfg, &dominators);
    if function.block_ids().any(|block| loops.depth(block) as usize > DEEPEST_NESTING) {
        return too_deep();
    }
    let frontiers = Frontiers::new(&cfg, &dominators);
    let ways_in = |join: BlockId| cfg.predecessors(join).len();
    let depth =
        |block| frontiers.iterated(&[block]).into_iter().map(|join| ways_in(join) - 1).sum();
    if function.block_ids().map(depth).any(|depth: usize| depth > DEEPEST_NESTING) {
        return too_deep();
    }
    let mut variables = assigning_blocks(function);
    while size <= LARGEST_FUNCTION {
        size += frontiers.iterated(&variables.next()?).into_iter().map(ways_in).sum::<usize>();
    }
    too_large()
}

/// The blocks that assign each variable. A field of a slot or a global may become one.
fn assigning_blocks(function: &Function) -> impl Iterator<Item = Vec<BlockId>> {
    let mut fields: FxHashMap<(Operand, i32), Vec<BlockId>> = FxHashMap::default();
    for block in function.block_ids() {
        for instruction in &function[block].instructions {
            if let Operation::Store { address, offset, .. } = instruction.operation
                && address.register().is_none()
            {
                fields.entry((address, offset)).or_default().push(block);
            }
        }
    }
    ssa::global_names(function).into_iter().map(|(_, blocks)| blocks).chain(fields.into_values())
}
