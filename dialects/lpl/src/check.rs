//! The checker: resolves names and checks types.
//!
//! Methods may call each other in any order, so all their headings are declared
//! before any body is checked. Methods and variables have separate names. What has
//! an error gets `Type::Error`, which fits everywhere, so one mistake is reported
//! once and checking goes on.

mod declarations;
mod expressions;
mod statements;

use framework_syntax::{Code, Diagnostic, Diagnostics, Name, Scopes, Source, Span};

use crate::typed::{self, SubroutineId, Type, VariableId};
use crate::{ast, codes};

/// Checks a whole program. The result is used only if no error is reported.
pub fn check(program: &ast::Program, _: &Source, diagnostics: &mut Diagnostics) -> typed::Program {
    let mut checker = Checker {
        diagnostics,
        scopes: Scopes::default(),
        callees: Scopes::default(),
        variables: Vec::new(),
        subroutines: Vec::new(),
        result: None,
    };
    let globals = checker.declare_variables(&program.variables);
    for subroutine in &program.subroutines {
        checker.declare_subroutine(subroutine);
    }
    let body = checker.check_block(&program.body);
    for (index, subroutine) in program.subroutines.iter().enumerate() {
        checker.check_subroutine(SubroutineId::new(index), subroutine);
    }
    let Checker { variables, subroutines, .. } = checker;
    typed::Program { variables, globals, body, subroutines, span: program.span }
}

struct Checker<'a> {
    diagnostics: &'a mut Diagnostics,
    /// The names of variables. One that means `None` is undeclared, and that has been reported.
    scopes: Scopes<Option<VariableId>>,
    /// The names of methods, likewise.
    callees: Scopes<Option<SubroutineId>>,
    variables: Vec<typed::Variable>,
    subroutines: Vec<typed::Subroutine>,
    /// The result type of the function being checked. Elsewhere there is none.
    result: Option<Type>,
}

impl Checker<'_> {
    fn error(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.diagnostics.report(Diagnostic::error(code, span, message).hint(hint));
    }

    /// The variable that `name` stands for here.
    fn resolve_variable(&mut self, name: &Name) -> Option<VariableId> {
        let hint = match (self.callees.lookup(&name.text), name.text.as_str()) {
            (Some(Some(_)), _) => Some("only a method has this name, and a call needs parentheses"),
            (_, "true" | "false") => Some("LPL has no booleans; write 1 or 0"),
            _ => None,
        };
        resolve(&mut self.scopes, name, hint, self.diagnostics)
    }

    /// The method that `name` stands for.
    fn resolve_callee(&mut self, name: &Name) -> Option<SubroutineId> {
        let variable = self.scopes.lookup(&name.text).copied().flatten();
        let hint = variable.map(|_| "only a variable has this name, and it cannot be called");
        resolve(&mut self.callees, name, hint, self.diagnostics)
    }
}

/// What `name` stands for in `scopes`. An undeclared name is reported once in a scope,
/// with `hint` if there is one.
fn resolve<Id: Copy>(
    scopes: &mut Scopes<Option<Id>>,
    name: &Name,
    hint: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Option<Id> {
    if let Some(&meaning) = scopes.lookup(&name.text) {
        return meaning;
    }
    let error = scopes.undeclared(name, codes::UNDECLARED, diagnostics);
    diagnostics.report(hint.into_iter().fold(error, Diagnostic::hint));
    scopes.predefine(&name.text, None);
    None
}
