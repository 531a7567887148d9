//! Makes a value fit the type that is wanted of it.
//!
//! An object that exists already is never converted, since others may refer to it.
//! A construction makes a new one, so the wanted type is passed down to its parts.

use super::Checker;
use crate::typed::{Expr, ExprKind, Type, TypeId};
use crate::{ast, codes};

impl Checker<'_> {
    /// Checks an expression that must fit `wanted`. A message calls it by its `role`.
    pub(super) fn expect(&mut self, expr: &ast::Expr, wanted: TypeId, role: &str) -> Expr {
        let mut checked = self.check_expr(expr);
        self.convert(&mut checked, wanted, role);
        checked
    }

    /// Changes `expr` to fit `wanted`, or reports it. Says whether it fits.
    pub(super) fn convert(&mut self, expr: &mut Expr, wanted: TypeId, role: &str) -> bool {
        if expr.ty == wanted {
            return true;
        }
        // hole: Accept an equal type, an `int` for a `float`, `()` for a record, and a
        // hole: construction whose parts can be made to fit. Report the rest with `wrong_type`.
        if (expr.ty, wanted) == (Type::INTEGER, Type::FLOAT) {
            let stand_in = Expr { kind: ExprKind::Error, ty: wanted, span: expr.span };
            let integer = std::mem::replace(expr, stand_in);
            expr.kind = ExprKind::ToFloat(Box::new(integer));
            return true;
        }
        if let Some(parts) = self.wanted_parts(expr, wanted) {
            // One error is enough for a construction.
            let fits = parts.into_iter().all(|(part, ty, role)| self.convert(part, ty, role));
            expr.ty = wanted;
            return fits;
        }
        let fits = self.is_null_for(expr.ty, wanted) || self.types.equal(expr.ty, wanted);
        if !fits {
            self.wrong_type(expr, wanted, role);
        }
        fits
        // end hole
    }

    // solution
    /// If `expr` constructs the `wanted` kind of object: each part, the type it needs, and its role.
    fn wanted_parts<'e>(
        &self,
        expr: &'e mut Expr,
        wanted: TypeId,
    ) -> Option<Vec<(&'e mut Expr, TypeId, &'static str)>> {
        let paired = |parts: &'e mut [Expr], types: &[TypeId], role| {
            parts.iter_mut().zip(types).map(|(part, &ty)| (part, ty, role)).collect()
        };
        Some(match (&mut expr.kind, &self.types[expr.ty], &self.types[wanted]) {
            (
                ExprKind::Record(parts),
                Type::Record { names: own, .. },
                Type::Record { names, fields },
            ) if own == names => paired(parts, fields, "field"),
            (ExprKind::Tuple(parts), _, Type::Tuple(types)) if parts.len() == types.len() => {
                paired(parts, types, "component")
            }
            (ExprKind::Array(parts), _, &Type::Array(element)) => {
                parts.iter_mut().map(|part| (part, element, "element")).collect()
            }
            (ExprKind::Repeat { value, .. }, _, &Type::Array(element)) => {
                vec![(&mut **value, element, "element")]
            }
            _ => return None,
        })
    }

    /// Whether `given` is `()` and `wanted` a record.
    pub(super) fn is_null_for(&self, given: TypeId, wanted: TypeId) -> bool {
        given == Type::NULL && matches!(self.types[wanted], Type::Record { .. })
    }
    // end solution

    /// Reports `expr` unless it is an `int` or a `float`. Says whether it is one.
    pub(super) fn require_number(&mut self, expr: &Expr, role: &str) -> bool {
        let is_number = matches!(expr.ty, Type::INTEGER | Type::FLOAT);
        if !is_number && expr.ty != TypeId::ERROR {
            self.mismatch(expr, role, "a number", "only `int` and `float` can stand here");
        }
        is_number
    }

    /// Reports that `expr` does not have the type `wanted`.
    pub(super) fn wrong_type(&mut self, expr: &Expr, wanted: TypeId, role: &str) {
        let hint = match (&self.types[expr.ty], &self.types[wanted]) {
            (Type::Integer | Type::Float, Type::Boolean) => {
                let text = self.source.slice(expr.span);
                let is_short = text.len() <= 20 && !text.contains('\n');
                format!(
                    "compare it with something, as in `{} <> 0`",
                    if is_short { text } else { "n" }
                )
            }
            (Type::Float, Type::Integer) => {
                "no float becomes an int, and `/` always gives a float".into()
            }
            (Type::Null, _) => "`()` stands only for a record".into(),
            (_, Type::Null) => {
                "what starts as `()` holds nothing else, unless it is given a record type".into()
            }
            (Type::Record { .. }, Type::Record { .. }) => {
                "the fields' names, types and order must agree".into()
            }
            (Type::Array(_), Type::Array(_)) | (Type::Tuple(_), Type::Tuple(_)) => {
                "the parts of an object that exists already are not converted".into()
            }
            _ => "the only conversion is from `int` to `float`".into(),
        };
        self.mismatch(expr, role, &format!("`{}`", self.types.describe(wanted)), &hint);
    }

    /// Reports that `expr` is not what the words `wanted` describe.
    pub(super) fn mismatch(&mut self, expr: &Expr, role: &str, wanted: &str, hint: &str) {
        let message = format!("this {role} is `{}`, not {wanted}", self.types.describe(expr.ty));
        self.error(codes::TYPE_MISMATCH, expr.span, message, hint);
    }
}
