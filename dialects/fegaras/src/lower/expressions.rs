//! Expressions. Operands are evaluated from left to right.

use framework_ir::lowering::{ControlFlow, Logic};
use framework_ir::{self as ir, Condition, FaultKind, FunctionBuilder, Operand, Routine};
use framework_syntax::Span;

use super::{Lowering, value_type};
use crate::typed::{BinaryOp, Expr, ExprKind, Type};

impl Lowering<'_> {
    /// Evaluates an expression. The result may be a variable's own register: only a
    /// call could assign to a variable here, and what a call can reach is in memory.
    pub(super) fn lower_expr(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Integer(value) => Operand::i32(*value),
            ExprKind::Float(value) => Operand::f64(*value),
            ExprKind::Boolean(value) => Operand::boolean(*value),
            ExprKind::Null => Operand::NULL,
            ExprKind::String(text) => self.module.add_string(text.as_bytes()),
            ExprKind::Negate(operand) => {
                let operand = self.lower_expr(operand);
                self.builder.at(expr.span).negate(operand)
            }
            ExprKind::Not(operand) => {
                // hole: Lower `not`.
                let operand = self.lower_expr(operand);
                self.builder.at(expr.span).not(operand)
                // end hole
            }
            ExprKind::ToFloat(operand) => {
                // hole: Convert an integer to a float.
                match self.lower_expr(operand) {
                    Operand::Constant(_, value) => Operand::f64(value as f64),
                    integer => self.builder.at(expr.span).convert(ir::Type::F64, integer),
                }
                // end hole
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => {
                // hole: Lower `&&` and `||` as values. They short-circuit.
                self.condition_value(expr, ir::Type::I8)
                // end hole
            }
            ExprKind::Binary { op, left, right } => self.lower_binary(*op, left, right, expr.span),
            ExprKind::Variable(_) | ExprKind::Index { .. } | ExprKind::Component { .. } => {
                // hole: Read a place.
                let home = self.locate(expr);
                self.builder.at(expr.span).read(home, value_type(self.program, expr.ty))
                // end hole
            }
            ExprKind::Call(call) => {
                self.lower_call(call).expect("the checker lets only functions into expressions")
            }
            ExprKind::Record(parts) | ExprKind::Tuple(parts) => self.lower_object(parts, expr.span),
            ExprKind::Array(elements) => self.lower_array(elements, expr.span),
            ExprKind::Repeat { length, value } => self.lower_repeat(length, value, expr.span),
            ExprKind::Error => unreachable!("an accepted program has no errors"),
        }
    }

    pub(super) fn lower_exprs(&mut self, exprs: &[Expr]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.lower_expr(expr)).collect()
    }

    /// Arithmetic and comparisons. The IR's `rem` stops on a zero divisor by itself, but
    /// its `div` of doubles does not. Strings are compared by their characters.
    fn lower_binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Operand {
        // hole: Lower an arithmetic operator or a comparison.
        let are_strings = matches!(self.program.types[left.ty], Type::String);
        let (mut left, mut right) = (self.lower_expr(left), self.lower_expr(right));
        let builder = self.builder.at(span);
        if are_strings {
            let order = builder.call_routine(Routine::CompareStrings, &[left, right]);
            (left, right) = (order.expect("comparing has a result"), Operand::i32(0));
        }
        let condition = match op {
            BinaryOp::Add => return builder.binary(ir::BinaryOp::Add, left, right),
            BinaryOp::Sub => return builder.binary(ir::BinaryOp::Sub, left, right),
            BinaryOp::Mul => return builder.binary(ir::BinaryOp::Mul, left, right),
            BinaryOp::Rem => return builder.binary(ir::BinaryOp::Rem, left, right),
            BinaryOp::Div => {
                let zero = Operand::f64(0.0);
                builder.check(Condition::NotEqual, right, zero, FaultKind::DivisionByZero);
                return builder.binary(ir::BinaryOp::Div, left, right);
            }
            BinaryOp::Equal => Condition::Equal,
            BinaryOp::NotEqual => Condition::NotEqual,
            BinaryOp::Less => Condition::Less,
            BinaryOp::LessOrEqual => Condition::LessOrEqual,
            BinaryOp::Greater => Condition::Greater,
            BinaryOp::GreaterOrEqual => Condition::GreaterOrEqual,
            BinaryOp::And | BinaryOp::Or => unreachable!("these short-circuit"),
        };
        builder.compare(condition, left, right)
        // end hole
    }
}

impl<'a> ControlFlow<'a> for Lowering<'a> {
    type Expr = Expr;

    fn builder(&mut self) -> &mut FunctionBuilder<'a> {
        &mut self.builder
    }

    fn logic(condition: &Expr) -> Logic<'_, Expr> {
        // hole: Say which conditions are `&&`, `||` and `not`.
        match &condition.kind {
            ExprKind::Binary { op: BinaryOp::And, left, right } => Logic::And(left, right),
            ExprKind::Binary { op: BinaryOp::Or, left, right } => Logic::Or(left, right),
            ExprKind::Not(operand) => Logic::Not(operand),
            _ => Logic::Other,
        }
        // end hole
    }

    fn truth(&mut self, condition: &Expr) -> Operand {
        self.lower_expr(condition)
    }
}
