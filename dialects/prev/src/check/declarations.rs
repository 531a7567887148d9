//! `where`, with its variables and functions.

use framework_syntax::Name;

use super::{Checked, Checker, Meaning};
use crate::ast::{self, Definition};
use crate::codes;
use crate::typed::{self, Expr, ExprKind, MAX_BYTES, SubroutineId, Type, TypeId, VariableId};

impl Checker<'_> {
    /// `body where definitions end` has its body's type. The body and all the
    /// definitions are in one new scope, whatever their order.
    pub(super) fn check_where(&mut self, body: &ast::Expr, definitions: &[Definition]) -> Checked {
        // hole: Check a `where` in rounds. First give every name its meaning, with `TypeId::ERROR`
        // hole: for each type that is not known yet. The methods below do the later rounds.
        self.scopes.enter();
        let (mut types, mut variables, mut subroutines) = (Vec::new(), Vec::new(), Vec::new());
        for definition in definitions {
            match definition {
                Definition::Type(declaration) => {
                    self.declare(&declaration.name, Meaning::Type(self.named_types.len()));
                    self.named_types.push(TypeId::ERROR);
                    types.push(declaration);
                }
                Definition::Variable(ast::Declaration { name, ty }) => {
                    let id = self.add_variable(name, TypeId::ERROR);
                    self.declare(name, Meaning::Variable(id));
                    variables.push((id, ty));
                }
                Definition::Subroutine(subroutine) => {
                    let (id, name) =
                        (SubroutineId::new(self.subroutines.len()), subroutine.name.clone());
                    self.declare(&name, Meaning::Subroutine(id));
                    let (parameters, result) = (Vec::new(), TypeId::ERROR);
                    self.subroutines.push(typed::Subroutine { name, parameters, result });
                    subroutines.push((id, subroutine));
                }
            }
        }
        self.define_types(&types);
        for &(id, written) in &variables {
            self.check_variable(id, written);
        }
        for &(id, subroutine) in &subroutines {
            self.check_heading(id, subroutine);
        }
        let body = self.check_expr(body);
        let subroutines = subroutines.into_iter().map(|(id, each)| (id, self.check_body(id, each)));
        let scope = typed::Where {
            subroutines: subroutines.collect(),
            variables: variables.into_iter().map(|(id, _)| id).collect(),
            body,
        };
        self.scopes.leave();
        let ty = scope.body.ty;
        Some((ExprKind::Where(Box::new(scope)), ty))
        // end hole
    }

    /// Adds a variable to the program's table, but to no scope.
    fn add_variable(&mut self, name: &Name, ty: TypeId) -> VariableId {
        self.variables.push(typed::Variable { name: name.clone(), ty });
        VariableId::new(self.variables.len() - 1)
    }

    /// `var name: written`: any type will do, but a function's variables take at most `MAX_BYTES`.
    fn check_variable(&mut self, id: VariableId, written: &ast::Type) {
        // hole: Give the variable its type, and count its bytes in `self.variable_bytes`.
        let ty = self.check_type(written);
        self.variables[id.index()].ty = ty;
        let fitted = self.variable_bytes <= MAX_BYTES;
        self.variable_bytes += self.sizes.of(&self.types, ty);
        if fitted && self.variable_bytes > MAX_BYTES {
            let message = format!("the variables here take more than {} MiB", MAX_BYTES >> 20);
            self.error(codes::ARRAY_SIZE, written.span, message, "make the arrays smaller");
        }
        // end hole
    }

    /// No parameter is an array, a record or `void`, and the result is no array or record.
    /// These types are outside the parameters' scope.
    fn check_heading(&mut self, id: SubroutineId, subroutine: &ast::Subroutine) {
        // hole: Fill in the parameters and the result of the function's entry.
        for ast::Declaration { name, ty: written } in &subroutine.parameters {
            let mut ty = self.check_type(written);
            if let Type::Void | Type::Array { .. } | Type::Record(_) = self.types[ty] {
                let message = format!("a parameter cannot be `{}`", self.types.describe(ty));
                self.error(codes::PARAMETER_TYPE, written.span, message, "pass a pointer to it");
                ty = TypeId::ERROR;
            }
            let parameter = self.add_variable(name, ty);
            self.subroutines[id.index()].parameters.push(parameter);
        }
        let result = self.check_type(&subroutine.result);
        if let Type::Array { .. } | Type::Record(_) = self.types[result] {
            let message = format!("a function cannot return `{}`", self.types.describe(result));
            let hint = "take a pointer to it, and fill it in";
            return self.error(codes::ARRAY_RESULT, subroutine.result.span, message, hint);
        }
        self.subroutines[id.index()].result = result;
        // end hole
    }

    /// The parameters, whose names differ, are a scope around the body. The body fits the result.
    fn check_body(&mut self, id: SubroutineId, subroutine: &ast::Subroutine) -> Option<Expr> {
        // hole: Declare the parameters, and check the body if there is one. Its variables count anew.
        let typed::Subroutine { parameters, result, .. } = self.subroutines[id.index()].clone();
        self.scopes.enter();
        for (declaration, parameter) in subroutine.parameters.iter().zip(parameters) {
            self.declare(&declaration.name, Meaning::Variable(parameter));
        }
        let bytes_outside = std::mem::take(&mut self.variable_bytes);
        let body = subroutine.body.as_ref().map(|body| self.expect(body, result, "result"));
        self.variable_bytes = bytes_outside;
        self.scopes.leave();
        body
        // end hole
    }
}
