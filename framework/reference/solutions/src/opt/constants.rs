//! Sparse conditional constant propagation: finds the registers that are constant on every
//! path that can run, and the branches that can go only one way.
//!
//! It starts from the hope that no edge is executable and no register has a value, and gives
//! up only what it must. A phi meets only the operands of executable edges. So it finds
//! constants that hold round a loop, such as a flag that only a dead branch would set.
//! A register's value is lowered at most twice, so the work comes to an end.
//!
//! Source: Wegman and Zadeck, "Constant Propagation with Conditional Branches" (1991).

use framework_ir::cfg::Groups;
use framework_ir::{BlockId, Function, Operand, Operation, Register, Terminator};

use super::expression::Expression;
use super::{edit, simplify_cfg};

/// Puts constants in the place of the registers that hold them, and removes what cannot run.
pub fn run(function: &mut Function) {
    let values = Propagation::new(function).solve(&uses(function));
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
        simplify_cfg::fold_branch(block);
    }
    edit::remove_unreachable_blocks(function);
}

/// The lattice: what is known of a register. A value only ever moves down this list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// No assignment of it has been seen to run.
    Top,
    /// It is always this operand, which is not a register.
    Constant(Operand),
    /// It may vary.
    Bottom,
}

impl Value {
    /// What is known of an operand, given the `values` of all registers.
    fn of(operand: Operand, values: &[Value]) -> Value {
        operand.register().map_or(Value::Constant(operand), |register| values[register.index()])
    }

    /// What is known of something that may be either.
    pub fn meet(self, other: Value) -> Value {
        // hole: Give the highest value that is no higher than either.
        match (self, other) {
            (Value::Top, only) | (only, Value::Top) => only,
            _ if self == other => self,
            _ => Value::Bottom,
        }
        // end hole
    }
}

/// A place where a register is read.
#[derive(Clone, Copy)]
enum Use {
    /// The instruction at this position of a block.
    Instruction(BlockId, u32),
    Terminator(BlockId),
}

/// The SSA edges: the uses of each register, by the register's index.
fn uses(function: &Function) -> Groups<Use> {
    let mut uses = Vec::new();
    for block in function.block_ids() {
        for (position, instruction) in (0..).zip(&function[block].instructions) {
            instruction.operation.for_each_operand(|operand| {
                let place = Use::Instruction(block, position);
                uses.extend(operand.register().map(|read| (read.index(), place)));
            });
        }
        if let Some(Operand::Register(read)) = function[block].terminator.operand() {
            uses.push((read.index(), Use::Terminator(block)));
        }
    }
    Groups::new(function.registers.len(), uses.iter().copied())
}

/// The state of the algorithm.
struct Propagation<'a> {
    function: &'a Function,
    /// The value of each register.
    values: Vec<Value>,
    /// For each block, the successors to which its edges are executable.
    executable: Vec<Vec<BlockId>>,
    /// For each block, whether it has been visited.
    is_reached: Vec<bool>,
    /// The edges that have been found to be executable, and are still to be followed.
    flow_work_list: Vec<(BlockId, BlockId)>,
    /// The registers whose values were lowered, and whose uses are still to be visited again.
    ssa_work_list: Vec<Register>,
}

