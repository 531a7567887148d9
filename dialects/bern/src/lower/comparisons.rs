//! Equality and order. Strings are compared by their offsets, as `survey.rs` explains.

use framework_ir::{BinaryOp, Condition, FaultKind, Operand, Type};

use super::{Kinds, Lowering, Value};

// solution
/// Every integer up to this one is exactly a double.
const LARGEST_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

// end solution
impl Lowering<'_> {
    /// `<`, `<=`, `>` and `>=` take two numbers or two strings.
    pub(super) fn order(&mut self, condition: Condition, operands: [Value; 2]) -> Value {
        // hole: Check the kinds, and then `compare`.
        let [left, right] = operands;
        let allowed = [Kinds::NUMBER, Kinds::STRING]
            .into_iter()
            .filter(|&kinds| left.kinds.may_be(kinds) && right.kinds.may_be(kinds))
            .fold(Kinds::NONE, |all, kinds| all | kinds);
        if allowed.may_be(Kinds::NUMBER) && allowed.may_be(Kinds::STRING) {
            // The numbers have the two lowest bits and strings the next, so no other pair is as small.
            let tags = self.builder.binary(BinaryOp::Or, left.tag, right.tag);
            self.builder.check(
                Condition::LessOrEqual,
                tags,
                Kinds::STRING.tag(),
                FaultKind::WrongType,
            );
            return self.compare(condition, operands.map(|operand| operand.narrowed(allowed)));
        }
        let operands = operands.map(|operand| self.require(operand, allowed, FaultKind::WrongType));
        self.compare(condition, operands)
        // end hole
    }

    /// Whether the condition holds. Numbers are compared by their exact values. Between
    /// other values of different kinds, as with a NaN, only `NotEqual` holds.
    pub(super) fn compare(&mut self, condition: Condition, operands: [Value; 2]) -> Value {
        // hole: Compare two values. A large integer is not the same as the float nearest to it.
        let [left, right] = operands;
        if !(left.kinds | right.kinds).may_be(Kinds::FLOAT) {
            return self.compare_without_floats(condition, operands);
        }
        let integers = |this: &mut Self, integers| this.compare_without_floats(condition, integers);
        let floats = |this: &mut Self, [left, right]: [Value; 2]| {
            Value::boolean(this.builder.compare(condition, left.float, right.float))
        };
        let mixed = |this: &mut Self, operands| {
            let difference = this.difference(operands);
            floats(this, [Value::float(difference), Value::of(Kinds::FLOAT)])
        };
        self.if_all(operands, Kinds::INTEGER, Kinds::BOOLEAN, integers, |this, operands| {
            this.if_all(
                operands.map(as_float_if_exact),
                Kinds::FLOAT,
                Kinds::BOOLEAN,
                floats,
                mixed,
            )
        })
        // end hole
    }

    // solution
    fn compare_without_floats(&mut self, condition: Condition, [left, right]: [Value; 2]) -> Value {
        let [first, second] = [left, right].map(|value| self.convert(Type::I64, value.integer));
        let holds = self.builder.compare(condition, first, second);
        let join = match condition {
            _ if left.tag == right.tag => return Value::boolean(holds),
            Condition::Equal => BinaryOp::And,
            Condition::NotEqual => BinaryOp::Or,
            // `order` has seen to it that the kinds are the same.
            _ => return Value::boolean(holds),
        };
        let holds_of_tags = self.builder.compare(condition, left.tag, right.tag);
        Value::boolean(self.builder.binary(join, holds, holds_of_tags))
    }

    /// A double with the sign of `left - right`, or NaN if they have no order. They are not both floats.
    fn difference(&mut self, [left, right]: [Value; 2]) -> Operand {
        let ([a, b, c], [d, e, f]) = (self.fields(left), self.fields(right));
        self.call_helper("difference", [a, b, c, d, e, f], Some(Type::F64), Self::write_difference)
            .expect("the helper has a result")
    }

    fn write_difference(&mut self, fields: [Operand; 6]) {
        let [left_tag, left_integer, left_float, right_tag, right_integer, right_float] = fields;
        let same_kind = self.builder.compare(Condition::Equal, left_tag, right_tag);
        self.when(same_kind, |this| {
            let [above, below] = [Condition::Greater, Condition::Less].map(|condition| {
                let holds = this.builder.compare(condition, left_integer, right_integer);
                this.builder.convert(Type::I64, holds)
            });
            this.return_difference(above, below);
        });
        let tags = self.builder.binary(BinaryOp::Or, left_tag, right_tag);
        let unrelated = self.builder.compare(Condition::NotEqual, tags, Kinds::NUMBER.tag());
        self.when(unrelated, |this| this.builder.ret(Some(Operand::f64(f64::NAN))));

        // One is an integer and one a float. A value's unused field is zero, so a sum picks the other.
        let [left, right] =
            [(left_integer, left_float), (right_integer, right_float)].map(|(integer, float)| {
                let rounded = self.builder.convert(Type::F64, integer);
                self.builder.binary(BinaryOp::Add, rounded, float)
            });
        // Rounding never swaps two numbers, but it can make them equal.
        let rounded = self.builder.binary(BinaryOp::Sub, left, right);
        let differ = self.builder.compare(Condition::NotEqual, rounded, Operand::f64(0.0));
        self.when(differ, |this| this.builder.ret(Some(rounded)));
        // Then the float is a whole number, and near the integer. Even if it is 2^63, which
        // converts to the smallest integer, the wrapping difference is the true one.
        let [left, right] =
            [(left_integer, left_float), (right_integer, right_float)].map(|(integer, float)| {
                let whole = self.builder.convert(Type::I64, float);
                self.builder.binary(BinaryOp::Add, whole, integer)
            });
        self.return_difference(left, right);
    }

    fn return_difference(&mut self, left: Operand, right: Operand) {
        let difference = self.builder.binary(BinaryOp::Sub, left, right);
        let difference = self.builder.convert(Type::F64, difference);
        self.builder.ret(Some(difference));
    }
    // end solution
}

// solution
/// A small integer constant compares just as the same float does, and needs no helper.
fn as_float_if_exact(value: Value) -> Value {
    match value.integer {
        Operand::Constant(_, known)
            if value.kinds == Kinds::INTEGER && known.unsigned_abs() <= LARGEST_EXACT =>
        {
            Value::float(Operand::f64(known as f64))
        }
        _ => value,
    }
}
// end solution
