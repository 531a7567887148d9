//! The optimiser: passes that each turn a module into a faster one that behaves the same.
//!
//! The first pass puts every function into static single assignment (SSA) form, where each
//! register is assigned once, and the last takes it out again. Between them, every pass
//! takes and gives SSA form with no unreachable block, so they can be run in any order.
//!
//! To behave the same is to print the same and to end the same. So checks, calls and
//! divisions that can fail keep their order, and no loop is removed.
//!
//! Each file names its source. Three textbooks are named by their authors alone:
//!
//! - Appel, *Modern Compiler Implementation*.
//! - Cooper and Torczon, *Engineering a Compiler*, second edition.
//! - Muchnick, *Advanced Compiler Design and Implementation*.

pub mod algebra;
pub mod call_graph;
pub mod constants;
pub mod dead_code;
pub mod edit;
pub mod expression;
pub mod frontiers;
pub mod hoist;
pub mod inline;
pub mod leave_ssa;
pub mod loop_nest;
pub mod promote_slots;
pub mod scoped_table;
pub mod simplify_cfg;
pub mod ssa;
pub mod value_numbering;

use framework_ir::{Function, Module, verify};

use self::Scope::{EachFunction, WholeModule};

/// The pipeline, in order. Inlining makes new work for the passes before it, so they come twice.
pub const PASSES: &[(&str, Scope)] = &[
    ("ssa", EachFunction(ssa::construct)),
    ("promote-slots", EachFunction(promote_slots::run)),
    ("constants", EachFunction(constants::run)),
    ("algebra", EachFunction(algebra::run)),
    ("dead-code", EachFunction(dead_code::run)),
    ("simplify-cfg", EachFunction(simplify_cfg::run)),
    ("inline", WholeModule(inline::run)),
    ("promote-slots", EachFunction(promote_slots::run)),
    ("constants", EachFunction(constants::run)),
    ("algebra", EachFunction(algebra::run)),
    ("value-numbering", EachFunction(value_numbering::run)),
    ("hoist", EachFunction(hoist::run)),
    ("dead-code", EachFunction(dead_code::run)),
    ("simplify-cfg", EachFunction(simplify_cfg::run)),
    ("leave-ssa", EachFunction(leave_ssa::run)),
];

/// Set this to find the pass that goes wrong. The module is then printed and verified after each.
const TRACE: bool = false;

/// Runs all of [`PASSES`] on a verified module. The result has no phis.
pub fn optimise(module: &mut Module) {
    for (name, pass) in PASSES {
        pass.run(module);
        if TRACE {
            eprintln!("==== after {name}\n{module}");
            verify(module).unwrap_or_else(|error| panic!("after {name}: {error}"));
        }
    }
}

/// A pass, and how much of the program it looks at in one go.
#[derive(Clone, Copy, Debug)]
pub enum Scope {
    /// It changes one function, and knows nothing of the others.
    EachFunction(fn(&mut Function)),
    /// It sees all functions at once.
    WholeModule(fn(&mut Module)),
}

impl Scope {
    /// Runs the pass on all of `module`.
    pub fn run(self, module: &mut Module) {
        match self {
            EachFunction(pass) => module.functions.iter_mut().for_each(pass),
            WholeModule(pass) => pass(module),
        }
    }
}
