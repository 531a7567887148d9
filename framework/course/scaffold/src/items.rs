//! Reads a Rust file as items. Text is only ever cut out of it, so comments and layout stay.

use std::ops::Range;

use anyhow::{Result, anyhow};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, ItemMod, LitStr, Meta, Token, TraitItem, Visibility};

/// A file, and its syntax.
pub(crate) struct RustFile<'a> {
    text: &'a str,
    syntax: syn::File,
}

/// An item at any depth. The functions, constants and types of an `impl` or a trait count too.
pub(crate) struct Piece<'a> {
    attributes: &'a [Attribute],
    /// With its attributes and its documentation.
    pub(crate) whole: &'a dyn Spanned,
    /// The braces of a function, module, `impl` or trait.
    pub(crate) body: Option<Span>,
}

impl<'a> RustFile<'a> {
    /// `path` names the file in an error.
    pub(crate) fn parse(path: &str, text: &'a str) -> Result<RustFile<'a>> {
        let syntax = syn::parse_str(text)
            .map_err(|error| anyhow!("{path}:{}: {error}", error.span().start().line))?;
        Ok(RustFile { text, syntax })
    }

    /// Every item, each before those inside it.
    pub(crate) fn pieces(&self) -> Vec<Piece<'_>> {
        let mut pieces = Pieces(Vec::new());
        pieces.visit_file(&self.syntax);
        pieces.0
    }

    /// The text without its tests and what only a feature turns on. Tests could give answers away.
    pub(crate) fn without_optional_items(&self) -> String {
        let optional = self.pieces().into_iter().filter(|piece| is_optional(piece.attributes));
        let (mut kept, mut next) = (String::new(), 0);
        for Range { start, end } in optional.map(|piece| piece.whole.span().byte_range()) {
            if start >= next {
                kept = with_one_line_end(&(kept + &self.text[next..start]));
                next = end;
            }
        }
        with_one_line_end(&(kept + &self.text[next..]))
    }

    /// The names of the modules that are in files of their own and are not optional.
    pub(crate) fn modules(&self) -> Vec<String> {
        self.declarations().map(|module| module.ident.to_string()).collect()
    }

    /// Those of them that are `pub`.
    pub(crate) fn public_modules(&self) -> Vec<String> {
        let public = self.declarations().filter(|it| matches!(it.vis, Visibility::Public(_)));
        public.map(|module| module.ident.to_string()).collect()
    }

    fn declarations(&self) -> impl Iterator<Item = &ItemMod> {
        self.syntax.items.iter().filter_map(|item| match item {
            Item::Mod(it) if it.content.is_none() && !is_optional(&it.attrs) => Some(it),
            _ => None,
        })
    }

    /// The text of the item that calls the macro `name`.
    pub(crate) fn call_of(&self, name: &str) -> Option<&'a str> {
        let is_call = |item: &&Item| {
            matches!(item, Item::Macro(call)
                if call.mac.path.segments.last().is_some_and(|last| last.ident == name))
        };
        self.syntax.items.iter().find(is_call).map(|item| &self.text[item.span().byte_range()])
    }
}

/// The files that the Rust in `text` reads with `include_str!`, even inside another macro.
pub(crate) fn included_files(text: &str) -> Vec<String> {
    fn search(tokens: TokenStream, found: &mut Vec<String>) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "include_str" => {
                    found.extend(syn::parse2(group.stream()).map(|file: LitStr| file.value()));
                }
                _ => search(group.stream(), found),
            }
        }
    }
    let mut found = Vec::new();
    if text.contains("include_str") {
        search(text.parse().unwrap_or_default(), &mut found);
    }
    found
}

fn with_one_line_end(text: &str) -> String {
    if text.trim().is_empty() { String::new() } else { text.trim_end().to_owned() + "\n" }
}

fn is_optional(attributes: &[Attribute]) -> bool {
    let mut conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.any(|attribute| attribute.parse_args().is_ok_and(|it| is_never_met(&it)))
}

