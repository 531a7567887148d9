//! Proves that two operands hold the same value at a point, because of copies.
//!
//! The claim is carried backwards along every path. A copy into one of the two
//! replaces it by the copy's source, and any other assignment to one refutes the
//! claim. It holds once both are the same operand. A claim that comes round a
//! loop unchanged holds by induction on the number of rounds.

use std::collections::HashSet;

use framework_ir::cfg::Cfg;
use framework_ir::{BlockId, Function, Operand, Operation};

/// Answers questions about one function, until the first that fails.
pub struct Prover<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    /// The claims about the starts of blocks that are proven or being proven.
    assumed: HashSet<(BlockId, [Operand; 2])>,
}

impl<'a> Prover<'a> {
    pub fn new(function: &'a Function, cfg: &'a Cfg) -> Prover<'a> {
        Prover { function, cfg, assumed: HashSet::new() }
    }

    /// Whether the two are always equal after the first `done` instructions of `block`.
    pub fn are_equal(&mut self, pair: [Operand; 2], block: BlockId, done: usize) -> bool {
        let mut claims = vec![(pair, block, done)];
        'claims: while let Some((mut pair, block, done)) = claims.pop() {
            for instruction in self.function[block].instructions[..done].iter().rev() {
                let assigned = instruction.operation.destination().map(Operand::from);
                let Some(side) = pair.iter_mut().find(|side| Some(**side) == assigned) else {
                    continue;
                };
                let Operation::Copy { value, .. } = instruction.operation else { return false };
                *side = value;
                if pair[0] == pair[1] {
                    continue 'claims;
                }
            }
            if block == BlockId::ENTRY {
                return false;
            }
            if self.assumed.insert((block, pair)) {
                let before = self
                    .cfg
                    .predecessors(block)
                    .iter()
                    .filter(|&&from| self.cfg.is_reachable(from));
                claims.extend(
                    before.map(|&from| (pair, from, self.function[from].instructions.len())),
                );
            }
        }
        true
    }
}
