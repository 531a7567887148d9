//! Expressions and calls. Everything is evaluated from left to right.

use framework_ir::lowering::{ControlFlow, Logic};
use framework_ir::{self as ir, Condition, FunctionBuilder, Operand};
use framework_syntax::Span;

use super::{Lowering, value_type};
use crate::typed::{BinaryOp, Call, Expr, ExprKind, Place};

impl Lowering<'_> {
    /// Evaluates an expression. The result may be a variable's own register: no expression can assign to that.
    pub(super) fn lower_expr(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Integer(value) => Operand::i32(*value),
            ExprKind::Null => Operand::NULL,
            ExprKind::Place(place) => self.lower_read(place),
            ExprKind::Length(array) => self.lower_length(array),
            ExprKind::New(length) => self.lower_new(length, expr),
            ExprKind::Call(call) => self.lower_call(call).expect("only a function has a value"),
            ExprKind::Not(operand) => {
                let operand = self.lower_expr(operand);
                let truth =
                    self.builder.at(expr.span).compare(Condition::Equal, operand, Operand::i32(0));
                self.builder.convert(ir::Type::I32, truth)
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => {
                // hole: Lower `&&` and `||` as values. They short-circuit, and give 1 or 0.
                self.condition_value(expr, ir::Type::I32)
                // end hole
            }
            ExprKind::Binary { op, left, right } => {
                let result = self.lower_binary(*op, left, right, expr.span);
                self.builder.convert(ir::Type::I32, result)
            }
            ExprKind::Error => unreachable!("the checker accepted the program"),
        }
    }

    /// Arithmetic gives an `i32`, and a comparison an `i8`. The IR's `div` stops on a zero divisor by itself.
    fn lower_binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Operand {
        // hole: Lower an arithmetic operator or a comparison.
        let (left, right) = (self.lower_expr(left), self.lower_expr(right));
        self.builder.at(span);
        let arithmetic = match op {
            BinaryOp::Equal => return self.builder.compare(Condition::Equal, left, right),
            BinaryOp::Less => return self.builder.compare(Condition::Less, left, right),
            BinaryOp::LessOrEqual => {
                return self.builder.compare(Condition::LessOrEqual, left, right);
            }
            BinaryOp::Add => ir::BinaryOp::Add,
            BinaryOp::Sub => ir::BinaryOp::Sub,
            BinaryOp::Mul => ir::BinaryOp::Mul,
            BinaryOp::Div => ir::BinaryOp::Div,
            BinaryOp::And | BinaryOp::Or => unreachable!("these short-circuit"),
        };
        self.builder.binary(arithmetic, left, right)
        // end hole
    }

    /// The value of a variable or an element.
    pub(super) fn lower_read(&mut self, place: &Place) -> Operand {
        match &place.indices[..] {
            [] => self.read_variable(place),
            indices => self.read_element(place, indices),
        }
    }

    /// The value of a place's variable, whatever its indices.
    pub(super) fn read_variable(&mut self, place: &Place) -> Operand {
        // hole: Read a variable from its `self.home`. The builder can `read` one.
        let ty = value_type(self.type_of(place.variable));
        let home = self.home(place.variable);
        self.builder.at(place.span).read(home, ty)
        // end hole
    }

    /// Makes a call, and gives its result if it has one.
    pub(super) fn lower_call(&mut self, call: &Call) -> Option<Operand> {
        // hole: Evaluate the arguments, and call the method's function.
        let arguments = call.arguments.iter().map(|argument| self.lower_expr(argument)).collect();
        let callee = ir::Callee::Function(self.functions[call.callee.index()]);
        self.builder.at(call.span).call(&self.module, callee, arguments)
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
            ExprKind::Not(operand) => Logic::Not(operand),
            ExprKind::Binary { op: BinaryOp::And, left, right } => Logic::And(left, right),
            ExprKind::Binary { op: BinaryOp::Or, left, right } => Logic::Or(left, right),
            _ => Logic::Other,
        }
        // end hole
    }

    fn truth(&mut self, condition: &Expr) -> Operand {
        // hole: Give an `i8` that is zero exactly when the condition, an `int`, is.
        let value = match &condition.kind {
            ExprKind::Binary { op, left, right } => {
                self.lower_binary(*op, left, right, condition.span)
            }
            _ => self.lower_expr(condition),
        };
        if self.builder.type_of(value) == ir::Type::I8 {
            return value;
        }
        self.builder.compare(Condition::NotEqual, value, Operand::i32(0))
        // end hole
    }
}
