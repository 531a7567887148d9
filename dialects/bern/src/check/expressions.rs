//! Expressions. None of them declares anything.

use framework_syntax::{Diagnostic, Name, Span};

use super::Checker;
use crate::typed::{Double, Existence, Expr, ExprKind, Place};
use crate::{ast, codes};

impl Checker<'_> {
    pub(super) fn check_expr(&mut self, expr: &ast::Expr) -> Expr {
        let kind = match &expr.kind {
            ast::ExprKind::Boolean(value) => ExprKind::Boolean(*value),
            ast::ExprKind::Number(value) => self.check_integer(*value, expr.span),
            ast::ExprKind::Float(digits) => {
                // hole: Give a float its value.
                ExprKind::Float(Double(digits.parse().unwrap_or(f64::NAN)))
                // end hole
            }
            ast::ExprKind::String(text) => {
                // hole: Give a string its bytes.
                ExprKind::String(self.source.bytes_of(text))
                // end hole
            }
            ast::ExprKind::Variable(name) => ExprKind::Place(self.check_place(name)),
            ast::ExprKind::Assign { target, value } => {
                // hole: Check an assignment.
                let target = self.check_place(target);
                ExprKind::Assign { target, value: Box::new(self.check_expr(value)) }
                // end hole
            }
            ast::ExprKind::Unary { op, operand } => {
                ExprKind::Unary { op: *op, operand: Box::new(self.check_expr(operand)) }
            }
            ast::ExprKind::Binary { op, left, right } => {
                // hole: Check a binary operator. The unary ones show how.
                let [left, right] = [left, right].map(|side| Box::new(self.check_expr(side)));
                ExprKind::Binary { op: *op, left, right }
                // end hole
            }
        };
        Expr { kind, span: expr.span }
    }

    /// A literal fits 64 bits. A `-` before it is an operator, and no part of it.
    fn check_integer(&mut self, value: u64, span: Span) -> ExprKind {
        // hole: Check an integer literal, and report to `self.diagnostics`. After an error any value will do.
        ExprKind::Integer(i64::try_from(value).unwrap_or_else(|_| {
            let message = "this number does not fit an integer";
            let hint = format!("the largest is {}; add `.0` to make it a float", i64::MAX);
            self.diagnostics
                .report(Diagnostic::error(codes::INTEGER_RANGE, span, message).hint(hint));
            0
        }))
        // end hole
    }

    /// A name that is read or assigned. It is never refused.
    fn check_place(&mut self, name: &Name) -> Place {
        // hole: Resolve the name, and say whether its variable is certain to exist.
        // hole: For the warnings, add an uncertain use to `self.doubts`.
        let variable = self.resolve(name);
        let mut place = Place { variable, existence: Existence::Certain, span: name.span };
        if !self.flow.certain.contains(&variable) {
            place.existence = Existence::Uncertain;
            self.doubts.push(place);
        }
        place
        // end hole
    }
}
