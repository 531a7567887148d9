//! Writes a grammar's productions and LR tables as a Rust `Grammar`.

use cfgrammar::{PIdx, Symbol, TIdx};
use lrtable::Action;

use crate::GrammarFile;
use crate::grammar_file::user_start;

impl GrammarFile {
    /// A Rust expression of type `framework_syntax::Grammar`.
    pub(crate) fn tables_to_rust(&self) -> String {
        let (mut actions, mut gotos) = (Vec::new(), Vec::new());
        for state in self.graph.iter_stidxs() {
            actions.extend(self.grammar.iter_tidxs().map(|token| {
                match self.table.action(state, token) {
                    Action::Error => 0,
                    Action::Accept => i32::from(i16::MAX),
                    Action::Shift(next) => next.0 as i32 + 1,
                    Action::Reduce(production) => -(production.0 as i32) - 1,
                }
            }));
            gotos.extend(
                self.grammar
                    .iter_rules()
                    .map(|rule| self.table.goto(state, rule).map_or(0, |next| next.0)),
            );
        }
        let terminals: String =
            self.grammar.iter_tidxs().map(|token| self.terminal_to_rust(token)).collect();
        let productions: String =
            self.productions().map(|production| self.production_to_rust(production)).collect();
        format!(
            "{{ use ::framework_syntax::{{Grammar, Production, Symbol::*, Terminal}};\n\
             Grammar {{ terminals: &[{terminals}], productions: &[{productions}], start_rule: {}, rule_count: {},\n\
             actions: &{actions:?},\ngotos: &{gotos:?} }} }}",
            user_start(&self.grammar).0,
            self.grammar.rules_len().0,
        )
    }

    fn terminal_to_rust(&self, token: TIdx<u32>) -> String {
        let name = self.token_name(token);
        let description = match self.grammar.token_epp(token) {
            None => "the end of the file".to_owned(),
            Some(description) if description == name => format!("`{name}`"),
            Some(description) => description.to_owned(),
        };
        format!("Terminal {{ name: {name:?}, description: {description:?} }},\n")
    }

    fn production_to_rust(&self, production: PIdx<u32>) -> String {
        let rule = self.grammar.prod_to_rule(production);
        let symbols = self.grammar.prod(production);
        let written = symbols.iter().map(|symbol| match symbol {
            Symbol::Token(token) => format!("Token({}),", token.0),
            Symbol::Rule(rule) => format!("Rule({}),", rule.0),
        });
        // A list is as deep as its deepest item, however long it is.
        let is_list =
            self.grammar.actiontype(rule).as_deref().is_some_and(|ty| ty.starts_with("Vec<"));
        format!(
            "Production {{ rule: {}, symbols: &[{}], nests: {}, line: {} }},\n",
            rule.0,
            written.collect::<String>(),
            symbols.len() > 1 && !is_list,
            self.source.line_of(self.production_span(production).start),
        )
    }
}
