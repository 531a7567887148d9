//! Variables and methods.

use super::Checker;
use crate::typed::{self, SubroutineId, Type, VariableId};
use crate::{ast, codes};

impl Checker<'_> {
    /// Adds variables to the program's table and to the current scope, and gives their ids.
    pub(super) fn declare_variables(
        &mut self,
        declarations: &[ast::Declaration],
    ) -> Vec<VariableId> {
        // hole: Add each variable to `self.variables`, and declare it in `self.scopes`.
        let ids = self.add_variables(declarations);
        self.bring_into_scope(&ids);
        ids
        // end hole
    }

    // solution
    fn add_variables(&mut self, declarations: &[ast::Declaration]) -> Vec<VariableId> {
        let first = self.variables.len();
        self.variables.extend(declarations.iter().map(|declaration| typed::Variable {
            name: declaration.name.clone(),
            ty: Type::of_rank(declaration.ty.rank),
        }));
        (first..self.variables.len()).map(VariableId::new).collect()
    }

    fn bring_into_scope(&mut self, variables: &[VariableId]) {
        for &id in variables {
            let name = &self.variables[id.index()].name;
            if let Err(error) = self.scopes.declare(name, Some(id), codes::REDECLARED) {
                self.diagnostics.report(error);
            }
        }
    }
    // end solution

    /// Makes a method known to every body. No two methods have the same name.
    pub(super) fn declare_subroutine(&mut self, subroutine: &ast::Subroutine) {
        // hole: Declare the method in `self.callees`, and add what a call needs to `self.subroutines`.
        let id = SubroutineId::new(self.subroutines.len());
        if let Err(error) = self.callees.declare(&subroutine.name, Some(id), codes::REDECLARED) {
            self.diagnostics.report(error);
        }
        let parameters = self.add_variables(&subroutine.parameters);
        self.subroutines.push(typed::Subroutine {
            name: subroutine.name.clone(),
            parameters,
            result: subroutine.result.map(|written| Type::of_rank(written.rank)),
            locals: Vec::new(),
            body: Vec::new(),
        });
        // end hole
    }

    /// A method's parameters and locals share one scope, in which they hide globals.
    pub(super) fn check_subroutine(&mut self, id: SubroutineId, subroutine: &ast::Subroutine) {
        // hole: Check the method in a scope of its own, and complete its entry in `self.subroutines`.
        self.scopes.enter();
        self.bring_into_scope(&self.subroutines[id.index()].parameters.clone());
        self.result = self.subroutines[id.index()].result;
        self.subroutines[id.index()].locals = self.declare_variables(&subroutine.variables);
        self.subroutines[id.index()].body = self.check_block(&subroutine.body);
        self.scopes.leave();
        // end hole
    }
}
