//! Loop-invariant code motion: what gives the same in every iteration is done before the loop.
//!
//! A computation is invariant if all its operands come from outside the loop. Once it has
//! moved to the preheader, those that use it may be invariant too. There it runs even if the
//! loop would not have reached it, which is harmless only if it cannot fail. Inner loops come
//! first, so a computation can move out of several loops, one after the other.
//!
//! Source: Appel, chapter 18. In SSA form, the conditions on other assignments always hold.

use framework_ir::cfg::LoopId;
use framework_ir::{BlockId, Function, Operation};

use super::edit;
use super::expression::Expression;
use super::loop_nest::LoopNest;

/// Moves invariant computations out of every loop.
pub fn run(function: &mut Function) {
    let Some(mut nest) = LoopNest::new(function) else { return };
    for id in nest.inside_out() {
        move_to_preheader(function, &mut nest, id, |function, nest, _, operation| {
            is_harmless(function, operation) && has_invariant_operands(nest, id, operation)
        });
    }
}

/// Whether an operation computes its result from its operands alone, and cannot fail.
pub fn is_harmless(function: &Function, operation: &Operation) -> bool {
    // hole: Accept an operation that is an `Expression`, unless it can be observed.
    Expression::of(operation, &function.registers).is_some()
        && !edit::is_observable(operation, &function.registers)
    // end hole
}

/// Whether each operand of an operation is the same in every iteration of the loop `id`.
pub fn has_invariant_operands(nest: &LoopNest, id: LoopId, operation: &Operation) -> bool {
    // hole: Say whether every register that the operation reads is assigned outside the loop.
    let mut are_invariant = true;
    operation.for_each_operand(|&operand| are_invariant &= !nest.is_assigned_in(id, operand));
    are_invariant
    // end hole
}

/// Asks `moves` about each instruction of the loop's own blocks, in order, and moves it to the
/// preheader if it says so. `moves` is told the instruction's block.
pub fn move_to_preheader(
    function: &mut Function,
    nest: &mut LoopNest,
    id: LoopId,
    mut moves: impl FnMut(&Function, &LoopNest, BlockId, &Operation) -> bool,
) {
    // hole: Go through `nest.own_blocks`, and move each chosen instruction to the end of the
    // hole: preheader. Note its new block in `nest.defining_blocks` at once, so that the
    // hole: instructions that use it can follow.
    let preheader = nest.preheader(id);
    for block in nest.own_blocks(id) {
        for instruction in std::mem::take(&mut function[block].instructions) {
            let is_chosen = moves(function, nest, block, &instruction.operation);
            let place = if is_chosen { preheader } else { block };
            if let Some(to) = instruction.operation.destination() {
                nest.defining_blocks[to.index()] = place;
            }
            function[place].instructions.push(instruction);
        }
    }
    // end hole
}