impl Propagation<'_> {
    /// The parameters may be anything, and nothing else is known yet.
    fn new(function: &Function) -> Propagation<'_> {
        let mut values = vec![Value::Top; function.registers.len()];
        function.parameters.iter().for_each(|parameter| values[parameter.index()] = Value::Bottom);
        Propagation {
            function,
            values,
            executable: vec![Vec::new(); function.blocks.len()],
            is_reached: vec![false; function.blocks.len()],
            flow_work_list: Vec::new(),
            ssa_work_list: Vec::new(),
        }
    }

    /// Gives the final value of each register.
    fn solve(mut self, uses: &Groups<Use>) -> Vec<Value> {
        // hole: Visit the entry block, and then work until both lists are empty. An edge
        // hole: that is new becomes executable, and its target is visited. A register has
        // hole: its uses visited again, but only those in blocks that have been reached.
        self.visit_block(BlockId::ENTRY);
        loop {
            if let Some((from, to)) = self.flow_work_list.pop() {
                if !self.executable[from.index()].contains(&to) {
                    self.executable[from.index()].push(to);
                    self.visit_block(to);
                }
            } else if let Some(register) = self.ssa_work_list.pop() {
                for &place in uses.of(register.index()) {
                    match place {
                        Use::Instruction(block, position) if self.is_reached[block.index()] => {
                            let instruction = &self.function[block].instructions[position as usize];
                            self.visit_operation(block, &instruction.operation);
                        }
                        Use::Terminator(block) if self.is_reached[block.index()] => {
                            self.visit_terminator(block);
                        }
                        _ => {}
                    }
                }
            } else {
                return self.values;
            }
        }
        // end hole
    }

    /// Visits a block that a new executable edge leads to.
    fn visit_block(&mut self, block: BlockId) {
        // hole: Visit the whole block if it is reached for the first time. Otherwise visit
        // hole: only its phis, which have one more operand to meet.
        let is_first_visit = !self.is_reached[block.index()];
        self.is_reached[block.index()] = true;
        for instruction in &self.function[block].instructions {
            if !is_first_visit && !matches!(instruction.operation, Operation::Phi { .. }) {
                break;
            }
            self.visit_operation(block, &instruction.operation);
        }
        if is_first_visit {
            self.visit_terminator(block);
        }
        // end hole
    }

    /// Works out the value that an operation of `block` assigns, and notes if it was lowered.
    fn visit_operation(&mut self, block: BlockId, operation: &Operation) {
        let Some(to) = operation.destination() else { return };
        if self.values[to.index()] == Value::Bottom {
            return;
        }
        let value = match (operation, Expression::of(operation, &self.function.registers)) {
            (Operation::Phi { incoming, .. }, _) => self.value_of_phi(block, incoming),
            (_, Some((_, expression))) => self.value_of_expression(expression),
            // A load or a call can give anything.
            (_, None) => Value::Bottom,
        };
        if value != self.values[to.index()] {
            self.values[to.index()] = value;
            self.ssa_work_list.push(to);
        }
    }

    fn value_of_phi(&self, block: BlockId, incoming: &[(BlockId, Operand)]) -> Value {
        // hole: Meet the values of the operands whose edges are executable.
        incoming
            .iter()
            .filter(|(from, _)| self.executable[from.index()].contains(&block))
            .map(|&(_, operand)| Value::of(operand, &self.values))
            .fold(Value::Top, Value::meet)
        // end hole
    }

    fn value_of_expression(&self, expression: Expression) -> Value {
        // hole: Evaluate the expression. Put in the constants with `Expression::map`, and
        // hole: compute with `Expression::fold`. What does not fold may vary. While an
        // hole: operand is still at the top, so is the result.
        let mut has_top_operand = false;
        let known = expression.map(|operand| match Value::of(operand, &self.values) {
            Value::Constant(constant) => constant,
            value => {
                has_top_operand |= value == Value::Top;
                operand
            }
        });
        if has_top_operand {
            Value::Top
        } else {
            known.fold().map_or(Value::Bottom, Value::Constant)
        }
        // end hole
    }

    fn visit_terminator(&mut self, block: BlockId) {
        // hole: Put the edges that the terminator can take on the flow work list. A branch
        // hole: on a constant takes one edge, and any byte but 0 counts as true.
        let mut take = |target| self.flow_work_list.push((block, target));
        match self.function[block].terminator {
            Terminator::Jump(target) => take(target),
            Terminator::Branch { condition, if_true, if_false } => {
                match Value::of(condition, &self.values) {
                    Value::Top => {}
                    Value::Constant(truth) if truth == Operand::boolean(false) => take(if_false),
                    Value::Constant(_) => take(if_true),
                    Value::Bottom => {
                        take(if_true);
                        take(if_false);
                    }
                }
            }
            Terminator::Return(_) | Terminator::Trap(_) => {}
        }
        // end hole
    }
}
