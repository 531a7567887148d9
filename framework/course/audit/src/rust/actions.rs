//! The mistakes that are planted in the actions of a `.y` file.

use anyhow::{Context, Result};
use cfgrammar::yacc::ast::{GrammarAST, Production, Symbol};
use syn::visit::Visit;

use super::schema::Schema;
use super::sites::{Finder, range_of};
use super::vocabulary::Vocabulary;
use crate::grammar;
use crate::model::StageFile;

pub(super) fn schemata(files: &[StageFile]) -> Result<Vec<Schema<'_>>> {
    files.iter().map(schema).collect()
}

fn schema(file: &StageFile) -> Result<Schema<'_>> {
    let (grammar, mut vocabulary) = (grammar::read(file.text()), Vocabulary::default());
    let mut actions = Vec::new();
    for production in &grammar.prods {
        let Some((code, span)) = &production.action else { continue };
        let start = span.start() + file.text()[span.start()..].find(code).unwrap_or(0);
        // The padding keeps every offset as it is in the file, and `$1` is no Rust.
        let block = format!("{}{{{}}}", " ".repeat(start - 1), code.replace('$', "_"));
        let block: syn::Block = syn::parse_str(&block)
            .with_context(|| format!("cannot read the action `{code}` as Rust"))?;
        vocabulary.visit_block(&block);
        actions.push((production, block));
    }
    let mut finder = Finder::new(file, &vocabulary);
    for (production, block) in &actions {
        let braces = range_of(block);
        let host = braces.start + 1..braces.end - 1;
        for [first, second] in alike_values(&grammar, production) {
            let swapped = swapped(&file.text()[host.clone()], &first, &second);
            let change = format!("`{first}` and `{second}` change places");
            finder.edit(host.clone(), host.clone(), &swapped, change);
        }
        finder.visit_block(block);
    }
    Ok(Schema { file, sites: finder.sites, bodies: finder.bodies })
}

/// Each value of a production, with the next one of its type.
fn alike_values(grammar: &GrammarAST, production: &Production) -> Vec<[String; 2]> {
    let type_of = |symbol: &Symbol| match symbol {
        Symbol::Rule(name, _) => grammar.rules.get(name)?.actiont.clone(),
        Symbol::Token(..) => None,
    };
    let types: Vec<_> = production.symbols.iter().map(type_of).collect();
    let pair = |first: usize| {
        let second = (first + 1..types.len()).find(|&second| types[second] == types[first])?;
        types[first].as_ref().map(|_| [first, second].map(|index| format!("${}", index + 1)))
    };
    (0..types.len()).filter_map(pair).collect()
}

fn swapped(code: &str, first: &str, second: &str) -> String {
    let mut pieces = code.split('$');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let rest = piece.trim_start_matches(|character: char| character.is_ascii_digit());
        let value = format!("${}", &piece[..piece.len() - rest.len()]);
        let other = [(first, second), (second, first)].into_iter().find(|(old, _)| *old == value);
        text + other.map_or(&value, |(_, new)| new) + rest
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_values_change_places() {
        assert_eq!(swapped("f($1, $10, $3, $span)", "$1", "$3"), "f($3, $10, $1, $span)");
    }
}
