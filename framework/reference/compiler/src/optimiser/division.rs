//! Division by constants, for processors on which a division takes many times as long
//! as a multiplication. On the other engines it is one instruction like any other.
//!
//! Dividing by `d` is multiplying by `2^k / d`, rounded up, and shifting right by `k`.
//! For a large enough `k` the error never reaches the next integer (Granlund and
//! Montgomery). A shift rounds down, so 1 is added for a negative dividend.

use framework_ir::{
    BinaryOp, Condition, Function, Instruction, Module, Operand, Operation, Origin, Type, UnaryOp,
};
use framework_solutions::opt::edit;
use framework_solutions::opt::expression::Expression;
use rustc_hash::FxHashMap;

/// Replaces each division and remainder by a constant with cheaper instructions. It is
/// the last step before a native back end, and takes and gives a module without phis.
pub fn prepare_for_native(module: &mut Module) {
    for function in &mut module.functions {
        if edit::operations(function).any(|operation| constant_division(operation).is_some()) {
            expand_divisions(function);
        }
    }
}

/// The operator, dividend and divisor of a division or remainder that is worth replacing.
fn constant_division(operation: &Operation) -> Option<(BinaryOp, Operand, i64)> {
    match *operation {
        Operation::Binary {
            op: op @ (BinaryOp::Div | BinaryOp::Rem),
            left,
            right: Operand::Constant(Type::I32 | Type::I64, divisor),
            ..
        } if divisor.unsigned_abs() > 1
            && divisor != i64::MIN
            && divisor != i64::from(i32::MIN) =>
        {
            Some((op, left, divisor))
        }
        _ => None,
    }
}

fn expand_divisions(function: &mut Function) {
    let value_matters = values_that_matter(function);
    for block in function.block_ids() {
        let old = std::mem::take(&mut function[block].instructions);
        let mut writer = Writer { function, written: Vec::new(), origin: Origin::default() };
        // The quotients at hand, by dividend: a remainder often comes with its quotient.
        let mut quotients: FxHashMap<Operand, (i64, Operand)> = FxHashMap::default();
        for mut instruction in old {
            let to = instruction.operation.destination();
            if let Some((to, (op, dividend, divisor))) =
                to.zip(constant_division(&instruction.operation))
            {
                writer.origin = instruction.origin;
                let ty = writer.function.type_of(to);
                let (size, number) = (divisor.abs(), |value| Operand::Constant(ty, value));
                let is_power = size.count_ones() == 1;
                let result = if op == BinaryOp::Rem && is_power && !value_matters[to.index()] {
                    Expression::Binary(BinaryOp::And, dividend, number(size - 1))
                } else if op == BinaryOp::Rem && is_power {
                    let biased = writer.biased(dividend, size);
                    let multiple = writer.with_constant(BinaryOp::And, biased, -size);
                    Expression::Binary(BinaryOp::Sub, dividend, multiple)
                } else {
                    let quotient = match quotients.get(&dividend) {
                        Some(&(known, quotient)) if known == size => quotient,
                        _ => writer.quotient(dividend, size),
                    };
                    quotients.insert(dividend, (size, quotient));
                    if op == BinaryOp::Rem {
                        let multiple = writer.with_constant(BinaryOp::Mul, quotient, size);
                        Expression::Binary(BinaryOp::Sub, dividend, multiple)
                    } else if divisor < 0 {
                        Expression::Unary(UnaryOp::Negate, ty, quotient)
                    } else {
                        Expression::Value(quotient)
                    }
                };
                instruction.operation = result.assigned_to(to);
            }
            to.map(|to| quotients.remove(&to.into()));
            writer.written.push(instruction);
        }
        function[block].instructions = writer.written;
    }
}

