//! Sparse conditional constant propagation (Wegman and Zadeck).
//!
//! It starts from the hope that no block runs and no register has a value, and gives
//! up only what it must. An edge counts once its branch can take it, and a phi meets
//! only the arms of edges that count. So it finds constants that hold round a loop, such
//! as the type tag of a variable that is always an integer. A register changes at most
//! twice, so the work is linear.

use framework_ir::cfg::Groups;
use framework_ir::{BlockId, Function, Operand, Operation, Register, Terminator};

use super::edit::{self, Arm};
use super::expression::Expression;

pub fn run(function: &mut Function) {
    let values = analyse(function);
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            let to = instruction.operation.destination();
            !to.is_some_and(|to| matches!(values[to.index()], Value::Constant(_)))
        });
        edit::for_each_operand_mut(block, |operand| {
            if let Value::Constant(constant) = Value::of(*operand, &values) {
                *operand = constant;
            }
        });
        super::simplify_cfg::settle_branch(block);
    }
    edit::remove_unreachable_blocks(function);
}

/// What is known of a register. It only ever moves down this list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// No assignment of it has been seen to run.
    Unassigned,
    /// Every one that has gives this, which is not a register.
    Constant(Operand),
    Varying,
}

impl Value {
    fn of(operand: Operand, values: &[Value]) -> Value {
        operand.register().map_or(Value::Constant(operand), |register| values[register.index()])
    }

    /// What is known of something that may be either.
    pub fn meet(self, other: Value) -> Value {
        // hole: Give the highest value that is no higher than either.
        match (self, other) {
            (Value::Unassigned, only) | (only, Value::Unassigned) => only,
            _ if self == other => self,
            _ => Value::Varying,
        }
        // end hole
    }
}

/// The value of each register.
fn analyse(function: &Function) -> Vec<Value> {
    // hole: Start with the parameters varying and only the entry block running. Evaluate
    // hole: what runs, until nothing changes: `Expression::fold` computes, loads and calls
    // hole: vary, a phi meets the arms of the edges that can be taken, and a branch on a
    // hole: constant takes one edge. With a work list, revisit only a changed register's uses.
    let arms = edit::arms_by_source(function);
    let uses = uses(function, &arms);
    let mut solver = Solver {
        function,
        arms: &arms,
        values: vec![Value::Unassigned; function.registers.len()],
        runs: vec![false; function.blocks.len()],
        new_blocks: Vec::new(),
        changed: Vec::new(),
    };
    function.parameters.iter().for_each(|&parameter| solver.lower(parameter, Value::Varying));
    solver.reach(BlockId::ENTRY);
    loop {
        if let Some(register) = solver.changed.pop() {
            uses.of(register.index()).iter().for_each(|&(block, at)| solver.visit(block, at));
        } else if let Some(block) = solver.new_blocks.pop() {
            for position in 0..=function[block].instructions.len() {
                solver.visit(block, position as u32);
            }
        } else {
            return solver.values;
        }
    }
    // end hole
}
// solution

/// Each register's uses, as a block and a position in it. After the instructions comes
/// the terminator, and after that the arms of the phis that the block leads to.
fn uses(function: &Function, arms: &Groups<Arm>) -> Groups<(BlockId, u32)> {
    let mut uses = Vec::new();
    for id in function.block_ids() {
        let mut note = |operand: Operand, position: usize| {
            uses.extend(operand.register().map(|read| (read.index(), (id, position as u32))));
        };
        let block = &function[id];
        let (phis, end) = (edit::phis(block).count(), block.instructions.len());
        for (position, instruction) in block.instructions.iter().enumerate().skip(phis) {
            instruction.operation.for_each_operand(|&operand| note(operand, position));
        }
        block.terminator.operand().into_iter().for_each(|operand| note(operand, end));
        for (number, arm) in arms.of(id.index()).iter().enumerate() {
            note(arm.value, end + 1 + number);
        }
    }
    Groups::new(function.registers.len(), uses.iter().copied())
}

struct Solver<'a> {
    function: &'a Function,
    arms: &'a Groups<Arm>,
    values: Vec<Value>,
    runs: Vec<bool>,
    new_blocks: Vec<BlockId>,
    changed: Vec<Register>,
}

impl Solver<'_> {
    fn reach(&mut self, block: BlockId) {
        if !std::mem::replace(&mut self.runs[block.index()], true) {
            self.new_blocks.push(block);
        }
    }

    fn lower(&mut self, register: Register, value: Value) {
        let old = self.values[register.index()];
        if old.meet(value) != old {
            self.values[register.index()] = old.meet(value);
            self.changed.push(register);
        }
    }

    fn visit(&mut self, id: BlockId, position: u32) {
        if !self.runs[id.index()] {
            return;
        }
        let (block, arms) = (&self.function[id], self.arms.of(id.index()));
        match (position as usize).checked_sub(block.instructions.len()) {
            None => self.evaluate(&block.instructions[position as usize].operation),
            Some(0) => {
                for target in block.terminator.successors() {
                    if self.can_go(id, target) {
                        self.reach(target);
                    }
                }
                arms.iter().for_each(|arm| self.follow(id, arm));
            }
            Some(after) => self.follow(id, &arms[after - 1]),
        }
    }

    fn can_go(&self, from: BlockId, target: BlockId) -> bool {
        let Terminator::Branch { condition, if_true, if_false } = self.function[from].terminator
        else {
            return true;
        };
        match Value::of(condition, &self.values) {
            Value::Unassigned => false,
            Value::Constant(Operand::Constant(_, 0)) => target == if_false,
            Value::Constant(_) => target == if_true,
            Value::Varying => true,
        }
    }

    fn follow(&mut self, from: BlockId, arm: &Arm) {
        if self.can_go(from, arm.target) {
            self.lower(arm.to, Value::of(arm.value, &self.values));
        }
    }

    fn evaluate(&mut self, operation: &Operation) {
        if let Some((to, expression)) = Expression::of(operation, &self.function.registers) {
            let mut waits = false;
            let known = expression.map(|operand| match Value::of(operand, &self.values) {
                Value::Constant(constant) => constant,
                value => {
                    waits |= value == Value::Unassigned;
                    operand
                }
            });
            if !waits {
                self.lower(to, known.fold().map_or(Value::Varying, Value::Constant));
            }
        } else if let Operation::Load { to, .. } | Operation::Call { to: Some(to), .. } = *operation
        {
            self.lower(to, Value::Varying);
        }
    }
}
// end solution
