//! Places, and what needs one: assignment and `@`.

use framework_syntax::{Name, closest};

use super::{Checked, Checker, Meaning};
use crate::typed::{Expr, ExprKind, Type, TypeId, VariableId};
use crate::{ast, codes};

impl Checker<'_> {
    /// A name alone is a variable. Gives it and its type, or `None` after an error.
    pub(super) fn check_name(&mut self, name: &Name) -> Option<(VariableId, TypeId)> {
        // hole: Resolve the name, and find the variable's type.
        match self.resolve(name)? {
            Meaning::Variable(id) => return Some((id, self.variables[id.index()].ty)),
            other => self.misused(codes::NOT_A_VARIABLE, name, other, "variable"),
        }
        None
        // end hole
    }

    /// `pointer^` has the type that the pointer points to.
    pub(super) fn check_dereference(&mut self, pointer: &ast::Expr) -> Checked {
        let pointer = Box::new(self.check_expr(pointer));
        let Type::Pointer(target) = self.types[pointer.ty] else {
            self.unfit(codes::NOT_A_POINTER, &pointer, "operand", "a pointer", "remove the `^`");
            return None;
        };
        Some((ExprKind::Dereference(pointer), target))
    }

    /// `array[index]`: the index is an integer.
    pub(super) fn check_index(&mut self, array: &ast::Expr, index: &ast::Expr) -> Checked {
        // hole: Check an array's element. `check_dereference` shows how.
        let array = Box::new(self.check_expr(array));
        let index = Box::new(self.expect(index, Type::INTEGER, "index"));
        let Type::Array { element, .. } = self.types[array.ty] else {
            self.unfit(codes::NOT_AN_ARRAY, &array, "operand", "an array", self.parts_hint(&array));
            return None;
        };
        Some((ExprKind::Index { array, index }, element))
        // end hole
    }

    /// `record.name`: the record's type was written with that field.
    pub(super) fn check_field(&mut self, record: &ast::Expr, name: &Name) -> Checked {
        // hole: Check a record's field. `self.fields` has its position.
        let object = Box::new(self.check_expr(record));
        let Type::Record(types) = &self.types[object.ty] else {
            self.unfit(
                codes::NOT_A_RECORD,
                &object,
                "operand",
                "a record",
                self.parts_hint(&object),
            );
            return None;
        };
        let positions = &self.fields[&object.ty];
        if let Some(&position) = positions.get(&name.text) {
            return Some((ExprKind::Component { object, position }, types[position as usize]));
        }
        let names = positions.keys().take_while(|_| !self.diagnostics.is_flooded());
        let hint = closest(&name.text, names.map(String::as_str)).map_or_else(
            || "use a name from the `rec` that gives this its type".to_owned(),
            |similar| format!("did you mean `{similar}`?"),
        );
        let message = format!("this record has no field `{}`", name.text);
        self.error(codes::NO_SUCH_FIELD, name.span, message, hint);
        None
        // end hole
    }

    // solution
    fn parts_hint(&self, object: &Expr) -> &'static str {
        match self.types[object.ty] {
            Type::Pointer(_) => "follow the pointer first, with `^`",
            Type::Array { .. } => "an array's elements are reached with `[index]`",
            Type::Record(_) => "a record's fields are reached with `.name`",
            _ => "it has no parts",
        }
    }
    // end solution

    /// A place is a variable, an element, a field or a `^`. Anything else gets `TypeId::ERROR`.
    fn check_place(&mut self, place: &ast::Expr) -> Expr {
        // hole: Check the expression, and that it is written as a place.
        use ast::ExprKind::{Dereference, Field, Index, Variable};
        let checked = self.check_expr(place);
        if let Variable(_) | Index { .. } | Field { .. } | Dereference(_) = place.kind {
            return checked;
        }
        let hint = "a place is a variable, `a[i]`, `r.name` or `p^`";
        self.error(codes::NOT_A_PLACE, place.span, "this is a value, not a place in memory", hint);
        Expr { ty: TypeId::ERROR, ..checked }
        // end hole
    }

    /// `@place` is a pointer to the place's type.
    pub(super) fn check_address(&mut self, place: &ast::Expr) -> Checked {
        // hole: Check `@`.
        let place = Some(self.check_place(place)).filter(|place| place.ty != TypeId::ERROR)?;
        let ty = self.types.add(Type::Pointer(place.ty));
        Some((ExprKind::Address(Box::new(place)), ty))
        // end hole
    }

    /// `target = value` is `void`. The target is no array, record or `void`, and the value fits it.
    pub(super) fn check_assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Checked {
        // hole: Check an assignment. Check the value even if the target has an error.
        let mut target = Box::new(self.check_place(target));
        if let Type::Void | Type::Array { .. } | Type::Record(_) = self.types[target.ty] {
            let hint = "an array or record is copied part by part, and `void` holds nothing";
            self.unfit(codes::TYPE_MISMATCH, &target, "place", "one that can be assigned", hint);
            target.ty = TypeId::ERROR;
        }
        let value = Box::new(self.expect(value, target.ty, "value"));
        Some((ExprKind::Assign { target, value }, Type::VOID))
        // end hole
    }
}
