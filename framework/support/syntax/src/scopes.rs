//! Nested scopes: what each name means at the point that a checker has reached.

use std::collections::HashMap;

use crate::{Code, Diagnostic, Diagnostics, Name, Span, closest};

/// A stack of scopes that gives names meanings of type `T`. An inner declaration
/// hides an outer one. A look-up takes the same time at any depth.
#[derive(Clone, Debug)]
pub struct Scopes<T> {
    /// Each name's declarations in the open scopes, the innermost last.
    declarations: HashMap<String, Vec<Declaration<T>>>,
    /// The names that each inner scope declared.
    inner: Vec<Vec<String>>,
}

#[derive(Clone, Debug)]
struct Declaration<T> {
    depth: usize,
    span: Option<Span>,
    meaning: T,
}

impl<T> Default for Scopes<T> {
    /// The outermost scope, empty.
    fn default() -> Self {
        Scopes { declarations: HashMap::new(), inner: Vec::new() }
    }
}

impl<T> Scopes<T> {
    /// Opens a scope inside the current one.
    pub fn enter(&mut self) {
        self.inner.push(Vec::new());
    }

    /// Closes the current scope and forgets its names.
    pub fn leave(&mut self) {
        for name in self.inner.pop().unwrap_or_default() {
            if self
                .declarations
                .get_mut(&name)
                .is_some_and(|stack| stack.pop().is_some() && stack.is_empty())
            {
                self.declarations.remove(&name);
            }
        }
    }

    /// Gives a meaning to a name that the language itself declares.
    pub fn predefine(&mut self, name: &str, meaning: T) {
        self.insert(name, None, meaning);
    }

    /// Declares `name` in the current scope. If that scope has it already, the
    /// first meaning stays and the result is an error with the given code.
    pub fn declare(&mut self, name: &Name, meaning: T, code: Code) -> Result<(), Diagnostic> {
        let Some(earlier) =
            self.innermost(&name.text).filter(|earlier| earlier.depth == self.inner.len())
        else {
            self.insert(&name.text, Some(name.span), meaning);
            return Ok(());
        };
        let error = |what| Diagnostic::error(code, name.span, format!("`{}` is {what}", name.text));
        Err(match earlier.span {
            Some(span) => error("declared twice").note(span, "first declared here"),
            None => error("predefined"),
        }
        .hint("choose another name"))
    }

    /// What `name` means here.
    pub fn lookup(&self, name: &str) -> Option<&T> {
        self.innermost(name).map(|declaration| &declaration.meaning)
    }

    /// The error, with the given code, for a `name` that means nothing here.
    /// It suggests a visible name that is spelled much the same.
    pub fn undeclared(&self, name: &Name, code: Code, so_far: &Diagnostics) -> Diagnostic {
        let error = Diagnostic::error(code, name.span, format!("`{}` is not declared", name.text));
        let visible = self.declarations.keys().map(String::as_str);
        match (!so_far.is_flooded()).then(|| closest(&name.text, visible)).flatten() {
            Some(similar) => error.hint(format!("did you mean `{similar}`?")),
            None => error.hint("no declaration of it is in scope here"),
        }
    }

    fn innermost(&self, name: &str) -> Option<&Declaration<T>> {
        self.declarations.get(name)?.last()
    }

    fn insert(&mut self, name: &str, span: Option<Span>, meaning: T) {
        let depth = self.inner.len();
        self.declarations.entry(name.to_owned()).or_default().push(Declaration {
            depth,
            span,
            meaning,
        });
        if let Some(scope) = self.inner.last_mut() {
            scope.push(name.to_owned());
        }
    }
}