/// For each register, whether anything asks more of it than whether it is zero.
fn values_that_matter(function: &Function) -> Vec<bool> {
    let mut matters = vec![false; function.registers.len()];
    let mut note = |operand: &Operand| {
        if let Some(register) = operand.register() {
            matters[register.index()] = true;
        }
    };
    for operation in edit::operations(function) {
        match operation {
            Operation::Compare {
                condition: Condition::Equal | Condition::NotEqual,
                right: Operand::Constant(_, 0),
                ..
            } => {}
            _ => operation.for_each_operand(&mut note),
        }
    }
    function.blocks.iter().filter_map(|block| block.terminator.operand()).for_each(|o| note(&o));
    matters
}

struct Writer<'a> {
    function: &'a mut Function,
    written: Vec<Instruction>,
    origin: Origin,
}

impl Writer<'_> {
    fn compute(&mut self, ty: Type, expression: Expression) -> Operand {
        let to = self.function.add_register(ty);
        self.written
            .push(Instruction { operation: expression.assigned_to(to), origin: self.origin });
        to.into()
    }

    fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        self.compute(self.function.type_of(left), Expression::Binary(op, left, right))
    }

    fn with_constant(&mut self, op: BinaryOp, left: Operand, right: i64) -> Operand {
        if op == BinaryOp::ShiftRight && right == 0 {
            return left;
        }
        self.binary(op, left, Operand::Constant(self.function.type_of(left), right))
    }

    fn convert(&mut self, ty: Type, value: Operand) -> Operand {
        self.compute(ty, Expression::Unary(UnaryOp::Convert, ty, value))
    }

    /// -1 for a negative value, and otherwise 0.
    fn sign(&mut self, value: Operand) -> Operand {
        let width = 8 * self.function.type_of(value).size();
        self.with_constant(BinaryOp::ShiftRight, value, i64::from(width) - 1)
    }

    /// The dividend, plus `power - 1` if it is negative, so that rounding down rounds toward zero.
    fn biased(&mut self, dividend: Operand, power: i64) -> Operand {
        let sign = self.sign(dividend);
        if power == 2 {
            return self.binary(BinaryOp::Sub, dividend, sign);
        }
        let bias = self.with_constant(BinaryOp::And, sign, power - 1);
        self.binary(BinaryOp::Add, bias, dividend)
    }

    /// `dividend / divisor`, for a divisor above 1.
    fn quotient(&mut self, dividend: Operand, divisor: i64) -> Operand {
        if divisor.count_ones() == 1 {
            let biased = self.biased(dividend, divisor);
            return self.with_constant(
                BinaryOp::ShiftRight,
                biased,
                divisor.trailing_zeros().into(),
            );
        }
        let ty = self.function.type_of(dividend);
        let (multiplier, shift) = reciprocal(divisor as u128, 8 * ty.size());
        let rounded_down = if ty == Type::I32 {
            let wide = self.convert(Type::I64, dividend);
            let product = self.with_constant(BinaryOp::Mul, wide, multiplier as i64);
            let shifted = self.with_constant(BinaryOp::ShiftRight, product, shift.into());
            self.convert(ty, shifted)
        } else {
            let mut high = self.with_constant(BinaryOp::MulHigh, dividend, multiplier as i64);
            if (multiplier as i64) < 0 {
                // The multiplier was taken for 2^64 less than it is.
                high = self.binary(BinaryOp::Add, high, dividend);
            }
            self.with_constant(BinaryOp::ShiftRight, high, i64::from(shift) - 64)
        };
        let sign = self.sign(dividend);
        self.binary(BinaryOp::Sub, rounded_down, sign)
    }
}

/// The smallest `k` from `width` on, with `2^k / divisor` rounded up, whose error over the
/// largest dividend of that width stays within `1 / divisor`.
fn reciprocal(divisor: u128, width: u32) -> (u64, u32) {
    let mut shift = width;
    loop {
        let multiplier = (1u128 << shift).div_ceil(divisor);
        if multiplier * divisor - (1 << shift) <= 1 << (shift + 1 - width) {
            return (multiplier as u64, shift);
        }
        shift += 1;
    }
}
