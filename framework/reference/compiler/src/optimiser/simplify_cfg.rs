//! Simplification of the control-flow graph: the model answer's steps, and two more that
//! remove blocks which only trap or only return.

use framework_ir::{Condition, Function, Instruction, Operand, Operation, Terminator};
use framework_solutions::opt::{edit, simplify_cfg};

use super::arms::arms_by_source;

pub fn run(function: &mut Function) {
    function.blocks.iter_mut().for_each(simplify_cfg::fold_checks);
    function.blocks.iter_mut().for_each(simplify_cfg::fold_branch);
    simplify_cfg::skip_empty_blocks(function);
    turn_traps_into_checks(function);
    edit::remove_unreachable_blocks(function);
    return_early(function);
    simplify_cfg::join_chains(function);
}

/// A branch to a block that only traps is a check, which does not end its block.
fn turn_traps_into_checks(function: &mut Function) {
    for id in function.block_ids() {
        let Terminator::Branch { condition: left, if_true, if_false } = function[id].terminator
        else {
            continue;
        };
        let ways =
            [(if_false, if_true, Condition::NotEqual), (if_true, if_false, Condition::Equal)];
        for (failure, success, condition) in ways {
            if let Terminator::Trap(fault) = function[failure].terminator
                && function[failure].instructions.is_empty()
            {
                let right = Operand::boolean(false);
                let operation = Operation::Check { condition, left, right, fault };
                let origin = function[failure].terminator_origin;
                function[id].instructions.push(Instruction { operation, origin });
                function[id].terminator = Terminator::Jump(success);
                break;
            }
        }
    }
}

/// A jump to a block that only returns is a return.
fn return_early(function: &mut Function) {
    let arms = arms_by_source(function);
    let mut changed = false;
    for id in function.block_ids() {
        let Terminator::Jump(target) = function[id].terminator else { continue };
        let Terminator::Return(result) = function[target].terminator else { continue };
        let last = function[target].instructions.last();
        if last.is_none_or(|last| matches!(last.operation, Operation::Phi { .. })) {
            let arm = arms.of(id.index()).iter().find(|arm| Some(arm.to.into()) == result);
            function[id].terminator = Terminator::Return(arm.map(|arm| arm.value).or(result));
            changed = true;
        }
    }
    if changed {
        edit::remove_unreachable_blocks(function);
    }
}
