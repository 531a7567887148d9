//! The optimiser: passes that each turn a module into a faster one that behaves the same.
//!
//! The first pass puts every function into SSA form, where each register is assigned
//! once, and the last takes it out again. Between them, every pass takes and gives
//! SSA form with no unreachable block, so they can be run in any order.
//!
//! To behave the same is to print the same and end the same, a run-time error's kind
//! and line included. So checks, divisions and calls keep their order, and no loop
//! is removed. Memory cannot be seen after an error, so stores need not keep theirs.

mod algebra;
mod alias;
mod call_graph;
mod coalesce;
mod constants;
mod dead_code;
mod edit;
mod expression;
mod globals;
mod hoist;
mod inline;
mod layout;
mod leave_ssa;
mod liveness;
mod loop_nest;
mod points_to;
mod promote_slots;
mod simplify_cfg;
mod ssa;
mod table;
mod value_numbering;
// solution
mod arguments;
mod dead_stores;
mod division;
mod frontiers;
mod intervals;
mod known_memory;
mod loop_scalars;
mod peel;
mod ranges;
mod rotate;
mod tail_calls;
mod thread_jumps;

pub use division::prepare_for_native;
// end solution

use framework_ir::{Function, Module};

/// One step of the optimiser.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// What the command line calls it.
    pub name: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    run: Scope,
}

/// How much a pass looks at in one go.
#[derive(Clone, Copy, Debug)]
enum Scope {
    Function(fn(&mut Function)),
    Module(fn(&mut Module)),
}

/// The pipeline, in order. One pass often makes work for another, so some come several times.
pub const PASSES: &[Pass] = &[
    SSA,
    PROMOTE_SLOTS,
    CONSTANTS,
    ALGEBRA,
    DEAD_CODE,
    SIMPLIFY_CFG,
    // solution
    ARGUMENTS,
    TAIL_CALLS,
    // end solution
    INLINE,
    GLOBALS,
    PROMOTE_SLOTS,
    CONSTANTS,
    // solution
    ARGUMENTS,
    THREAD_JUMPS,
    // end solution
    SIMPLIFY_CFG,
    VALUE_NUMBERING,
    DEAD_CODE,
    // solution
    PROMOTE_SLOTS,
    THREAD_JUMPS,
    SIMPLIFY_CFG,
    // end solution
    HOIST,
    // solution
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
    // end solution
    SIMPLIFY_CFG,
    LEAVE_SSA,
];

macro_rules! passes {
    ($($constant:ident = $name:literal, $scope:ident($run:path), $summary:literal;)*) => {
        $(const $constant: Pass = Pass { name: $name, summary: $summary, run: Scope::$scope($run) };)*
    };
}

passes! {
    SSA = "ssa", Function(ssa::construct),
        "Gives each assignment its own register, with phis where paths meet.";
    PROMOTE_SLOTS = "promote-slots", Function(promote_slots::run),
        "Keeps the fields of a slot in registers, if its address goes nowhere.";
    CONSTANTS = "constants", Function(constants::run),
        "Finds the registers that are constant on every path that can run.";
    ALGEBRA = "algebra", Function(algebra::run),
        "Rewrites instructions by identities such as x + 0 = x.";
    DEAD_CODE = "dead-code", Function(dead_code::run),
        "Removes what no effect depends on.";
    SIMPLIFY_CFG = "simplify-cfg", Function(simplify_cfg::run),
        "Settles constant branches, skips empty blocks and joins chains of blocks.";
    INLINE = "inline", Module(inline::run),
        "Replaces calls of small functions by their bodies.";
    GLOBALS = "globals", Module(globals::run),
        "Turns unchanging globals into constants, and those of main alone into its slots.";
    VALUE_NUMBERING = "value-numbering", Module(value_numbering::run),
        "Reuses what has been computed, checked, loaded or stored already.";
    HOIST = "hoist", Module(hoist::run),
        "Moves what a loop does not change to before the loop.";
    LEAVE_SSA = "leave-ssa", Function(leave_ssa::run),
        "Turns phis into as few copies as it can, and orders the blocks.";
    // solution
    ARGUMENTS = "arguments", Module(arguments::run),
        "Removes parameters that are unused or the same in every call.";
    TAIL_CALLS = "tail-calls", Module(tail_calls::run),
        "Turns a function's last call of itself into a loop.";
    THREAD_JUMPS = "thread-jumps", Function(thread_jumps::run),
        "Leads a path past a branch whose outcome on that path is known.";
    PEEL = "peel", Module(peel::run),
        "Copies a loop's first round, so that the others need not repeat its checks.";
    LOOP_SCALARS = "loop-scalars", Module(loop_scalars::run),
        "Keeps a variable that lives in memory in a register while a loop runs.";
    DEAD_STORES = "dead-stores", Module(dead_stores::run),
        "Removes stores that are overwritten before anything reads them.";
    RANGES = "ranges", Function(ranges::run),
        "Removes checks and comparisons that follow from earlier ones and from how loops count.";
    ROTATE = "rotate", Function(rotate::run),
        "Moves a loop's test from its top to its bottom.";
    // end solution
}

