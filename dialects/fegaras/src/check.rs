//! The checker: resolves names and checks types, in one pass in source order.
//!
//! That order is the language's scope rule, since a name must be defined before it is
//! used. Only a block's type definitions see each other, so they are worked out together
//! when the block opens. What has an error gets `TypeId::ERROR`, which fits everywhere,
//! so one mistake is reported once and checking goes on.

mod conversions;
mod declarations;
mod expressions;
mod statements;
mod types;

use std::collections::{HashMap, HashSet};

use framework_syntax::{Code, Diagnostic, Diagnostics, Name, Scopes, Source, Span};

use crate::typed::{self, MAX_LENGTH, SubroutineId, TypeId, Types, VariableId};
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
        undeclared: HashSet::new(),
        types: Types::default(),
        named_types: Vec::new(),
        fields: HashMap::new(),
        variables: Vec::new(),
        subroutines: Vec::new(),
        subroutine: None,
        open_loops: 0,
    };
    let body = checker.check_block(&program.body);
    checker.warn_of_broken_types();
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

/// What a `type` definition defines.
struct NamedType {
    ty: TypeId,
    /// The named types that its definition mentions, which are used if it is.
    mentions: Vec<usize>,
    /// The undefined names in its definition. They are errors once the type is used.
    undefined: Vec<Name>,
}

struct Checker<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    scopes: Scopes<Meaning>,
    /// The names that have been reported as undeclared.
    undeclared: HashSet<String>,
    types: Types,
    named_types: Vec<NamedType>,
    /// The position of each field of each record type.
    fields: HashMap<(TypeId, String), u32>,
    variables: Vec<typed::Variable>,
    subroutines: Vec<typed::Subroutine>,
    /// The subroutine being checked. In the main program there is none.
    subroutine: Option<SubroutineId>,
    /// How many loops of that subroutine are around this point.
    open_loops: usize,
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
        self.check_length(&name.text, "name", name.span);
        if let Err(error) = self.scopes.declare(name, meaning, codes::REDECLARED) {
            self.diagnostics.report(error);
        }
    }

    /// What `name` stands for here. An undeclared name is reported the first time.
    fn resolve(&mut self, name: &Name) -> Option<Meaning> {
        let meaning = self.scopes.lookup(&name.text).copied();
        if meaning.is_none() && self.undeclared.insert(name.text.clone()) {
            self.diagnostics.report(self.undeclared_name(name));
        }
        meaning
    }

    fn undeclared_name(&self, name: &Name) -> Diagnostic {
        let error = self.scopes.undeclared(name, codes::UNDECLARED, self.diagnostics);
        match name.text.as_str() {
            "String" => error.hint("the type is written `string`"),
            "null" | "nil" => error.hint("the null record is written `()`"),
            "break" => error.hint("a loop is left with `exit`"),
            _ => error,
        }
    }

    /// Reports that `name`, which has this `meaning`, is not the `wanted` kind of thing.
    fn misused(&mut self, code: Code, name: &Name, meaning: Meaning, wanted: &str) {
        let (actual, hint) = match meaning {
            Meaning::Variable(_) => ("variable", "a variable hides whatever else has its name"),
            Meaning::Subroutine(_) => ("subroutine", "a subroutine can only be called"),
            Meaning::Type(_) => ("type", "a record or tuple is made without its type's name"),
        };
        self.error(code, name.span, format!("`{}` is a {actual}, not a {wanted}", name.text), hint);
    }

    /// The `text` of a name, float or string has at most `MAX_LENGTH` characters.
    fn check_length(&mut self, text: &str, what: &str, span: Span) {
        if text.len() > MAX_LENGTH {
            let message = format!("this {what} has {} characters", text.len());
            self.error(codes::TOO_LONG, span, message, format!("the most is {MAX_LENGTH}"));
        }
    }
}
