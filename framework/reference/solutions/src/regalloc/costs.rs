//! What is at stake for each register: the accesses that it would cost on the
//! stack, and the moves that the right machine register would save.
//!
//! Nothing is known of how often a block runs, so loops are taken as a guess.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{BinaryOp, Function, Operand, Operation, Register, Terminator};
use framework_x86::{ArgumentPlace, MachineRegister, argument_places};

/// How often something is thought to happen in one call of the function.
pub type Weight = f32;

/// `to = from`, which costs nothing if the two share a home.
#[derive(Clone, Copy)]
pub struct Move {
    pub to: Register,
    pub from: Register,
    pub weight: Weight,
}

/// A choice that would save a move.
#[derive(Clone, Copy)]
pub enum Wish {
    /// To be in this machine register.
    In(MachineRegister),
    /// To be where this register is.
    With(Register),
}

/// The stakes of one function.
pub struct Costs {
    /// For each register, its reads and writes.
    pub accesses: Vec<Weight>,
    /// The copies between registers.
    pub moves: Vec<Move>,
    /// What registers would like, and how much.
    pub wishes: Vec<(Register, Wish, Weight)>,
}

impl Costs {
    pub fn new(function: &Function, cfg: &Cfg) -> Costs {
        let loops = Loops::new(cfg, &Dominators::new(cfg));
        let accesses = vec![0.0; function.registers.len()];
        let mut costs = Costs { accesses, moves: Vec::new(), wishes: Vec::new() };
        // hole: Add up each register's reads and writes, counting those in loops
        // hole: (`loops.depth`) for more. Moves and wishes can wait until all else works.
        let parameters: Vec<Operand> = function.parameters.iter().map(|&it| it.into()).collect();
        parameters.iter().for_each(|&parameter| costs.access(parameter, 1.0));
        costs.wish_for_argument_places(function, &parameters, 1.0);
        for &id in cfg.reverse_post_order() {
            let block = &function[id];
            let weight = match block.terminator {
                Terminator::Trap(_) => 0.0,
                _ => ROUNDS_PER_LOOP.powi(loops.depth(id).min(DEEPEST_LOOP) as i32),
            };
            for instruction in &block.instructions {
                costs.operation(function, &instruction.operation, weight);
            }
            block.terminator.operand().into_iter().for_each(|value| costs.access(value, weight));
        }
        costs
        // end hole
    }
    // solution

    fn operation(&mut self, function: &Function, operation: &Operation, weight: Weight) {
        operation.for_each_operand(|&value| self.access(value, weight));
        operation.destination().into_iter().for_each(|to| self.access(to.into(), weight));
        match *operation {
            Operation::Copy { to, value: Operand::Register(from) } => {
                self.moves.push(Move { to, from, weight });
                self.wish_together(to, from.into(), weight);
            }
            // An x86 instruction overwrites an operand, which must be copied first if it is elsewhere.
            Operation::Binary { to, op, left, right } => {
                self.wish_together(to, left, weight / 2.0);
                if matches!(
                    op,
                    BinaryOp::Add | BinaryOp::Mul | BinaryOp::And | BinaryOp::Or | BinaryOp::Xor
                ) {
                    self.wish_together(to, right, weight / 2.0);
                }
            }
            Operation::Call { ref arguments, .. } => {
                self.wish_for_argument_places(function, arguments, weight)
            }
            _ => {}
        }
    }

    fn access(&mut self, operand: Operand, weight: Weight) {
        if let Operand::Register(register) = operand {
            self.accesses[register.index()] += weight;
        }
    }

    fn wish_together(&mut self, one: Register, other: Operand, weight: Weight) {
        if let Operand::Register(other) = other {
            self.wishes
                .extend([(one, Wish::With(other), weight), (other, Wish::With(one), weight)]);
        }
    }

    fn wish_for_argument_places(
        &mut self,
        function: &Function,
        values: &[Operand],
        weight: Weight,
    ) {
        let places = argument_places(values.iter().map(|&value| function.type_of(value)));
        for pair in values.iter().zip(places) {
            if let (&Operand::Register(register), ArgumentPlace::Register(place)) = pair {
                self.wishes.push((register, Wish::In(place), weight));
            }
        }
    }
    // end solution
}
// solution

const ROUNDS_PER_LOOP: Weight = 8.0;

/// Deeper loops count as this deep, so that weights stay finite.
const DEEPEST_LOOP: u32 = 20;
// end solution
