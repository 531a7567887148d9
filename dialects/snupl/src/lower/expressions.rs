//! Expressions whose value is a scalar. Operands are evaluated from left to right.

use framework_ir::lowering::{ControlFlow, Logic};
use framework_ir::{self as ir, Condition, FunctionBuilder, Operand};
use framework_syntax::Span;

use super::{Home, Lowering, scalar_type};
use crate::typed::{BinaryOp, Expr, ExprKind, Place};

impl Lowering<'_> {
    /// Evaluates a scalar. The result may be a local's own register: no expression can assign to that.
    pub(super) fn lower_expr(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Integer(value) => Operand::i32(*value),
            ExprKind::Boolean(value) => Operand::boolean(*value),
            ExprKind::Char(value) => Operand::i8(*value),
            ExprKind::Negate(operand) => {
                let operand = self.lower_expr(operand);
                self.builder.at(expr.span).negate(operand)
            }
            ExprKind::Not(operand) => {
                // hole: Lower `!`.
                let operand = self.lower_expr(operand);
                self.builder.at(expr.span).not(operand)
                // end hole
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => {
                // hole: Lower `&&` and `||` as values. They short-circuit.
                self.condition_value(expr, ir::Type::I8)
                // end hole
            }
            ExprKind::Binary { op, left, right } => self.lower_binary(*op, left, right, expr.span),
            ExprKind::Place(place) => self.lower_read(place, scalar_type(&expr.ty)),
            ExprKind::Call(call) => {
                self.lower_call(call).expect("the checker lets only functions into expressions")
            }
            ExprKind::String(_) | ExprKind::Error => unreachable!("this is no scalar"),
        }
    }

    /// Arithmetic and comparisons. The IR's `div` stops on a zero divisor by itself.
    fn lower_binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Operand {
        // hole: Lower an arithmetic operator or a comparison.
        let (left, right) = (self.lower_expr(left), self.lower_expr(right));
        let builder = self.builder.at(span);
        match op {
            BinaryOp::Add => builder.binary(ir::BinaryOp::Add, left, right),
            BinaryOp::Sub => builder.binary(ir::BinaryOp::Sub, left, right),
            BinaryOp::Mul => builder.binary(ir::BinaryOp::Mul, left, right),
            BinaryOp::Div => builder.binary(ir::BinaryOp::Div, left, right),
            BinaryOp::Equal => builder.compare(Condition::Equal, left, right),
            BinaryOp::NotEqual => builder.compare(Condition::NotEqual, left, right),
            BinaryOp::Less => builder.compare(Condition::Less, left, right),
            BinaryOp::LessOrEqual => builder.compare(Condition::LessOrEqual, left, right),
            BinaryOp::Greater => builder.compare(Condition::Greater, left, right),
            BinaryOp::GreaterOrEqual => builder.compare(Condition::GreaterOrEqual, left, right),
            BinaryOp::And | BinaryOp::Or => unreachable!("these short-circuit"),
        }
        // end hole
    }

    /// The value of a scalar variable or element, whose IR type is `ty`.
    fn lower_read(&mut self, place: &Place, ty: ir::Type) -> Operand {
        // hole: Read a scalar from its home.
        match self.locate(place) {
            Home::Register(register) => register.into(),
            Home::Memory(address) => self.builder.at(place.span).load(ty, address, 0),
            Home::Array(_) | Home::Unplaced => unreachable!("the place is a scalar"),
        }
        // end hole
    }
}

impl<'a> ControlFlow<'a> for Lowering<'a> {
    type Expr = Expr;

    fn builder(&mut self) -> &mut FunctionBuilder<'a> {
        &mut self.builder
    }

    fn logic(condition: &Expr) -> Logic<'_, Expr> {
        // hole: Say which conditions are `&&`, `||` and `!`.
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
