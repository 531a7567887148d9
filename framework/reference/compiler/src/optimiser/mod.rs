//! The optimiser of `-O1`: the model answer's passes, and more.
//!
//! `ssa`, `promote-slots` and `constants` are the model answer's own. A file here that has the
//! name of one of its files calls that pass and adds to it. The other files are in no assignment.
//!
//! As in the model answer, every pass between the first and the last takes and gives SSA form
//! with no unreachable block, so they can be run in any order. Checks, divisions and calls keep
//! their order and their lines. Memory cannot be seen after an error, so stores need not.

mod algebra;
mod alias;
mod arguments;
mod arms;
mod call_graph;
mod coalesce;
mod dead_code;
mod dead_stores;
mod division;
mod globals;
mod guard;
mod hoist;
mod inline;
mod intervals;
mod known_memory;
mod layout;
mod leave_ssa;
mod lineage;
mod liveness;
mod loop_scalars;
mod loops;
mod peel;
mod points_to;
mod pruned_ssa;
mod ranges;
mod rotate;
mod simplify_cfg;
mod tail_calls;
mod thread_jumps;
mod value_numbering;

use framework_ir::{Function, Module, Operation};
use framework_solutions::opt::{Scope, constants, edit, promote_slots, ssa};
use framework_syntax::Diagnostic;

pub use self::division::prepare_for_native;
pub use self::guard::{ALL as CODES, NOT_OPTIMISED};

/// One step of the optimiser.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// What the command line calls it.
    pub name: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    scope: Scope,
}

/// The pipeline, in order. One pass often makes work for another, so some come several times.
pub const PASSES: &[Pass] = &[
    SSA,
    PROMOTE_SLOTS,
    CONSTANTS,
    ALGEBRA,
    DEAD_CODE,
    SIMPLIFY_CFG,
    ARGUMENTS,
    TAIL_CALLS,
    INLINE,
    GLOBALS,
    PROMOTE_SLOTS,
    CONSTANTS,
    ARGUMENTS,
    THREAD_JUMPS,
    SIMPLIFY_CFG,
    VALUE_NUMBERING,
    DEAD_CODE,
    PROMOTE_SLOTS,
    THREAD_JUMPS,
    SIMPLIFY_CFG,
    HOIST,
    PEEL,
    CONSTANTS,
    VALUE_NUMBERING,
    LOOP_SCALARS,
    DEAD_STORES,
    RANGES,
    DEAD_CODE,
    SIMPLIFY_CFG,
    ROTATE,
    HOIST,
    VALUE_NUMBERING,
    SIMPLIFY_CFG,
    DEAD_CODE,
    SIMPLIFY_CFG,
    LEAVE_SSA,
];

macro_rules! passes {
    ($($constant:ident = $name:literal, $scope:ident($run:path), $summary:literal;)*) => {
        $(const $constant: Pass = Pass { name: $name, summary: $summary, scope: Scope::$scope($run) };)*
    };
}

