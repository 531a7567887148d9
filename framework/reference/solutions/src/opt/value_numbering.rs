//! Dominator-based value numbering: what a dominator has computed or checked is not done again.
//!
//! In SSA form an operand never changes, so two equal expressions have the same value, and
//! the first can stand for the second wherever it dominates it. The number of a value is the
//! operand that first held it. A scoped table of expressions follows the walk over the
//! dominator tree. A check that has passed counts as a comparison that gave 1.
//!
//! Source: Briggs, Cooper and Simpson, "Value Numbering" (1997); also Cooper and Torczon,
//! chapter 10.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use framework_ir::cfg::{Cfg, Dominators, Visit};
use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, Type};

use super::edit::Replacements;
use super::expression::{Expression, commutes, mirrored};
use super::scoped_table::ScopedTable;

/// Removes the instructions whose values are at hand already.
pub fn run(function: &mut Function) {
    let mut numbering = Numbering::<RandomState>::new(function);
    for visit in Dominators::new(&Cfg::new(function)).walk() {
        match visit {
            Visit::Enter(block) => {
                numbering.enter_block();
                let instructions = &mut function.blocks[block.index()].instructions;
                instructions.retain_mut(|Instruction { operation, .. }| {
                    numbering.numbers.resolve_operands(operation);
                    !numbering.is_redundant(operation, &function.registers)
                });
            }
            Visit::Leave(_) => numbering.leave_block(),
        }
    }
    // This reaches the terminators, and the operands that phis get on back edges.
    numbering.numbers.apply(function);
}

/// What is known at one place of the walk. Its tables hash with `Hasher`.
pub struct Numbering<Hasher> {
    /// The value number of each register whose instruction was redundant.
    pub numbers: Replacements,
    /// The value of each expression that a dominator has computed, in its [`canonical`] form.
    pub available: ScopedTable<Expression, Operand, Hasher>,
    /// The phis of the present block, by their operands.
    phis: HashMap<Vec<(BlockId, Operand)>, Register, Hasher>,
}

impl<Hasher: BuildHasher + Default> Numbering<Hasher> {
    /// Nothing is known yet.
    pub fn new(function: &Function) -> Self {
        let numbers = Replacements::new(function);
        Numbering { numbers, available: ScopedTable::default(), phis: HashMap::default() }
    }

    /// Starts a block, in which all that its dominators computed is available.
    pub fn enter_block(&mut self) {
        self.available.enter_scope();
        self.phis = HashMap::default();
    }

    /// Forgets what a block computed, once the blocks that it dominates are done.
    pub fn leave_block(&mut self) {
        self.available.leave_scope();
    }

    /// Whether an operation, whose operands are value numbers, can be removed. If it can,
    /// its result gets a value number. If it cannot, what it computes becomes available.
    pub fn is_redundant(&mut self, operation: &Operation, types: &[Type]) -> bool {
        let (to, earlier) = match (operation, Expression::of(operation, types)) {
            (&Operation::Check { condition, left, right, .. }, _) => {
                return self.has_passed(Expression::Compare(condition, left, right));
            }
            (&Operation::Copy { to, value }, _) => (to, Some(value)),
            (Operation::Phi { to, incoming }, _) => (*to, self.look_up_phi(*to, incoming)),
            (_, Some((to, expression))) => (to, self.look_up(to, expression)),
            // Two loads, or two calls, may give different values.
            (_, None) => return false,
        };
        if let Some(value) = earlier {
            self.numbers.insert(to, value);
        }
        earlier.is_some()
    }

    /// The operand that holds the value of `expression` already. If none does, `to` will.
    fn look_up(&mut self, to: Register, expression: Expression) -> Option<Operand> {
        // hole: Look the expression up among the available ones, and enter it if it is new.
        let key = canonical(expression);
        let earlier = self.available.get(key);
        if earlier.is_none() {
            self.available.insert(key, to.into());
        }
        earlier
        // end hole
    }

    /// Whether a check of this comparison is sure to pass. After the check, it is.
    fn has_passed(&mut self, comparison: Expression) -> bool {
        // hole: Say whether the comparison is known to give 1, and note that from here on it is.
        let (key, holds) = (canonical(comparison), Operand::boolean(true));
        let is_known = self.available.get(key) == Some(holds);
        if !is_known {
            self.available.insert(key, holds);
        }
        is_known
        // end hole
    }

    /// The operand that holds the value of a phi already. If none does, `to` will.
    fn look_up_phi(&mut self, to: Register, incoming: &[(BlockId, Operand)]) -> Option<Operand> {
        // hole: Find the value of a phi that is meaningless or redundant. `only_operand` knows
        // hole: the first kind. The second has the operands of an earlier phi of its block.
        if let Some(value) = only_operand(to, incoming) {
            return Some(value);
        }
        let first = *self.phis.entry(incoming.to_vec()).or_insert(to);
        (first != to).then_some(first.into())
        // end hole
    }
}

/// The operand of a meaningless phi: one that, apart from its own result `to`, has only one.
pub fn only_operand(to: Register, incoming: &[(BlockId, Operand)]) -> Option<Operand> {
    // hole: Give the one operand that the phi has on all edges that do not bring `to` itself.
    let mut operands = incoming.iter().map(|&(_, value)| value).filter(|&value| value != to.into());
    let first = operands.next()?;
    operands.all(|other| other == first).then_some(first)
    // end hole
}

/// One spelling for `a + b` and `b + a`, and for `a < b` and `b > a`.
pub fn canonical(expression: Expression) -> Expression {
    // hole: If both operands are registers, put the lower one first where that is allowed.
    // hole: See `commutes` and `mirrored`.
    use Expression::{Binary, Compare};
    match expression {
        Binary(op, Operand::Register(a), Operand::Register(b)) if b < a && commutes(op) => {
            Binary(op, b.into(), a.into())
        }
        Compare(condition, Operand::Register(a), Operand::Register(b)) if b < a => {
            mirrored(condition).map_or(expression, |other| Compare(other, b.into(), a.into()))
        }
        _ => expression,
    }
    // end hole
}
