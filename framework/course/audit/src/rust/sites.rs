//! The mistakes that are planted in Rust's expressions and statements.
//!
//! They are chosen from the syntax alone, generously, and rustc refuses the ill-typed ones.

use std::ops::Range;

use anyhow::{Context, Result};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Lit, Macro, Pat, Signature, Stmt, Token, UnOp};

use super::schema::{Choice, Schema, Site};
use super::vocabulary::{Item, Vocabulary};
use crate::model::StageFile;
use crate::mutant::{becomes, dropped, quoted, replaced};

/// Each operator, and one that it is mistaken for.
const OPERATORS: [(&str, &str); 17] = [
    ("<", "<="),
    ("<=", "<"),
    (">", ">="),
    (">=", ">"),
    ("==", "!="),
    ("!=", "=="),
    ("+", "-"),
    ("-", "+"),
    ("*", "+"),
    ("/", "*"),
    ("%", "/"),
    ("<<", ">>"),
    (">>", "<<"),
    ("&", "|"),
    ("|", "&"),
    ("+=", "-="),
    ("-=", "+="),
];

/// Methods that are mistaken for each other.
const OPPOSITES: [[&str; 2]; 6] = [
    ["all", "any"],
    ["min", "max"],
    ["first", "last"],
    ["is_some", "is_none"],
    ["checked_add", "checked_sub"],
    ["wrapping_add", "wrapping_sub"],
];

/// Methods that can be left out of a chain.
const FILTERS: [&str; 7] = ["rev", "filter", "skip", "take", "min", "max", "next_multiple_of"];

/// What has one of these in its name holds a diagnostic's wording, which is not judged.
const WORDING: [&str; 3] = ["hint", "message", "note"];

/// Macros whose arguments are wording, or say what cannot happen.
const SKIPPED_MACROS: [&str; 5] = ["format", "assert", "unreachable", "panic", "todo"];

pub(super) fn schemata(files: &[StageFile]) -> Result<Vec<Schema<'_>>> {
    let (mut vocabulary, mut trees) = (Vocabulary::default(), Vec::new());
    for file in files.iter().filter(|file| file.source.name().ends_with(".rs")) {
        let tree = syn::parse_file(file.text());
        let tree = tree.with_context(|| format!("cannot read {}", file.source.name()))?;
        vocabulary.visit_file(&tree);
        trees.push((file, tree));
    }
    let mut schemata = Vec::new();
    for (file, tree) in trees {
        let mut finder = Finder::new(file, &vocabulary);
        finder.visit_file(&tree);
        schemata.push(Schema { file, sites: finder.sites, bodies: finder.bodies });
    }
    Ok(schemata)
}

pub(super) fn range_of(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

fn is_wording(name: &str) -> bool {
    name.split(|letter: char| !letter.is_alphabetic()).any(|word| WORDING.contains(&word))
}

fn is_skipped(call: &Macro) -> bool {
    let name = call.path.segments.last().map(|name| name.ident.to_string()).unwrap_or_default();
    SKIPPED_MACROS.iter().any(|skipped| name.contains(skipped))
}

fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Let(_) => true,
        Expr::Binary(binary) => has_let(&binary.left) || has_let(&binary.right),
        _ => false,
    }
}

