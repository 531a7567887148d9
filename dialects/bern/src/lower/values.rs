//! Values whose kind may be known only at run time, and the tests that find it out.
//!
//! Each test first asks what is known already, and writes nothing if that settles it.

use framework_ir::lowering::ControlFlow;
use framework_ir::{BinaryOp, Condition, FaultKind, Operand, Register, Type};

use super::{Kinds, Lowering};

/// A value. A field that its kind does not use is zero.
#[derive(Clone, Copy)]
pub(super) struct Value {
    /// What it may be.
    pub(super) kinds: Kinds,
    /// What it is: one of `kinds`, as an `i8`.
    pub(super) tag: Operand,
    /// An integer, a string's offset, or a boolean as 1 or 0. It is an `i64`, except that
    /// what can only be a boolean may be an `i8`.
    pub(super) integer: Operand,
    /// A float, as an `f64`.
    pub(super) float: Operand,
}

impl Value {
    /// The value of one `kind` whose fields are zero.
    pub(super) fn of(kind: Kinds) -> Value {
        Value { kinds: kind, tag: kind.tag(), integer: Operand::i64(0), float: Operand::f64(0.0) }
    }

    pub(super) fn integer(integer: Operand) -> Value {
        Value { integer, ..Value::of(Kinds::INTEGER) }
    }

    pub(super) fn float(float: Operand) -> Value {
        Value { float, ..Value::of(Kinds::FLOAT) }
    }

    pub(super) fn boolean(truth: Operand) -> Value {
        Value { integer: truth, ..Value::of(Kinds::BOOLEAN) }
    }

    /// The same value, where it is known to be one of `kinds`.
    pub(super) fn narrowed(self, kinds: Kinds) -> Value {
        let kinds = self.kinds & kinds;
        Value { kinds, tag: if kinds.needs_tag() { self.tag } else { kinds.tag() }, ..self }
    }
}

/// The registers that hold a variable or a result: only those that its kinds need.
#[derive(Clone, Copy)]
pub(super) struct Home {
    kinds: Kinds,
    tag: Option<Register>,
    integer: Option<Register>,
    float: Option<Register>,
}

impl Home {
    /// What it holds. The value changes when the home is next stored to.
    pub(super) fn value(self) -> Value {
        let zero = Value::of(self.kinds);
        Value {
            kinds: self.kinds,
            tag: self.tag.map_or(zero.tag, Operand::from),
            integer: self.integer.map_or(zero.integer, Operand::from),
            float: self.float.map_or(zero.float, Operand::from),
        }
    }
}

impl Lowering<'_> {
    /// A home for any value of these `kinds`.
    pub(super) fn new_home(&mut self, kinds: Kinds) -> Home {
        let integer_type = if kinds == Kinds::BOOLEAN { Type::I8 } else { Type::I64 };
        let has_integer = kinds.may_be(Kinds::INTEGER | Kinds::STRING | Kinds::BOOLEAN);
        Home {
            kinds,
            tag: kinds.needs_tag().then(|| self.builder.register(Type::I8)),
            integer: has_integer.then(|| self.builder.register(integer_type)),
            float: kinds.may_be(Kinds::FLOAT).then(|| self.builder.register(Type::F64)),
        }
    }

    pub(super) fn store(&mut self, home: Home, value: Value) {
        for (register, field) in
            [(home.tag, value.tag), (home.integer, value.integer), (home.float, value.float)]
        {
            if let Some(register) = register {
                let field = self.convert(self.builder.type_of(register), field);
                self.builder.assign(register, field);
            }
        }
    }

    /// The same number as a `ty`. A constant stays a constant.
    pub(super) fn convert(&mut self, ty: Type, number: Operand) -> Operand {
        match number {
            Operand::Constant(from, bits) if from != ty => {
                Operand::Constant(ty, framework_ir::UnaryOp::Convert.evaluate(from, ty, bits))
            }
            _ => self.builder.convert(ty, number),
        }
    }

    /// The tag, integer and float of a value, as the `i8`, `i64` and `f64` that a helper takes.
    pub(super) fn fields(&mut self, value: Value) -> [Operand; 3] {
        [value.tag, self.convert(Type::I64, value.integer), value.float]
    }

    /// Stops the program with `fault` unless `value` is one of the `allowed` kinds.
    pub(super) fn require(&mut self, value: Value, allowed: Kinds, fault: FaultKind) -> Value {
        let (passing, failing) = (value.kinds & allowed, value.kinds - allowed);
        if failing == Kinds::NONE {
            return value;
        }
        if !passing.needs_tag() {
            self.builder.check(Condition::Equal, value.tag, passing.tag(), fault);
        } else if !failing.needs_tag() {
            self.builder.check(Condition::NotEqual, value.tag, failing.tag(), fault);
        } else {
            let found = self.builder.binary(BinaryOp::And, value.tag, passing.tag());
            self.builder.check(Condition::NotEqual, found, Kinds::NONE.tag(), fault);
        }
        value.narrowed(allowed)
    }

    /// Gives what `then` makes of the `values` if they all have the one `kind`, and else
    /// what `otherwise` does. Both give one of the kinds in `result`.
    pub(super) fn if_all<const COUNT: usize>(
        &mut self,
        values: [Value; COUNT],
        kind: Kinds,
        result: Kinds,
        then: impl FnOnce(&mut Self, [Value; COUNT]) -> Value,
        otherwise: impl FnOnce(&mut Self, [Value; COUNT]) -> Value,
    ) -> Value {
        if !values.iter().all(|value| value.kinds.may_be(kind)) {
            return otherwise(self, values);
        }
        let in_doubt: Vec<usize> =
            (0..COUNT).filter(|&at| !values[at].kinds.must_be(kind)).collect();
        let tags = in_doubt.iter().map(|&at| values[at].tag);
        let Some(tags) = tags.reduce(|left, right| self.builder.binary(BinaryOp::Or, left, right))
        else {
            return then(self, values);
        };
        let mut others = values;
        if let [culprit] = in_doubt[..] {
            others[culprit] = values[culprit].narrowed(Kinds::ALL - kind);
        }
        let all_have_it = self.builder.compare(Condition::Equal, tags, kind.tag());
        self.choose(
            all_have_it,
            result,
            |this| then(this, values.map(|value| value.narrowed(kind))),
            |this| otherwise(this, others),
        )
    }

    /// Gives what `then` gives unless `condition`, an `i8`, is zero, and else what
    /// `otherwise` does. Both give one of the kinds in `result`.
    pub(super) fn choose(
        &mut self,
        condition: Operand,
        result: Kinds,
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let home = self.new_home(result);
        let [if_true, if_false, after] = [(); 3].map(|()| self.builder.block());
        self.builder.branch(condition, if_true, if_false);
        self.arm(if_true, after, |this| this.store_result(home, then));
        self.arm(if_false, after, |this| this.store_result(home, otherwise));
        self.builder.switch_to(after);
        home.value()
    }

    fn store_result(&mut self, home: Home, code: impl FnOnce(&mut Self) -> Value) {
        let value = code(self);
        self.store(home, value);
    }
}
