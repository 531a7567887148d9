//! Expressions. Operands are evaluated from left to right, and only then are their kinds checked.

use framework_ir::lowering::{ControlFlow, Logic};
use framework_ir::{self as ir, Condition, FaultKind, FunctionBuilder, Operand, Type};

use super::{Kinds, Lowering, Value};
use crate::typed::{BinaryOp, Existence, Expr, ExprKind, Place, UnaryOp};

impl Lowering<'_> {
    /// Evaluates an expression. The result may be a variable's own registers.
    pub(super) fn lower_expr(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            ExprKind::Integer(value) => Value::integer(Operand::i64(*value)),
            ExprKind::Float(value) => Value::float(Operand::f64(value.0)),
            ExprKind::Boolean(value) => Value::boolean(Operand::boolean(*value)),
            ExprKind::String(bytes) => Value {
                integer: Operand::i64(self.strings.offset(bytes)),
                ..Value::of(Kinds::STRING)
            },
            ExprKind::Place(place) => self.lower_read(place),
            ExprKind::Assign { target, value } => self.lower_assignment(target, value),
            ExprKind::Unary { op, operand } => {
                let operand = self.lower_expr(operand);
                self.builder.at(expr.span);
                if *op == UnaryOp::Minus {
                    return self.negate(operand);
                }
                let truth = self.truth_of(operand);
                Value::boolean(self.builder.not(truth))
            }
            ExprKind::Binary { op, left, right } => {
                let operands = self.lower_operands(left, right);
                self.builder.at(expr.span);
                self.apply(*op, operands)
            }
        }
    }

    /// The `i8` of a value that must be a boolean.
    fn truth_of(&mut self, value: Value) -> Operand {
        let value = self.require(value, Kinds::BOOLEAN, FaultKind::WrongType);
        self.convert(Type::I8, value.integer)
    }

    /// The value of a variable, which must exist.
    fn lower_read(&mut self, place: &Place) -> Value {
        // hole: Read a variable from its home. The value that you give is never `UNDECLARED`.
        let (value, declared) =
            (self.homes[place.variable.index()].value(), Kinds::ALL - Kinds::UNDECLARED);
        if place.existence == Existence::Certain {
            return value.narrowed(declared);
        }
        self.builder.at(place.span);
        self.require(value, declared, FaultKind::UndeclaredVariable)
        // end hole
    }

    /// `target = value`: the value comes first, and then the variable must exist.
    fn lower_assignment(&mut self, target: &Place, value: &Expr) -> Value {
        // hole: Lower an assignment, and give its value.
        let value = self.lower_expr(value);
        self.lower_read(target);
        self.store(self.homes[target.variable.index()], value);
        value
        // end hole
    }

    /// The values of a binary operator's two sides.
    fn lower_operands(&mut self, left: &Expr, right: &Expr) -> [Value; 2] {
        // hole: Evaluate both. What must the left one be in `a + (a = 1)`?
        let mut first = self.lower_expr(left);
        let may_be_a_variable = matches!(left.kind, ExprKind::Place(_) | ExprKind::Assign { .. });
        let may_assign = matches!(
            right.kind,
            ExprKind::Assign { .. } | ExprKind::Unary { .. } | ExprKind::Binary { .. }
        );
        if may_be_a_variable && may_assign {
            let copy = self.new_home(first.kinds);
            self.store(copy, first);
            first = copy.value();
        }
        [first, self.lower_expr(right)]
        // end hole
    }

    fn apply(&mut self, op: BinaryOp, operands: [Value; 2]) -> Value {
        let result = Kinds::of_binary(op, operands[0].kinds, operands[1].kinds);
        match op {
            BinaryOp::Add => self.arithmetic(ir::BinaryOp::Add, operands, result),
            BinaryOp::Sub => self.arithmetic(ir::BinaryOp::Sub, operands, result),
            BinaryOp::Mul => self.arithmetic(ir::BinaryOp::Mul, operands, result),
            BinaryOp::Div => self.divide(operands, result),
            BinaryOp::And => self.connect(ir::BinaryOp::And, operands),
            BinaryOp::Or => self.connect(ir::BinaryOp::Or, operands),
            BinaryOp::Equal => self.compare(Condition::Equal, operands),
            BinaryOp::NotEqual => self.compare(Condition::NotEqual, operands),
            BinaryOp::Less => self.order(Condition::Less, operands),
            BinaryOp::LessOrEqual => self.order(Condition::LessOrEqual, operands),
            BinaryOp::Greater => self.order(Condition::Greater, operands),
            BinaryOp::GreaterOrEqual => self.order(Condition::GreaterOrEqual, operands),
        }
    }

    /// `and` and `or` take two booleans.
    fn connect(&mut self, op: ir::BinaryOp, operands: [Value; 2]) -> Value {
        // hole: Lower `and` and `or`. `!` shows how.
        let [left, right] = operands.map(|operand| self.truth_of(operand));
        Value::boolean(self.builder.binary(op, left, right))
        // end hole
    }
}

impl<'a> ControlFlow<'a> for Lowering<'a> {
    type Expr = Expr;

    fn builder(&mut self) -> &mut FunctionBuilder<'a> {
        &mut self.builder
    }

    /// Nothing short-circuits in this language.
    fn logic(_condition: &Expr) -> Logic<'_, Expr> {
        Logic::Other
    }

    fn truth(&mut self, condition: &Expr) -> Operand {
        // hole: Evaluate a condition, which must be a boolean.
        let value = self.lower_expr(condition);
        self.builder.at(condition.span);
        self.truth_of(value)
        // end hole
    }
}
