//! Arithmetic. The IR's integers wrap and the language's do not, so each result is checked.

use framework_ir::{BinaryOp, Condition, FaultKind, Operand, Type};

use super::{Kinds, Lowering, Value};

impl Lowering<'_> {
    /// `-operand`. Only the smallest integer has no opposite.
    pub(super) fn negate(&mut self, operand: Value) -> Value {
        let number = self.require(operand, Kinds::NUMBER, FaultKind::WrongType);
        let integer = |this: &mut Self, [number]: [Value; 1]| match number.integer {
            Operand::Constant(_, known) if known != i64::MIN => {
                Value::integer(Operand::i64(-known))
            }
            value => {
                this.builder.check(
                    Condition::NotEqual,
                    value,
                    Operand::i64(i64::MIN),
                    FaultKind::Overflow,
                );
                Value::integer(this.builder.negate(value))
            }
        };
        let float = |this: &mut Self, [number]: [Value; 1]| {
            Value::float(this.builder.negate(number.float)).narrowed(number.kinds)
        };
        self.if_all([number], Kinds::INTEGER, number.kinds, integer, float)
    }

    /// `+`, `-` and `*`, which give one of the kinds in `result`: an integer for
    /// two integers, and a float for other numbers.
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        operands: [Value; 2],
        result: Kinds,
    ) -> Value {
        // hole: Lower `+`, `-` and `*`. `negate` shows how. Leave overflow until the rest works.
        let integers = |this: &mut Self, [left, right]: [Value; 2]| {
            Value::integer(this.checked(op, left.integer, right.integer))
        };
        let floats = |this: &mut Self, numbers| {
            let [left, right] = this.as_floats(numbers);
            Value::float(this.builder.binary(op, left, right))
        };
        let numbers = self.require_numbers(operands);
        self.if_all(numbers, Kinds::INTEGER, result, integers, floats).narrowed(result)
        // end hole
    }

    /// `/`, likewise, but two integers give a float unless their quotient is exact.
    pub(super) fn divide(&mut self, operands: [Value; 2], result: Kinds) -> Value {
        // hole: Lower `/`. No divisor may be zero, and one quotient of integers overflows.
        let floats = |this: &mut Self, numbers| {
            let [left, right] = this.as_floats(numbers);
            this.builder.check(
                Condition::NotEqual,
                right,
                Operand::f64(0.0),
                FaultKind::DivisionByZero,
            );
            Value::float(this.builder.binary(BinaryOp::Div, left, right))
        };
        let numbers = self.require_numbers(operands);
        self.if_all(numbers, Kinds::INTEGER, result, Self::divide_integers, floats).narrowed(result)
        // end hole
    }

    // solution
    fn require_numbers(&mut self, operands: [Value; 2]) -> [Value; 2] {
        operands.map(|operand| self.require(operand, Kinds::NUMBER, FaultKind::WrongType))
    }

    fn as_floats(&mut self, numbers: [Value; 2]) -> [Operand; 2] {
        let rounded = |this: &mut Self, [number]: [Value; 1]| {
            Value::float(this.convert(Type::F64, number.integer))
        };
        let unchanged = |_: &mut Self, [number]: [Value; 1]| number;
        numbers.map(|number| {
            self.if_all([number], Kinds::INTEGER, Kinds::FLOAT, rounded, unchanged).float
        })
    }

    /// The IR's `div` stops on a zero divisor by itself.
    fn divide_integers(&mut self, integers: [Value; 2]) -> Value {
        let [left, right] = integers.map(|value| value.integer);
        let quotient = self.builder.binary(BinaryOp::Div, left, right);
        if !matches!(right, Operand::Constant(_, 0..)) {
            // Two negative numbers have a negative quotient only if it has wrapped.
            let operands = self.builder.binary(BinaryOp::And, left, right);
            self.overflow_if_both_negative(operands, quotient);
        }
        let product = self.builder.binary(BinaryOp::Mul, quotient, right);
        let is_exact = self.builder.compare(Condition::Equal, product, left);
        let inexact = |this: &mut Self| {
            let [left, right] = this.as_floats(integers);
            Value::float(this.builder.binary(BinaryOp::Div, left, right))
        };
        self.choose(is_exact, Kinds::NUMBER, |_| Value::integer(quotient), inexact)
    }

    /// The sum, difference or product of two integers, which must fit.
    fn checked(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        match (op, left, right) {
            (_, other, Operand::Constant(_, known @ 0..))
            | (BinaryOp::Add | BinaryOp::Mul, Operand::Constant(_, known @ 0..), other) => {
                self.check_range(op, other, known);
                self.builder.binary(op, left, right)
            }
            _ => {
                let result = self.builder.binary(op, left, right);
                self.check_result(op, left, right, result);
                result
            }
        }
    }

    /// `value op known` fits exactly when `value` is in a range, which is cheaper to test.
    fn check_range(&mut self, op: BinaryOp, value: Operand, known: i64) {
        let (lowest, highest) = match op {
            BinaryOp::Add => (i64::MIN, i64::MAX - known),
            BinaryOp::Sub => (i64::MIN + known, i64::MAX),
            _ => (i64::MIN / known.max(1), i64::MAX / known.max(1)),
        };
        if lowest != i64::MIN {
            self.builder.check(
                Condition::GreaterOrEqual,
                value,
                Operand::i64(lowest),
                FaultKind::Overflow,
            );
        }
        if highest != i64::MAX {
            self.builder.check(
                Condition::LessOrEqual,
                value,
                Operand::i64(highest),
                FaultKind::Overflow,
            );
        }
    }

    /// Stops the program if `result`, which is `left op right`, has wrapped.
    fn check_result(&mut self, op: BinaryOp, left: Operand, right: Operand, result: Operand) {
        if op == BinaryOp::Mul {
            // The upper half of a product that fits only repeats its sign.
            let upper = self.builder.binary(BinaryOp::MulHigh, left, right);
            let sign = self.builder.binary(BinaryOp::ShiftRight, result, Operand::i64(63));
            return self.builder.check(Condition::Equal, upper, sign, FaultKind::Overflow);
        }
        // A sum has wrapped if its sign is that of neither term. `left - right` has
        // wrapped if `result + right`, whose sum is `left`, does.
        let (sum, term) = if op == BinaryOp::Add { (result, left) } else { (left, result) };
        let [first, second] =
            [term, right].map(|term| self.builder.binary(BinaryOp::Xor, sum, term));
        self.overflow_if_both_negative(first, second);
    }

    fn overflow_if_both_negative(&mut self, first: Operand, second: Operand) {
        let both = self.builder.binary(BinaryOp::And, first, second);
        self.builder.check(Condition::GreaterOrEqual, both, Operand::i64(0), FaultKind::Overflow);
    }
    // end solution
}
