//! Tail recursion: a function that ends by calling itself jumps back to its start.
//!
//! So does one that ends in `x + f(...)` or `x * f(...)` on integers. These operators are
//! associative, so an accumulator can collect the `x`s on the way down, and every return
//! applies it. The loop counts the frames that it saves and stops with a stack overflow
//! when they could not have fitted, so an endless recursion ends as it did.

use framework_ir::{
    BinaryOp, Block, BlockId, Condition, FaultKind, Function, FunctionId, Instruction, Module,
    Operand, Operation, Terminator, Type,
};
use framework_runtime::limits::STACK_BYTES;
use framework_solutions::opt::call_graph::called_function;
use framework_solutions::opt::edit;

use super::lineage::Lineage;

/// About as deep as any engine's smallest frames go.
const DEEPEST: i32 = (STACK_BYTES / 32) as i32;

pub fn run(module: &mut Module) {
    for (index, function) in module.functions.iter_mut().enumerate() {
        // Each level of the recursion needs slots of its own.
        if function.slots.is_empty() {
            turn_into_loop(function, FunctionId::new(index));
        }
    }
}

/// A call after which its block only returns.
struct TailCall {
    block: BlockId,
    position: usize,
    /// What is first done with its result.
    pending: Option<(BinaryOp, Operand)>,
}

fn tail_call(function: &Function, id: FunctionId, block: BlockId) -> Option<TailCall> {
    let Terminator::Return(result) = function[block].terminator else { return None };
    let instructions = &function[block].instructions;
    let position =
        instructions.iter().rposition(|last| called_function(&last.operation) == Some(id))?;
    let given = instructions[position].operation.destination().map(Operand::from);
    let pending = match instructions[position + 1..] {
        [] if result == given => None,
        [Instruction { operation: Operation::Binary { to, op, left, right }, .. }]
            if matches!(op, BinaryOp::Add | BinaryOp::Mul)
                && function.type_of(to) != Type::F64
                && result == Some(to.into())
                && (given == Some(left)) != (given == Some(right)) =>
        {
            Some((op, if given == Some(left) { right } else { left }))
        }
        _ => return None,
    };
    Some(TailCall { block, position, pending })
}

fn turn_into_loop(function: &mut Function, id: FunctionId) {
    let mut calls: Vec<_> =
        function.block_ids().filter_map(|b| tail_call(function, id, b)).collect();
    let op = calls.iter().find_map(|call| call.pending).map(|(op, _)| op);
    calls.retain(|call| call.pending.is_none_or(|(other, _)| Some(other) == op));
    // Where other calls remain, an accumulator costs as much as the saved calls did.
    let own_calls =
        edit::operations(function).filter(|&call| called_function(call) == Some(id)).count();
    if calls.is_empty() || (op.is_some() && own_calls > calls.len()) {
        return;
    }
    let origin = function.origin;
    let at_start = |operation| Instruction { operation, origin };
    let room = function.add_register(Type::I32);
    let accumulator = op.zip(function.result).map(|(op, ty)| (op, function.add_register(ty)));
    let accumulate = |right| {
        accumulator.map(|(op, to)| at_start(Operation::Binary { to, op, left: to.into(), right }))
    };
    let start = BlockId::new(function.blocks.len());
    for call in calls {
        let old = function[call.block].instructions.split_off(call.position);
        let mut new = Vec::from_iter(call.pending.and_then(|(_, value)| accumulate(value)));
        // The arguments may be the parameters, in another order.
        let mut arguments = Vec::new();
        old[0].operation.for_each_operand(|&value| {
            let to = function.add_register(function.type_of(value));
            new.push(at_start(Operation::Copy { to, value }));
            arguments.push(to.into());
        });
        let pairs = function.parameters.iter().zip(arguments);
        new.extend(pairs.map(|(&to, value)| at_start(Operation::Copy { to, value })));
        let (left, fault) = (room.into(), FaultKind::StackOverflow);
        new.extend(
            [
                Operation::Binary { to: room, op: BinaryOp::Add, left, right: Operand::i32(-1) },
                Operation::Check {
                    condition: Condition::NotEqual,
                    left,
                    right: Operand::i32(0),
                    fault,
                },
            ]
            .map(at_start),
        );
        function[call.block].instructions.extend(new);
        function[call.block].terminator = Terminator::Jump(start);
    }
    for block in &mut function.blocks {
        if let (Terminator::Return(Some(result)), Some((_, total))) =
            (block.terminator, accumulator)
        {
            block.instructions.extend(accumulate(result));
            block.terminator = Terminator::Return(Some(total.into()));
        }
    }

    let mut entry = Block::new(Terminator::Jump(start));
    entry.instructions.push(at_start(Operation::Copy { to: room, value: Operand::i32(DEEPEST) }));
    entry.instructions.extend(accumulator.map(|(op, to)| {
        let value = Operand::Constant(function.type_of(to), i64::from(op == BinaryOp::Mul));
        at_start(Operation::Copy { to, value })
    }));
    let mut lineage = Lineage::new(function);
    let old_entry = std::mem::replace(&mut function[BlockId::ENTRY], entry);
    lineage.record(function.add_block(old_entry), BlockId::ENTRY);
    lineage.restore_ssa(function);
    edit::compact_registers(function);
}