/// Gathers the sites of one file.
pub(super) struct Finder<'a> {
    pub(super) vocabulary: &'a Vocabulary,
    file: &'a StageFile,
    pub(super) sites: Vec<Site>,
    pub(super) bodies: Vec<usize>,
    /// The expressions that are a whole statement or arm, where parentheses would need a `;`.
    standing_alone: Vec<Range<usize>>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(file: &'a StageFile, vocabulary: &'a Vocabulary) -> Finder<'a> {
        Finder { vocabulary, file, sites: vec![], bodies: vec![], standing_alone: vec![] }
    }

    pub(super) fn text_of(&self, node: &impl Spanned) -> &'a str {
        &self.file.text()[range_of(node)]
    }

    fn add(&mut self, offset: usize, host: Range<usize>, choice: Choice, change: String) {
        let mutant = self.file.mutant(offset, change);
        self.sites.extend(mutant.map(|mutant| Site { mutant, switch: 0, host, choice }));
    }

    /// A mutant in which `new` stands in the place of `part`, which is in the expression `host`.
    pub(super) fn edit(
        &mut self,
        host: Range<usize>,
        part: Range<usize>,
        new: &str,
        change: String,
    ) {
        let old = &self.file.text()[host.clone()];
        let other = replaced(old, part.start - host.start..part.end - host.start, new);
        if other != old {
            let is_operand = !self.standing_alone.contains(&host);
            self.add(part.start, host, Choice::Expression { other, is_operand }, change);
        }
    }

    fn replace_in(&mut self, host: &impl Spanned, part: &impl Spanned, new: &str) {
        self.edit(range_of(host), range_of(part), new, becomes(self.text_of(part), new));
    }

    fn replace(&mut self, expr: &Expr, new: &str) {
        self.replace_in(expr, expr, new);
    }

    fn function(&mut self, signature: &Signature, body: &Block) {
        if signature.constness.is_some() || is_wording(&signature.ident.to_string()) {
            return;
        }
        if let (syn::ReturnType::Default, Some(Stmt::Expr(last, None))) =
            (&signature.output, body.stmts.last())
        {
            self.drop_call(last);
        }
        self.count_steps(body);
        self.visit_block(body);
    }

    fn count_steps(&mut self, body: &Block) {
        self.bodies.push(range_of(body).start + 1);
    }

    /// A call without a `;` may still be there only for its effect.
    fn drop_call(&mut self, expr: &Expr) {
        let may_be_unit = match expr {
            Expr::MethodCall(call) => (self.vocabulary.functions.get(&call.method.to_string()))
                .is_none_or(|function| function.result.is_none()),
            Expr::Macro(call) => !is_skipped(&call.mac),
            other => matches!(other, Expr::Assign(_)),
        };
        if may_be_unit {
            self.edit(range_of(expr), range_of(expr), "()", dropped(self.text_of(expr)));
        }
    }

    fn force(&mut self, condition: &Expr) {
        if has_let(condition) {
            let change = format!("{} never matches", quoted(self.text_of(condition)));
            self.add(range_of(condition).start, range_of(condition), Choice::NoMatch, change);
        } else {
            self.replace(condition, "true");
            self.replace(condition, "false");
        }
    }

    fn binary(&mut self, binary: &syn::ExprBinary) {
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            let neutral = if matches!(binary.op, BinOp::And(_)) { "true" } else { "false" };
            let operator = self.text_of(&binary.op);
            for operand in [&*binary.left, &*binary.right] {
                let goes_on =
                    matches!(operand, Expr::Binary(it) if self.text_of(&it.op) == operator);
                if !goes_on && !has_let(operand) {
                    self.replace(operand, neutral);
                }
            }
        }
        let (whole, operator) = (range_of(binary), range_of(&binary.op));
        let old = self.text_of(&binary.op);
        for (_, new) in OPERATORS.into_iter().filter(|(known, _)| *known == old) {
            let change = format!("`{old}` becomes `{new}` in {}", quoted(self.text_of(binary)));
            self.edit(whole.clone(), operator.clone(), new, change);
        }
    }

    fn literal(&mut self, expr: &Expr, literal: &Lit) {
        match literal {
            Lit::Bool(truth) => self.replace(expr, &(!truth.value).to_string()),
            Lit::Int(number) => {
                let Ok(value) = number.base10_parse::<i128>() else { return };
                for new in [value - 1, value + 1].into_iter().filter(|&new| new >= 0) {
                    self.replace(expr, &format!("{new}{}", number.suffix()));
                }
            }
            _ => {}
        }
    }

    fn swap_item(&mut self, host: &Expr, path: &syn::Path, arity: usize) {
        let item = Item::of(path, Some(arity));
        if let Some(other) = item.and_then(|item| self.vocabulary.stand_in(&item)) {
            self.replace_in(host, path, &other.path());
        }
    }

    /// Two neighbours change places, or a call gives way to the argument that it would convert.
    fn arguments(&mut self, call: &Expr, name: &str, arguments: &Punctuated<Expr, Token![,]>) {
        let function = self.vocabulary.functions.get(name);
        let type_of = |index: usize| function.and_then(|function| function.parameters.get(index));
        for (index, argument) in arguments.iter().enumerate() {
            let text = self.text_of(argument);
            if type_of(index).is_some()
                && type_of(index) == function.and_then(|it| it.result.as_ref())
            {
                self.replace(call, text);
            }
            let Some(next) = arguments.get(index + 1) else { continue };
            let are_alike = match type_of(index) {
                Some(ty) => {
                    Some(ty) == type_of(index + 1) && !ty.contains("str") && !ty.contains("String")
                }
                None => [argument, next].iter().all(|it| matches!(it, Expr::Path(_))),
            };
            if are_alike && !is_wording(text) {
                let (both, next_text) =
                    (range_of(argument).start..range_of(next).end, self.text_of(next));
                let change = format!("{} and {} change places", quoted(text), quoted(next_text));
                self.edit(range_of(call), both, &format!("{next_text}, {text}"), change);
            }
        }
    }

    /// The calls of a chain such as `a.b().c()`. Only the whole keeps its type when one changes.
    fn chain(&mut self, whole: &Expr) {
        let mut link = whole;
        while let Expr::MethodCall(call) = link {
            let name = call.method.to_string();
            for pair in OPPOSITES.iter().filter(|pair| pair.contains(&&*name)) {
                self.replace_in(whole, &call.method, pair[usize::from(pair[0] == name)]);
            }
            if FILTERS.contains(&&*name) {
                let part = range_of(&call.dot_token).start..range_of(call).end;
                let change = dropped(&self.file.text()[part.clone()]);
                self.edit(range_of(whole), part, "", change);
            }
            if name == "then" || name == "then_some" {
                self.replace(&call.receiver, "true");
            }
            if !is_wording(&name) {
                self.unwrap_call(link, call);
                self.arguments(link, &name, &call.args);
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            link = &call.receiver;
        }
        self.visit_expr(link);
    }

    /// A method that adds a check to another gives way to that one, as `expect(operand, ty)`
    /// does to `check_expr(operand)`.
    fn unwrap_call(&mut self, expr: &Expr, call: &syn::ExprMethodCall) {
        let functions = &self.vocabulary.functions;
        let Some(outer) = functions.get(&call.method.to_string()) else { return };
        for (name, inner) in outer.calls.iter().filter_map(|name| functions.get_key_value(name)) {
            let count = inner.parameters.len();
            if (1..call.args.len()).contains(&count)
                && outer.parameters.starts_with(&inner.parameters)
                && outer.result == inner.result
            {
                let kept: Vec<_> =
                    call.args.iter().take(count).map(|it| self.text_of(it)).collect();
                let receiver = self.text_of(&call.receiver);
                self.replace(expr, &format!("{receiver}.{name}({})", kept.join(", ")));
            }
        }
    }

    /// An element gives way to its neighbour, so that it is left out of what follows.
    fn array(&mut self, array: &syn::ExprArray) {
        for (index, element) in array.elems.iter().enumerate() {
            let neighbour = &array.elems[(index + 1) % array.elems.len()];
            self.replace_in(array, element, self.text_of(neighbour));
        }
    }
}