impl Pass {
    /// The pass with this name.
    pub fn named(name: &str) -> Option<Pass> {
        PASSES.iter().copied().find(|pass| pass.name == name)
    }

    /// Runs only this pass on any verified module, after putting it into SSA form.
    /// The result may have phis, which the pass `leave-ssa` removes.
    pub fn run_alone(&self, module: &mut Module) {
        SSA.apply(module, &[]);
        self.apply(module, &[]);
        module.functions.iter_mut().for_each(edit::compact_registers);
    }

    /// Runs the pass after the `earlier` ones. A huge function gets no pass twice.
    fn apply(&self, module: &mut Module, earlier: &[Pass]) {
        let is_repeat = earlier.iter().any(|pass| pass.name == self.name);
        match self.run {
            Scope::Function(run) => {
                let functions = module.functions.iter_mut();
                functions.filter(|function| !(is_repeat && edit::is_huge(function))).for_each(run);
            }
            Scope::Module(run) => run(module),
        }
    }
}

/// Runs all of [`PASSES`] on a verified module. The result has no phis.
pub fn optimise(module: &mut Module) {
    for (position, pass) in PASSES.iter().enumerate() {
        pass.apply(module, &PASSES[..position]);
    }
}

// solution
/// The pipeline that the skeleton has, with no more in a pass than its hole asks for.
const ASSIGNED_PASSES: &[Pass] = &[
    SSA,
    PROMOTE_SLOTS,
    CONSTANTS,
    ALGEBRA,
    DEAD_CODE,
    SIMPLIFY_CFG,
    Pass { run: Scope::Module(|module| inline::run_then(module, |_, _| {})), ..INLINE },
    GLOBALS,
    PROMOTE_SLOTS,
    CONSTANTS,
    SIMPLIFY_CFG,
    Pass { run: Scope::Module(value_numbering::run_plainly), ..VALUE_NUMBERING },
    DEAD_CODE,
    HOIST,
    SIMPLIFY_CFG,
    LEAVE_SSA,
];

/// Runs only the passes that students are asked for. They are measured against this,
/// since on some programs the other passes gain more than any fair factor allows for.
pub fn optimise_as_assigned(module: &mut Module) {
    ASSIGNED_PASSES.iter().for_each(|pass| pass.apply(module, &[]));
}
// end solution

/// Like [`optimise`], and shows `observe` each pass's name and what it left.
pub fn optimise_with(module: &mut Module, mut observe: impl FnMut(&'static str, &Module)) {
    for (position, pass) in PASSES.iter().enumerate() {
        pass.apply(module, &PASSES[..position]);
        module.functions.iter_mut().for_each(edit::compact_registers);
        observe(pass.name, module);
    }
}
