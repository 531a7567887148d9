//! The checker: resolves names and checks types.
//!
//! The declarations of a `where` all see each other, so it is checked in rounds: the
//! names, then the types, then the variables and headings, and the expressions last.
//! What has an error gets `TypeId::ERROR`, which fits everywhere, so one mistake is
//! reported once and checking goes on.

mod constants;
mod declarations;
mod expressions;
mod places;
mod types;

use std::collections::HashMap;

use framework_syntax::{Code, Diagnostic, Diagnostics, Name, Scopes, Source, Span};

use crate::typed::{self, Expr, ExprKind, Sizes, SubroutineId, TypeId, Types, VariableId};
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
        undeclared: HashMap::new(),
        types: Types::default(),
        sizes: Sizes::default(),
        named_types: Vec::new(),
        fields: HashMap::new(),
        variables: Vec::new(),
        subroutines: Vec::new(),
        variable_bytes: 0,
    };
    let body = checker.check_expr(&program.body);
    let Checker { types, variables, subroutines, .. } = checker;
    typed::Program { types, variables, subroutines, body }
}

/// What a name can stand for.
#[derive(Clone, Copy)]
enum Meaning {
    Variable(VariableId),
    Subroutine(SubroutineId),
    /// An entry of `Checker::named_types`.
    Type(usize),
}

/// What a rule makes of an expression, or `None` after an error.
type Checked = Option<(ExprKind, TypeId)>;

struct Checker<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    scopes: Scopes<Meaning>,
    /// The earliest point at which each undeclared name has been reported.
    undeclared: HashMap<String, u32>,
    types: Types,
    sizes: Sizes,
    /// What each `typ` stands for.
    named_types: Vec<TypeId>,
    /// The position of each field of each record type, by the name written there.
    fields: HashMap<TypeId, HashMap<String, u32>>,
    variables: Vec<typed::Variable>,
    subroutines: Vec<typed::Subroutine>,
    /// The bytes that the `var`s of the function being checked take so far.
    variable_bytes: u64,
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

    /// What `name` stands for here. An undeclared name is reported unless an earlier use was.
    fn resolve(&mut self, name: &Name) -> Option<Meaning> {
        let meaning = self.scopes.lookup(&name.text).copied();
        if meaning.is_none()
            && self.undeclared.get(&name.text).is_none_or(|&at| name.span.start < at)
        {
            self.undeclared.insert(name.text.clone(), name.span.start);
            let error = self.scopes.undeclared(name, codes::UNDECLARED, self.diagnostics);
            self.diagnostics.report(match name.text.as_str() {
                "printInt" => error.hint("declare it as `fun printInt(i: integer): void`"),
                "printChr" => error.hint("declare it as `fun printChr(c: char): void`"),
                "printStr" => error.hint("declare it as `fun printStr(s: string): void`"),
                "int" => error.hint("the type is written `integer`"),
                _ => error,
            });
        }
        meaning
    }

    /// Reports that `name`, which has this `meaning`, is not the `wanted` kind of thing.
    fn misused(&mut self, code: Code, name: &Name, meaning: Meaning, wanted: &str) {
        let (actual, hint) = match meaning {
            Meaning::Variable(_) => ("variable", "a variable hides whatever else has its name"),
            Meaning::Subroutine(_) => ("function", "a function can only be called, with `(...)`"),
            Meaning::Type(_) => ("type", "declare a variable of this type with `var`"),
        };
        self.error(code, name.span, format!("`{}` is a {actual}, not a {wanted}", name.text), hint);
    }

    /// Reports that `expr`, which a message calls by its `role`, is not what `wanted` describes.
    fn unfit(&mut self, code: Code, expr: &Expr, role: &str, wanted: &str, hint: &str) {
        if expr.ty != TypeId::ERROR {
            let message =
                format!("this {role} is `{}`, not {wanted}", self.types.describe(expr.ty));
            self.error(code, expr.span, message, hint);
        }
    }
}
