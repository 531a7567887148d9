//! The mistakes that are planted in the productions and precedences of a `.y` file.

use std::ops::Range;

use cfgrammar::yacc::ast::{GrammarAST, Production, Rule, Symbol};

use super::{is_list, read};
use crate::mutant::{becomes, dropped, quoted, replaced};

const ASSOCIATIVITIES: [&str; 3] = ["%left", "%right", "%nonassoc"];

pub(super) struct Edit {
    /// Where the change is.
    pub(super) offset: usize,
    /// The whole file after it.
    pub(super) text: String,
    pub(super) change: String,
}

pub(super) fn of(text: &str) -> Vec<Edit> {
    let grammar = read(text);
    let mut editor = Editor { text, grammar: &grammar, edits: Vec::new() };
    for rule in grammar.rules.values() {
        for production in editor.productions_of(rule) {
            editor.drop_production(rule, production);
            editor.change_levels(production);
            editor.turn_recursion(rule, production);
            editor.loosen_list(rule, production);
        }
    }
    editor.change_precedences();
    editor.edits
}

struct Editor<'a> {
    text: &'a str,
    grammar: &'a GrammarAST,
    edits: Vec<Edit>,
}

impl<'a> Editor<'a> {
    fn productions_of(&self, rule: &'a Rule) -> impl Iterator<Item = &'a Production> + use<'a> {
        let grammar = self.grammar;
        rule.pidxs.iter().map(move |&index| &grammar.prods[index])
    }

    /// Where a production's symbols are.
    fn place(&self, production: &Production) -> Range<usize> {
        let start = production.prod_span.start();
        start..start + self.text[start..production.prod_span.end()].trim_end().len()
    }

    fn add(&mut self, range: Range<usize>, new: &str, change: String) {
        self.edits.push(Edit {
            offset: range.start,
            text: replaced(self.text, range, new),
            change,
        });
    }

    /// Puts other rules in the places of some of a production's.
    fn substitute(&mut self, production: &Production, rules: &[(&cfgrammar::Span, &str)]) {
        let place = self.place(production);
        let old = &self.text[place.clone()];
        let new = rules.iter().rev().fold(old.to_owned(), |text, (span, name)| {
            replaced(&text, span.start() - place.start..span.end() - place.start, name)
        });
        self.add(place, &new, becomes(old, &new));
    }

    fn drop_production(&mut self, rule: &Rule, production: &Production) {
        let place = self.place(production);
        let symbols = &self.text[place.clone()];
        if rule.pidxs.len() > 1 {
            // No lexer has this token.
            self.add(
                place.clone(),
                "\"no token\"",
                dropped(&format!("{}: {symbols}", rule.name.0)),
            );
        }
        if let Some(start) = symbols.find("%prec") {
            self.add(place.start + start..place.end, "", dropped(&symbols[start..]));
        }
    }

    /// Each rule in a production gives way to the next tighter or looser one, such as the
    /// next level of precedence, or the item of a list.
    fn change_levels(&mut self, production: &Production) {
        for symbol in &production.symbols {
            let Symbol::Rule(name, span) = symbol else { continue };
            let Some(old) = self.grammar.rules.get(name) else { continue };
            for new in self.grammar.rules.values() {
                let is_alike = old.actiont == new.actiont;
                let is_tighter = self.includes(old, new) && (is_alike || is_list(&old.actiont));
                if is_tighter || (self.includes(new, old) && is_alike) {
                    self.substitute(production, &[(span, &new.name.0)]);
                }
            }
        }
    }

    /// Whether `outer` has a production that is just `inner`.
    fn includes(&self, outer: &'a Rule, inner: &Rule) -> bool {
        self.productions_of(outer)
            .any(|it| matches!(&it.symbols[..], [Symbol::Rule(name, _)] if *name == inner.name.0))
    }

    /// An operator groups the other way.
    fn turn_recursion(&mut self, rule: &Rule, production: &Production) {
        let type_of = |name: &String| self.grammar.rules.get(name).map(|rule| &rule.actiont);
        if let [Symbol::Rule(left, first), .., Symbol::Rule(right, last)] = &production.symbols[..]
            && (*left == rule.name.0) != (*right == rule.name.0)
            && type_of(left) == type_of(right)
        {
            self.substitute(production, &[(first, right), (last, left)]);
        }
    }

    /// A list may be empty, or end in its separator.
    fn loosen_list(&mut self, rule: &Rule, production: &Production) {
        let [Symbol::Rule(list, _), rest @ ..] = &production.symbols[..] else { return };
        if *list != rule.name.0 || !is_list(&rule.actiont) {
            return;
        }
        let start = production.prod_span.start();
        self.add(start..start, "%empty {} | ", format!("`{list}` may be empty"));
        if let [Symbol::Token(separator, _), _, ..] = rest
            && !separator.contains(char::is_alphabetic)
        {
            let change = format!("`{list}` may end in `{separator}`");
            self.add(start..start, &format!("{list} \"{separator}\" {{}} | "), change);
        }
    }

    /// A level groups in another way, or one of its tokens moves to the next level.
    fn change_precedences(&mut self) {
        let (text, mut levels, mut start) = (self.text, Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            if ASSOCIATIVITIES.iter().any(|word| line.starts_with(word)) {
                levels.push(start..start + line.trim_end().len());
            }
            start += line.len();
        }
        for (index, level) in levels.iter().enumerate() {
            let line = &text[level.clone()];
            let Some((associativity, tokens)) = line.split_once(' ') else { continue };
            for other in ASSOCIATIVITIES.into_iter().filter(|&other| other != associativity) {
                let new = format!("{other} {tokens}");
                self.add(level.clone(), &new, becomes(line, &new));
            }
            let neighbours = [levels.get(index.wrapping_sub(1)), levels.get(index + 1)];
            for neighbour in neighbours.into_iter().flatten() {
                tokens.split_whitespace().for_each(|it| self.move_token(it, level, neighbour));
            }
        }
    }

    fn move_token(&mut self, token: &str, from: &Range<usize>, to: &Range<usize>) {
        let rest = self.text[from.clone()].replacen(token, "", 1);
        let rest = if rest.split_whitespace().count() > 1 { rest } else { String::new() };
        let mut changes = [(from.clone(), rest), (to.end..to.end, format!(" {token}"))];
        changes.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
        let apply = |text: String, (range, new): (_, String)| replaced(&text, range, &new);
        self.edits.push(Edit {
            offset: from.start,
            text: changes.into_iter().fold(self.text.to_owned(), apply),
            change: format!("{} moves to {}", quoted(token), quoted(&self.text[to.clone()])),
        });
    }
}
