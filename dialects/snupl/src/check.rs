//! The checker: resolves names and checks types, in one pass in source order.
//!
//! That order is the language's scope rule, since a name must be declared before
//! it is used. What has an error gets `Type::Error`, which fits everywhere, so
//! one mistake is reported once and checking goes on.

mod declarations;
mod expressions;
mod statements;

use framework_syntax::{Code, Diagnostic, Diagnostics, Name, Scopes, Source, Span};

use crate::typed::{self, Callee, Predefined, Type, VariableId};
use crate::{ast, codes};

/// Checks a whole program. The result is used only if no error is reported.
pub fn check(
    program: &ast::Program,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> typed::Program {
    let mut checker = Checker {
        source,
        diagnostics,
        scopes: Scopes::default(),
        variables: Vec::new(),
        subroutines: Vec::new(),
        result: None,
    };
    for predefined in Predefined::ALL {
        checker
            .scopes
            .predefine(predefined.name(), Meaning::Callee(Callee::Predefined(predefined)));
    }
    let globals = checker.declare_variables(&program.variables);
    for subroutine in &program.subroutines {
        checker.check_subroutine(subroutine);
    }
    let body = checker.check_block(&program.body);
    checker.check_closing_name(&program.name, &program.closing_name);
    let Checker { variables, subroutines, .. } = checker;
    typed::Program { name: program.name.clone(), variables, globals, subroutines, body }
}

/// What a name can stand for.
#[derive(Clone, Copy)]
enum Meaning {
    Variable(VariableId),
    Callee(Callee),
    /// Nothing, and that has been reported.
    Unknown,
}

struct Checker<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    scopes: Scopes<Meaning>,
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

    /// Gives `name` a meaning in the current scope, which must not have it yet.
    fn declare(&mut self, name: &Name, meaning: Meaning) {
        if let Err(error) = self.scopes.declare(name, meaning, codes::REDECLARED) {
            self.diagnostics.report(error);
        }
    }

    /// What `name` stands for here. An undeclared name is reported once in a subroutine.
    fn resolve(&mut self, name: &Name) -> Meaning {
        if let Some(&meaning) = self.scopes.lookup(&name.text) {
            return meaning;
        }
        let error = self.scopes.undeclared(name, codes::UNDECLARED, self.diagnostics);
        self.diagnostics.report(match name.text.as_str() {
            "Write" => error.hint("use `WriteStr`, `WriteInt` or `WriteChar`"),
            _ => error,
        });
        self.scopes.predefine(&name.text, Meaning::Unknown);
        Meaning::Unknown
    }
}