impl<'ast> Visit<'ast> for Finder<'_> {
    fn visit_item_fn(&mut self, function: &'ast syn::ItemFn) {
        self.function(&function.sig, &function.block);
    }

    fn visit_impl_item_fn(&mut self, function: &'ast syn::ImplItemFn) {
        self.function(&function.sig, &function.block);
    }

    /// Constants, types and patterns are fixed before any switch can be asked.
    fn visit_item(&mut self, item: &'ast syn::Item) {
        if matches!(item, syn::Item::Fn(_) | syn::Item::Impl(_)) {
            visit::visit_item(self, item);
        }
    }

    fn visit_impl_item_const(&mut self, _: &'ast syn::ImplItemConst) {}

    fn visit_type(&mut self, _: &'ast syn::Type) {}

    fn visit_pat(&mut self, _: &'ast Pat) {}

    fn visit_stmt(&mut self, statement: &'ast Stmt) {
        let can_go = match statement {
            Stmt::Local(local) if is_wording(self.text_of(&local.pat)) => return,
            Stmt::Macro(call) => !is_skipped(&call.mac),
            Stmt::Expr(expr, semicolon) => {
                self.standing_alone.push(range_of(expr));
                match expr {
                    Expr::ForLoop(_) | Expr::While(_) => true,
                    Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => false,
                    _ => semicolon.is_some(),
                }
            }
            Stmt::Local(_) | Stmt::Item(_) => false,
        };
        if can_go {
            let (range, change) = (range_of(statement), dropped(self.text_of(statement)));
            self.add(range.start, range, Choice::NoStatement, change);
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_arm(&mut self, arm: &'ast syn::Arm) {
        self.standing_alone.push(range_of(&arm.body));
        if let Some((_, guard)) = &arm.guard {
            self.force(guard);
        }
        self.drop_call(&arm.body);
        visit::visit_arm(self, arm);
    }

    fn visit_expr(&mut self, expr: &'ast Expr) {
        match expr {
            Expr::MethodCall(_) => return self.chain(expr),
            Expr::Call(call) => {
                if let Expr::Path(syn::ExprPath { path, .. }) = &*call.func {
                    if path.is_ident("Some") {
                        self.replace(expr, "None");
                    }
                    self.swap_item(expr, path, call.args.len());
                    self.arguments(expr, self.text_of(path), &call.args);
                }
                return call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            Expr::Repeat(repeat) => return self.visit_expr(&repeat.expr),
            Expr::Const(_) => return,
            Expr::Path(path) => self.swap_item(expr, &path.path, 0),
            Expr::Lit(literal) => self.literal(expr, &literal.lit),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => {
                self.replace(expr, self.text_of(&unary.expr));
            }
            Expr::If(choice) => self.force(&choice.cond),
            Expr::Match(choice) => self.change_arms(choice),
            Expr::Array(array) => self.array(array),
            Expr::While(syn::ExprWhile { body, .. })
            | Expr::ForLoop(syn::ExprForLoop { body, .. })
            | Expr::Loop(syn::ExprLoop { body, .. }) => self.count_steps(body),
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &'ast Macro) {
        if call.path.is_ident("matches") {
            let test = call.parse_body_with(|input: ParseStream<'_>| {
                let (_, _) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
                let pattern = Pat::parse_multi_with_leading_vert(input)?;
                input.parse::<proc_macro2::TokenStream>().map(|_| pattern)
            });
            test.iter().for_each(|pattern| self.change_test(range_of(call), pattern));
        } else if !is_skipped(call) {
            let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
            // A macro may give an operator a meaning of its own.
            let plain = arguments.iter().flatten().filter(|it| !matches!(it, Expr::Binary(_)));
            plain.for_each(|argument| self.visit_expr(argument));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHECKER: &str = "impl Checker {
        fn check(&mut self, expr: &Ast) -> Expr { todo!() }
        fn expect(&mut self, expr: &Ast, ty: Type) -> Expr { self.check(expr) }
        fn rule(&mut self, left: &Ast) {
            let hint = if short { 1 } else { 2 };
            let left = self.expect(left, Type::Integer);
            if let Some(x) = y && x < 1 { self.report(hint); }
            match left.ty { Type::Integer | Type::Char => {} Type::Record(_) => a(), _ => b() }
            for part in [first, last].iter().rev() { emit!(out, \"mov\" + ty, 0); }
        }
    }";

    #[test]
    fn forgotten_rules_are_planted_and_wording_is_left_alone() {
        let files = [StageFile::new("check.rs", CHECKER, "")];
        let schema = &schemata(&files).unwrap()[0];
        let changes: Vec<&str> = schema.sites.iter().map(|site| &*site.mutant.change).collect();
        for change in [
            "`self.expect(left, Type::Integer)` becomes `self.check(left)`",
            "`Type::Integer` becomes `Type::Char`",
            "`let Some(x) = y && x < 1` never matches",
            "`x < 1` becomes `true`",
            "`self.report(hint);` is dropped",
            "the case `Type::Char` is dropped",
            "`Type::Integer | Type::Char` also matches `Type::Record`",
            "`first` becomes `last`",
            "`.rev()` is dropped",
        ] {
            assert!(changes.contains(&change), "no {change} in {changes:#?}");
        }
        assert!(!changes.iter().any(|change| change.contains("short")));
        syn::parse_file(schema.write().source.text()).expect("the sites nest");
    }
}