passes! {
    SSA = "ssa", EachFunction(ssa::construct),
        "Gives each assignment its own register, with phis where paths meet.";
    PROMOTE_SLOTS = "promote-slots", EachFunction(promote_slots::run),
        "Keeps the fields of a slot in registers, if its address goes nowhere.";
    CONSTANTS = "constants", EachFunction(constants::run),
        "Finds the registers that are constant on every path that can run.";
    ALGEBRA = "algebra", EachFunction(algebra::run),
        "Rewrites instructions by identities such as x + 0 = x.";
    DEAD_CODE = "dead-code", EachFunction(dead_code::run),
        "Removes what no effect depends on.";
    SIMPLIFY_CFG = "simplify-cfg", EachFunction(simplify_cfg::run),
        "Settles constant branches, skips empty blocks and joins chains of blocks.";
    INLINE = "inline", WholeModule(inline::run),
        "Replaces calls of small functions by their bodies.";
    GLOBALS = "globals", WholeModule(globals::run),
        "Turns unchanging globals into constants, and those of main alone into its slots.";
    VALUE_NUMBERING = "value-numbering", WholeModule(value_numbering::run),
        "Reuses what has been computed, checked, loaded or stored already.";
    HOIST = "hoist", WholeModule(hoist::run),
        "Moves what a loop does not change to before the loop.";
    LEAVE_SSA = "leave-ssa", EachFunction(leave_ssa::run),
        "Turns phis into as few copies as it can, and orders the blocks.";
    ARGUMENTS = "arguments", WholeModule(arguments::run),
        "Removes parameters that are unused or the same in every call.";
    TAIL_CALLS = "tail-calls", WholeModule(tail_calls::run),
        "Turns a function's last call of itself into a loop.";
    THREAD_JUMPS = "thread-jumps", EachFunction(thread_jumps::run),
        "Leads a path past a branch whose outcome on that path is known.";
    PEEL = "peel", WholeModule(peel::run),
        "Copies a loop's first iteration, so that the others need not repeat its checks.";
    LOOP_SCALARS = "loop-scalars", WholeModule(loop_scalars::run),
        "Keeps a variable that lives in memory in a register while a loop runs.";
    DEAD_STORES = "dead-stores", WholeModule(dead_stores::run),
        "Removes stores that are overwritten before anything reads them.";
    RANGES = "ranges", EachFunction(ranges::run),
        "Removes checks and comparisons that follow from earlier ones and from how loops count.";
    ROTATE = "rotate", EachFunction(rotate::run),
        "Moves a loop's test from its top to its bottom.";
}

impl Pass {
    /// The pass with this name.
    pub fn named(name: &str) -> Option<Pass> {
        PASSES.iter().copied().find(|pass| pass.name == name)
    }
}

/// Runs all of [`PASSES`] on a verified module. The result has no phis. Gives a warning for
/// each function that is too large to be optimised.
pub fn optimise(module: &mut Module) -> Vec<Diagnostic> {
    run(module, PASSES, |_, _| {})
}

/// Like [`optimise`], and shows `observe` each pass and what it left.
pub fn optimise_with(
    module: &mut Module,
    mut observe: impl FnMut(&Pass, &Module),
) -> Vec<Diagnostic> {
    run(module, PASSES, |pass, module| {
        module.functions.iter_mut().for_each(edit::compact_registers);
        observe(pass, module);
    })
}

/// Like [`optimise`], but runs only `passes`, each after putting the module into SSA form.
/// The result may have phis, which the pass `leave-ssa` removes.
pub fn run_only(module: &mut Module, passes: &[Pass]) -> Vec<Diagnostic> {
    let passes: Vec<Pass> = passes.iter().flat_map(|&pass| [SSA, pass]).collect();
    run(module, &passes, |_, module| module.functions.iter_mut().for_each(edit::compact_registers))
}

/// Runs the passes, but not on a function that the guard stops. A pass over the whole module
/// needs every function in SSA form, so one such function means that it is skipped.
fn run(
    module: &mut Module,
    passes: &[Pass],
    mut after_each: impl FnMut(&Pass, &mut Module),
) -> Vec<Diagnostic> {
    let warnings: Vec<Option<Diagnostic>> = module.functions.iter().map(guard::check).collect();
    let are_all_admitted = warnings.iter().all(Option::is_none);
    for pass in passes {
        match pass.scope {
            scope if are_all_admitted => scope.run(module),
            Scope::EachFunction(run) => (module.functions.iter_mut().zip(&warnings))
                .filter(|(_, warning)| warning.is_none())
                .for_each(|(function, _)| run(function)),
            Scope::WholeModule(_) => continue,
        }
        after_each(pass, module);
    }
    warnings.into_iter().flatten().collect()
}

/// Every operation of a function, to be changed.
fn operations_mut(function: &mut Function) -> impl Iterator<Item = &mut Operation> {
    let instructions = function.blocks.iter_mut().flat_map(|block| &mut block.instructions);
    instructions.map(|instruction| &mut instruction.operation)
}
