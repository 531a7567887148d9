//! Liveness: which registers may still be read at the start and at the end of each block.
//!
//! A backward data-flow problem, iterated to a fixed point:
//!
//! ```text
//! out[B] = the union of in[S], for each successor S of B
//! in[B]  = use[B] ∪ (out[B] − def[B])
//! ```
//!
//! `use[B]` has the registers that `B` reads before it assigns them, and `def[B]` those that it
//! assigns. The sets start empty and can only grow, so the iteration ends.
//!
//! Source: Aho, Lam, Sethi and Ullman, *Compilers*, second edition, section 9.2.5.

use std::collections::BTreeSet;

use framework_ir::cfg::Cfg;
use framework_ir::{Block, BlockId, Function, Operation, Register, Terminator};

/// A set of registers.
pub type Registers = BTreeSet<Register>;

/// The live registers at both ends of each reachable block.
pub struct Liveness {
    live_in: Vec<Registers>,
    live_out: Vec<Registers>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg) -> Liveness {
        let (uses, defs): (Vec<_>, Vec<_>) = function.blocks.iter().map(use_and_def).unzip();
        let mut live_in = vec![Registers::new(); function.blocks.len()];
        let mut live_out = live_in.clone();
        // hole: Apply the two equations to every reachable block until no set changes.
        // hole: It takes the fewest iterations to go through `cfg.reverse_post_order()` backwards.
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &block in cfg.reverse_post_order().iter().rev() {
                let b = block.index();
                for successor in cfg.successors(block) {
                    live_out[b].extend(&live_in[successor.index()]);
                }
                let new_in = &uses[b] | &(&live_out[b] - &defs[b]);
                has_changed |= new_in != live_in[b];
                live_in[b] = new_in;
            }
        }
        Liveness { live_in, live_out }
        // end hole
    }

    /// The registers that are live before the block's first instruction.
    pub fn live_in(&self, block: BlockId) -> &Registers {
        &self.live_in[block.index()]
    }

    /// The registers that are live after the block's terminator.
    pub fn live_out(&self, block: BlockId) -> &Registers {
        &self.live_out[block.index()]
    }
}

/// The sets `use` and `def` of a block.
fn use_and_def(block: &Block) -> (Registers, Registers) {
    // hole: Find the two sets. An instruction reads its operands before it assigns, and the
    // hole: terminator can read a register too.
    let (mut uses, mut defs) = (Registers::new(), Registers::new());
    for instruction in &block.instructions {
        let reads = read_by(&instruction.operation);
        uses.extend(reads.into_iter().filter(|register| !defs.contains(register)));
        defs.extend(instruction.operation.destination());
    }
    let last_read = read_by_terminator(block.terminator);
    uses.extend(last_read.filter(|register| !defs.contains(register)));
    (uses, defs)
    // end hole
}

/// The registers that an operation reads, each as often as it stands there.
pub fn read_by(operation: &Operation) -> Vec<Register> {
    let mut registers = Vec::new();
    operation.for_each_operand(|operand| registers.extend(operand.register()));
    registers
}

/// The register that a terminator reads.
pub fn read_by_terminator(terminator: Terminator) -> Option<Register> {
    terminator.operand()?.register()
}
