//! `switch`: tests that choose a block, and then a block for each case.

use framework_ir::lowering::ControlFlow;
use framework_ir::{BlockId, Condition, Operand};

use super::Lowering;
use crate::typed::{Case, Expr, Stmt};

// solution
/// Up to so many guards, trying them in turn takes no more tests than halving them.
const FEW_GUARDS: usize = 3;

// end solution
impl Lowering<'_> {
    /// Evaluates the subject once, and runs the first case that matches, or else the default.
    pub(super) fn lower_switch(&mut self, subject: &Expr, cases: &[Case], default: &Stmt) {
        // hole: Lower a `switch`. No case falls through to the next.
        let subject = self.lower_expr(subject);
        // The sort is stable, so of equal guards the first in the source stays.
        let mut cases: Vec<&Case> = cases.iter().collect();
        cases.sort_by_key(|case| case.guard);
        cases.dedup_by_key(|case| case.guard);
        let targets: Vec<_> = cases.iter().map(|case| (case.guard, self.builder.block())).collect();
        let (otherwise, after) = (self.builder.block(), self.builder.block());
        self.search(subject, &targets, otherwise);
        for (case, (_, block)) in cases.iter().zip(targets) {
            self.arm(block, after, |this| this.lower_statement(&case.body));
        }
        self.arm(otherwise, after, |this| this.lower_statement(default));
        self.builder.switch_to(after);
        // end hole
    }

    // solution
    /// A binary search: goes to the block whose guard is `subject`, among `targets` in ascending order.
    fn search(&mut self, subject: Operand, targets: &[(i32, BlockId)], otherwise: BlockId) {
        if targets.len() <= FEW_GUARDS {
            for &(guard, block) in targets {
                let next = self.builder.block();
                let matches = self.builder.compare(Condition::Equal, subject, Operand::i32(guard));
                self.builder.branch(matches, block, next);
                self.builder.switch_to(next);
            }
            return self.builder.jump(otherwise);
        }
        let (low, high) = targets.split_at(targets.len() / 2);
        let (if_low, if_high) = (self.builder.block(), self.builder.block());
        let is_low = self.builder.compare(Condition::Less, subject, Operand::i32(high[0].0));
        self.builder.branch(is_low, if_low, if_high);
        for (block, half) in [(if_low, low), (if_high, high)] {
            self.builder.switch_to(block);
            self.search(subject, half, otherwise);
        }
    }
    // end solution
}
