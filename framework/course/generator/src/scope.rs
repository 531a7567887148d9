//! Variables: declaring them, shadowing them, and finding those in view.

use crate::mistake::Site;
use crate::{Body, Declarations, Generator, Role, Type};

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) usage: Usage,
    /// The nesting of its function: 0 in the main program.
    pub(crate) depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// It hides an outer variable already, but has no value yet.
    Unready,
    /// Anything goes.
    Free,
    /// A global that is never shadowed, so that its type can always be had.
    Anchor,
    /// It must not be assigned. If there is a bound, it is below that and not negative.
    Counter(Option<usize>),
}

/// The innermost place that can declare variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    first_variable: usize,
    first_function: usize,
    is_inner: bool,
    body: Body,
}

impl Generator {
    /// Runs `fill` in a new scope, and gives that scope's declarations and `fill`'s statements.
    pub(crate) fn in_scope(&mut self, fill: impl FnOnce(&mut Self) -> Vec<String>) -> Body {
        let inner = Scope {
            first_variable: self.variables.len(),
            first_function: self.functions.len(),
            is_inner: self.frame.depth > 0 || self.frame.nesting > 0,
            body: Body::default(),
        };
        let outer = std::mem::replace(&mut self.scope, inner);
        let statements = fill(self);
        let inner = std::mem::replace(&mut self.scope, outer);
        self.variables.truncate(inner.first_variable);
        self.functions.truncate(inner.first_function);
        Body { statements, ..inner.body }
    }

    /// The variables that can be used here.
    pub(crate) fn visible(&self) -> impl Iterator<Item = &Variable> {
        let is_hidden = |index: usize, name: &str| {
            self.variables[index + 1..].iter().any(|inner| inner.name == name)
        };
        self.variables.iter().enumerate().filter_map(move |(index, variable)| {
            (variable.usage != Usage::Unready && !is_hidden(index, &variable.name))
                .then_some(variable)
        })
    }

    /// The variables of the innermost scope.
    pub(crate) fn locals(&self) -> Vec<Variable> {
        self.variables[self.scope.first_variable..].to_vec()
    }

    /// One of the language's scalar types.
    pub fn scalar_type(&mut self) -> Type {
        self.random.pick(self.features.scalars)
    }

    /// Any type that suits `role`.
    pub(crate) fn some_type(&mut self, role: Role) -> Type {
        let wants_rich = self.random.below(5) < 2;
        let rich = wants_rich.then(|| self.rules.rich_type(self, role)).flatten();
        rich.unwrap_or_else(|| self.scalar_type())
    }

    /// The type of a global, or of a part of one, that is in view everywhere from here on.
    pub fn lasting_type(&mut self) -> Option<Type> {
        let anchors = self.variables.iter().filter(|variable| variable.usage == Usage::Anchor);
        let types: Vec<&Type> = anchors.map(|variable| &variable.ty).collect();
        let mut ty = self.random.choose(&types)?.clone();
        while self.random.one_in(3) {
            ty = self.random.choose(ty.parts()).unwrap_or(ty);
        }
        Some(ty)
    }

    /// A name for a new variable: now and then that of an outer one.
    pub(crate) fn variable_name(&mut self, ty: &Type) -> String {
        if self.features.declarations != Declarations::Flat && self.random.one_in(6) {
            let (outer, own) = self.variables.split_at(self.scope.first_variable);
            let can_hide = |variable: &&Variable| {
                variable.usage == Usage::Free && own.iter().all(|own| own.name != variable.name)
            };
            let outer: Vec<&Variable> = outer.iter().filter(can_hide).collect();
            if let Some(hidden) = self.random.choose(&outer) {
                return hidden.name.clone();
            }
        }
        self.fresh_name(ty.initial())
    }

    pub(crate) fn bind(&mut self, name: &str, ty: Type, usage: Usage) {
        self.variables.push(Variable { name: name.to_owned(), ty, usage, depth: self.frame.depth });
    }

    /// Declares `integers` integer variables and `others` of any type. Gives the
    /// statements that make them ready.
    pub(crate) fn declare_variables(
        &mut self,
        integers: usize,
        others: usize,
        role: Role,
    ) -> Vec<String> {
        // Where a declaration holds for its whole scope, it hides the outer variable
        // from the initial values before it too. So those names are settled first.
        let mut reserved = Vec::new();
        if self.scope.is_inner && self.features.declarations != Declarations::InOrder {
            reserved = (0..others.min(2)).map(|_| self.reserve_name()).collect();
        }
        let mut setup = Vec::new();
        for number in 0..integers + others {
            let ty = if number < integers { Type::Integer } else { self.some_type(role) };
            let name = match self.features.declarations {
                Declarations::InOrder => self.variable_name(&ty),
                _ => reserved.pop().unwrap_or_else(|| self.fresh_name(ty.initial())),
            };
            let (declaration, statements) = self.rules.variable(self, &name, &ty, role);
            self.scope.body.variables.push(declaration);
            setup.extend(statements);
            let is_anchor = !self.scope.is_inner && (number == 0 || !ty.is_scalar());
            self.bind(&name, ty, if is_anchor { Usage::Anchor } else { Usage::Free });
        }
        let wrong =
            self.mistake(Site::Variable, |twin| twin.fill_any(twin.features.wrong_variables));
        self.scope.body.variables.extend(wrong);
        self.variables.retain(|variable| variable.usage != Usage::Unready);
        setup
    }

    fn reserve_name(&mut self) -> String {
        let name = self.variable_name(&Type::Own);
        self.bind(&name, Type::Own, Usage::Unready);
        name
    }

    /// Declares an integer variable that only the caller knows, and gives its name.
    pub fn counter(&mut self) -> String {
        let name = self.fresh_name("i");
        self.scope.body.variables.push(self.rules.counter(&name));
        name
    }

    pub(crate) fn add_function_text(&mut self, text: String) {
        self.scope.body.functions.push(text);
    }
}
