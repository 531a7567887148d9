//! The constants, variants and functions that a stage's code uses, from which a mutant
//! takes a wrong one. Only rustc knows their types, so some choices will not compile.

use std::collections::{BTreeMap, BTreeSet};

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, FnArg, Path, ReturnType, Signature};

#[derive(Default)]
pub(super) struct Vocabulary {
    /// In the order of their first use.
    items: Vec<Item>,
    pub(super) functions: BTreeMap<String, Function>,
    /// The function that is being read.
    current: String,
}

/// A constant or a variant, such as `Type::INTEGER` or `ExprKind::Not(_)`.
#[derive(PartialEq, Eq)]
pub(super) struct Item {
    /// What stands before its name, with the `::`.
    owner: String,
    name: String,
    /// How many values follow it in parentheses, or `None` if braces do.
    arity: Option<usize>,
}

#[derive(Default)]
pub(super) struct Function {
    /// The types of its parameters, without `self`.
    pub(super) parameters: Vec<String>,
    pub(super) result: Option<String>,
    /// The methods that it calls.
    pub(super) calls: BTreeSet<String>,
}

impl Item {
    pub(super) fn of(path: &Path, arity: Option<usize>) -> Option<Item> {
        let mut names: Vec<String> = path.segments.iter().map(|it| it.ident.to_string()).collect();
        let name = names.pop().filter(|name| name.starts_with(char::is_uppercase))?;
        let owner: String = names.into_iter().map(|name| name + "::").collect();
        let is_standard = ["Some", "None", "Ok", "Err", "Self"].contains(&&*name);
        (!is_standard).then_some(Item { owner, name, arity })
    }

    pub(super) fn path(&self) -> String {
        format!("{}{}", self.owner, self.name)
    }

    /// A pattern for it, whatever it holds.
    pub(super) fn pattern(&self) -> String {
        self.path() + if self.arity == Some(0) { "" } else { " { .. }" }
    }

    fn is_constant(&self) -> bool {
        self.name.len() > 3 && !self.name.contains(char::is_lowercase)
    }
}

impl Vocabulary {
    /// The other items of the same owner and kind, starting with the next one that was used.
    pub(super) fn siblings(&self, item: &Item) -> Vec<&Item> {
        let position = self.items.iter().position(|known| known == item).unwrap_or(0);
        let (before, after) = self.items.split_at(position);
        let mut names = BTreeSet::from([&item.name]);
        let is_alike =
            |it: &&Item| it.owner == item.owner && it.is_constant() == item.is_constant();
        after.iter().chain(before).filter(is_alike).filter(|it| names.insert(&it.name)).collect()
    }

    /// A sibling that can stand in the place of `item`.
    pub(super) fn stand_in(&self, item: &Item) -> Option<&Item> {
        self.siblings(item).into_iter().find(|other| other.arity == item.arity)
    }

    fn note(&mut self, path: &Path, arity: Option<usize>) {
        let new = Item::of(path, arity).filter(|item| !self.items.contains(item));
        self.items.extend(new);
    }
}

impl<'ast> Visit<'ast> for Vocabulary {
    fn visit_signature(&mut self, signature: &'ast Signature) {
        let text = |ty: &syn::Type| ty.span().source_text().unwrap_or_default();
        let parameters = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(parameter) => Some(text(&parameter.ty)),
            FnArg::Receiver(_) => None,
        });
        let result = match &signature.output {
            ReturnType::Type(_, ty) => Some(text(ty)),
            ReturnType::Default => None,
        };
        self.current = signature.ident.to_string();
        let function = Function { parameters: parameters.collect(), result, ..Function::default() };
        self.functions.insert(self.current.clone(), function);
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        if let Some(function) = self.functions.get_mut(&self.current) {
            function.calls.insert(call.method.to_string());
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_call(&mut self, call: &'ast syn::ExprCall) {
        if let Expr::Path(callee) = &*call.func {
            self.note(&callee.path, Some(call.args.len()));
        }
        call.args.iter().for_each(|argument| self.visit_expr(argument));
    }

    /// Patterns that are paths come here too.
    fn visit_expr_path(&mut self, path: &'ast syn::ExprPath) {
        self.note(&path.path, Some(0));
    }

    fn visit_pat_tuple_struct(&mut self, pattern: &'ast syn::PatTupleStruct) {
        self.note(&pattern.path, Some(pattern.elems.len()));
        visit::visit_pat_tuple_struct(self, pattern);
    }

    fn visit_pat_struct(&mut self, pattern: &'ast syn::PatStruct) {
        self.note(&pattern.path, None);
        visit::visit_pat_struct(self, pattern);
    }
}
