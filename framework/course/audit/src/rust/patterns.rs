//! The mistakes that are planted in patterns: a case is forgotten, or one too many is let in.
//!
//! A pattern cannot ask a switch, so such a mutant is a second copy of the whole `match`.

use std::ops::Range;

use syn::visit::{self, Visit};
use syn::{ExprMatch, Pat};

use super::sites::{Finder, range_of};
use super::vocabulary::Item;
use crate::mutant::{becomes, dropped, quoted};

/// A pattern is widened by every other variant of an enum that has no more than these.
const MOST_VARIANTS: usize = 10;

impl Finder<'_> {
    /// What an arm no longer matches must go somewhere, so a later arm needs a wildcard.
    pub(super) fn change_arms(&mut self, choice: &ExprMatch) {
        let host = range_of(choice);
        for (index, arm) in choice.arms.iter().enumerate() {
            if !choice.arms[index + 1..].iter().any(|later| has_wildcard(&later.pat)) {
                break;
            }
            if arm.guard.is_none() {
                let change = format!("the arm {}", dropped(self.text_of(&arm.pat)));
                self.edit(host.clone(), range_of(arm), "", change);
            }
            Patterns { finder: self, host: host.clone() }.visit_pat(&arm.pat);
        }
    }

    /// The pattern of a `matches!` at `host`.
    pub(super) fn change_test(&mut self, host: Range<usize>, pattern: &Pat) {
        let mut patterns = Patterns { finder: self, host };
        if !matches!(pattern, Pat::Or(_)) {
            patterns.widen(pattern, &[pattern]);
        }
        patterns.visit_pat(pattern);
    }
}

fn has_wildcard(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Ident(name) => !name.ident.to_string().starts_with(char::is_uppercase),
        Pat::Tuple(tuple) => tuple.elems.iter().any(has_wildcard),
        Pat::TupleStruct(variant) if variant.path.is_ident("Some") => {
            variant.elems.iter().all(has_wildcard)
        }
        _ => false,
    }
}

fn item_of(pattern: &Pat) -> Option<Item> {
    match pattern {
        Pat::Path(path) => Item::of(&path.path, Some(0)),
        Pat::TupleStruct(variant) => Item::of(&variant.path, Some(variant.elems.len())),
        Pat::Struct(variant) => Item::of(&variant.path, None),
        _ => None,
    }
}

struct Patterns<'f, 'a> {
    finder: &'f mut Finder<'a>,
    host: Range<usize>,
}

impl Patterns<'_, '_> {
    fn widen(&mut self, whole: &impl syn::spanned::Spanned, cases: &[&Pat]) {
        let items: Vec<Item> = cases.iter().filter_map(|case| item_of(case)).collect();
        let Some(first) = items.first() else { return };
        let siblings = self.finder.vocabulary.siblings(first);
        let is_new = |other: &&&Item| items.iter().all(|item| item.path() != other.path());
        let (range, old) = (range_of(whole), self.finder.text_of(whole));
        for other in siblings.iter().filter(is_new).filter(|_| siblings.len() < MOST_VARIANTS) {
            let change = format!("{} also matches {}", quoted(old), quoted(&other.path()));
            let new = format!("{old} | {}", other.pattern());
            self.finder.edit(self.host.clone(), range.clone(), &new, change);
        }
    }
}

impl<'ast> Visit<'ast> for Patterns<'_, '_> {
    fn visit_pat_or(&mut self, choice: &'ast syn::PatOr) {
        let cases: Vec<&Pat> = choice.cases.iter().collect();
        for (index, &case) in cases.iter().enumerate() {
            // A case that is there twice is as good as gone.
            let other = self.finder.text_of(cases[(index + 1) % cases.len()]);
            let change = format!("the case {}", dropped(self.finder.text_of(case)));
            self.finder.edit(self.host.clone(), range_of(case), other, change);
        }
        self.widen(choice, &cases);
        visit::visit_pat_or(self, choice);
    }

    /// A number, alone or as the end of a range.
    fn visit_lit_int(&mut self, literal: &'ast syn::LitInt) {
        let Ok(value) = literal.base10_parse::<i128>() else { return };
        for new in [value - 1, value + 1].map(|value| value.to_string()) {
            let change = becomes(self.finder.text_of(literal), &new);
            self.finder.edit(self.host.clone(), range_of(literal), &new, change);
        }
    }
}