/// A repository builds what it is given without tests and without features.
fn is_never_met(condition: &Meta) -> bool {
    let Meta::List(list) = condition else {
        return condition.path().is_ident("test") || condition.path().is_ident("feature");
    };
    let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    let parts = parts.unwrap_or_default();
    (list.path.is_ident("all") && parts.iter().any(is_never_met))
        || (list.path.is_ident("any") && parts.iter().all(is_never_met))
}

struct Pieces<'a>(Vec<Piece<'a>>);

impl<'a> Visit<'a> for Pieces<'a> {
    fn visit_item(&mut self, item: &'a Item) {
        let (attributes, braces): (&[Attribute], _) = match item {
            Item::Fn(it) => (&it.attrs, Some(it.block.brace_token)),
            Item::Impl(it) => (&it.attrs, Some(it.brace_token)),
            Item::Mod(it) => (&it.attrs, it.content.as_ref().map(|(braces, _)| *braces)),
            Item::Trait(it) => (&it.attrs, Some(it.brace_token)),
            Item::Const(it) => (&it.attrs, None),
            Item::Enum(it) => (&it.attrs, None),
            Item::ExternCrate(it) => (&it.attrs, None),
            Item::ForeignMod(it) => (&it.attrs, None),
            Item::Macro(it) => (&it.attrs, None),
            Item::Static(it) => (&it.attrs, None),
            Item::Struct(it) => (&it.attrs, None),
            Item::Type(it) => (&it.attrs, None),
            Item::Union(it) => (&it.attrs, None),
            Item::Use(it) => (&it.attrs, None),
            _ => (&[], None),
        };
        self.0.push(Piece { attributes, whole: item, body: braces.map(|it| it.span.join()) });
        visit::visit_item(self, item);
    }

    fn visit_impl_item(&mut self, item: &'a ImplItem) {
        let (attributes, body): (&[Attribute], _) = match item {
            ImplItem::Fn(it) => (&it.attrs, Some(it.block.brace_token.span.join())),
            ImplItem::Const(it) => (&it.attrs, None),
            ImplItem::Type(it) => (&it.attrs, None),
            _ => (&[], None),
        };
        self.0.push(Piece { attributes, whole: item, body });
        visit::visit_impl_item(self, item);
    }

    fn visit_trait_item(&mut self, item: &'a TraitItem) {
        let (attributes, block): (&[Attribute], _) = match item {
            TraitItem::Fn(it) => (&it.attrs, it.default.as_ref()),
            TraitItem::Const(it) => (&it.attrs, None),
            TraitItem::Type(it) => (&it.attrs, None),
            _ => (&[], None),
        };
        let body = block.map(|block| block.brace_token.span.join());
        self.0.push(Piece { attributes, whole: item, body });
        visit::visit_trait_item(self, item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept(text: &str) -> String {
        RustFile::parse("a.rs", text).unwrap().without_optional_items()
    }

    #[test]
    fn tests_and_features_are_left_out() {
        let text = "mod a;\n/// Random.\n#[cfg(feature = \"x\")]\npub mod b;\nmod c;\n\n\
                    #[cfg(test)]\nmod tests {\n    const A: &str = \"\n}\n\";\n}\n";
        assert_eq!(kept(text), "mod a;\n\nmod c;\n");
        assert_eq!(RustFile::parse("a.rs", text).unwrap().modules(), ["a", "c"]);
    }

    #[test]
    fn layout_does_not_decide_what_is_left_out() {
        let text = "// É\nimpl A {\n    #[cfg(all(unix, test))] fn f() {}\n}\n#[cfg(not(test))] fn g() {}\n";
        assert_eq!(kept(text), "// É\nimpl A {\n\n}\n#[cfg(not(test))] fn g() {}\n");
        let text = "const A: &str = \"\n#[cfg(test)]\nmod a;\n\";\n";
        assert_eq!(kept(text), text);
        assert!(RustFile::parse("a.rs", text).unwrap().modules().is_empty());
    }

    #[test]
    fn only_code_includes_a_file() {
        let text = "// include_str!(\"a\")\nconst B: &str = concat!(include_str!(\n\"b\"), \"c\");";
        assert_eq!(included_files(text), ["b"]);
    }
}
