//! Explains each conflict by an input that reaches it and the productions that compete.
//!
//! A breadth-first search of the LR automaton gives a shortest sequence of symbols
//! that leads to the state. Each rule in it is replaced by its shortest sentence.

use std::collections::{BTreeMap, VecDeque};

use cfgrammar::{PIdx, Symbol, TIdx};
use framework_syntax::{Diagnostic, either};
use lrtable::StIdx;

use crate::GrammarFile;
use crate::codes::CONFLICT;

/// What the parser could do other than reduce.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rival {
    /// Go on reading this production, of which so many symbols are read.
    Shift(u32, usize),
    /// Reduce by this production.
    Reduce(u32),
}

/// The shortest input that shows a conflict, and the tokens before which it arises.
struct Example {
    input: Vec<TIdx<u32>>,
    lookaheads: Vec<TIdx<u32>>,
    /// What competes before the first of them.
    rival: Rival,
}

impl GrammarFile {
    /// An error for each production that has a rival, unless `%expect` allows for them all.
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let Some(conflicts) = self.table.conflicts() else { return Vec::new() };
        let allowed = (self.grammar.expect().unwrap_or(0), self.grammar.expectrr().unwrap_or(0));
        if (conflicts.sr_len(), conflicts.rr_len()) == allowed {
            return Vec::new();
        }
        let shifts = conflicts.sr_conflicts().flat_map(|&(token, production, state)| {
            self.shifting(state, token).map(move |rival| (production.0, rival, state, token))
        });
        let reductions = conflicts.rr_conflicts().map(|&(token, one, other, state)| {
            (one.0.min(other.0), Rival::Reduce(one.0.max(other.0)), state, token)
        });

        let inputs = self.shortest_inputs();
        let mut found: Vec<_> = shifts.chain(reductions).collect();
        let input_of = |state: StIdx<u32>| inputs[usize::from(state)].clone().unwrap_or_default();
        found.sort_by_cached_key(|&(_, _, state, token)| {
            (input_of(state).len(), input_of(state), token)
        });
        let mut examples = BTreeMap::new();
        for (production, rival, state, token) in found {
            // One rival shows the trouble. With several operators, the others only repeat it.
            let kind = matches!(rival, Rival::Reduce(_)).then_some(rival);
            let example = examples.entry((production, kind)).or_insert_with(|| Example {
                input: input_of(state),
                lookaheads: Vec::new(),
                rival,
            });
            if !example.lookaheads.contains(&token) {
                example.lookaheads.push(token);
            }
        }
        examples
            .iter()
            .map(|(&(production, _), example)| self.explain(PIdx(production), example))
            .collect()
    }

    /// The productions that would read `token` in `state`.
    fn shifting(&self, state: StIdx<u32>, token: TIdx<u32>) -> impl Iterator<Item = Rival> {
        let items = self
            .graph
            .closed_state(state)
            .items
            .keys()
            .map(|&(production, dot)| (production, usize::from(dot)));
        items
            .filter(move |&(production, dot)| {
                self.grammar.prod(production).get(dot) == Some(&Symbol::Token(token))
            })
            .map(|(production, dot)| Rival::Shift(production.0, dot))
    }

    fn shortest_inputs(&self) -> Vec<Option<Vec<TIdx<u32>>>> {
        let mut inputs = vec![None; usize::from(self.graph.all_states_len())];
        let mut pending = VecDeque::from([(self.graph.start_state(), Vec::new())]);
        while let Some((state, input)) = pending.pop_front() {
            if inputs[usize::from(state)].is_some() {
                continue;
            }
            // Edges are in a hash map, and the message must not depend on its order.
            let tokens = self.grammar.iter_tidxs().map(|token| (Symbol::Token(token), vec![token]));
            let rules = self
                .rules()
                .map(|rule| (Symbol::Rule(rule), self.shortest[usize::from(rule)].clone()));
            for (symbol, sentence) in tokens.chain(rules) {
                if let Some(next) = self.graph.edge(state, symbol) {
                    pending.push_back((next, [input.as_slice(), &sentence].concat()));
                }
            }
            inputs[usize::from(state)] = Some(input);
        }
        inputs
    }

    fn explain(&self, production: PIdx<u32>, example: &Example) -> Diagnostic {
        let complete = |production| self.item(production, self.grammar.prod(production).len());
        let (kind, other, choice, advice) = match example.rival {
            Rival::Shift(other, dot) => (
                "shift/reduce",
                PIdx(other),
                format!("or go on with `{}`", self.item(PIdx(other), dot)),
                "if the input can be grouped both ways, write rules that allow only one; if not, put off the choice until after this token",
            ),
            Rival::Reduce(other) => (
                "reduce/reduce",
                PIdx(other),
                format!("or finish `{}`", complete(PIdx(other))),
                "two rules match the same tokens here; let both uses share one of them",
            ),
        };
        let names = |tokens: &[TIdx<u32>]| {
            tokens.iter().map(|&token| self.token_name(token)).collect::<Vec<_>>()
        };
        let lookaheads = names(&example.lookaheads);
        let quoted: Vec<String> = lookaheads.iter().map(|name| format!("`{name}`")).collect();
        let input = names(&example.input).join(" ");
        let message = format!(
            "{kind} conflict before {}\nexample: {input} • {}\n{advice}",
            either(&quoted),
            lookaheads[0]
        );
        Diagnostic::error(CONFLICT, self.production_span(production), message)
            .hint(format!("the parser could finish `{}`", complete(production)))
            .note(self.production_span(other), choice)
    }

    /// `Sum: Sum • "+" Term`
    fn item(&self, production: PIdx<u32>, dot: usize) -> String {
        let name = |symbol: &Symbol<u32>| match *symbol {
            Symbol::Rule(rule) => self.grammar.rule_name_str(rule).to_owned(),
            Symbol::Token(token) => format!("\"{}\"", self.token_name(token)),
        };
        let mut symbols: Vec<String> = self.grammar.prod(production).iter().map(name).collect();
        symbols.insert(dot, "•".to_owned());
        format!(
            "{}: {}",
            self.grammar.rule_name_str(self.grammar.prod_to_rule(production)),
            symbols.join(" ")
        )
    }
}

#[cfg(test)]
mod tests {
    use framework_syntax::Source;

    use super::*;

    fn conflicts(text: &str) -> Vec<Diagnostic> {
        GrammarFile::read(&Source::new("parser.y", text)).unwrap().conflicts()
    }

    #[test]
    fn an_ambiguous_operator_is_shown_with_an_input() {
        let [conflict] = &conflicts("%%\nE -> (): E '-' E {} | 'n' {};\n")[..] else {
            panic!("one conflict")
        };
        assert!(conflict.message.contains("example: n - n • -"), "{}", conflict.message);
        assert_eq!(conflict.hint.as_deref(), Some("the parser could finish `E: E \"-\" E •`"));
        assert_eq!(conflict.notes[0].message, "or go on with `E: E • \"-\" E`");
    }

    #[test]
    fn two_rules_for_the_same_tokens_compete() {
        let found = conflicts("%%\nS -> (): A {} | B {};\nA -> (): 'x' {};\nB -> (): 'x' {};\n");
        assert!(found[0].message.starts_with("reduce/reduce conflict before `$`\nexample: x • $"));
    }

    #[test]
    fn precedence_and_expect_settle_conflicts() {
        assert!(conflicts("%left '-'\n%%\nE -> (): E '-' E {} | 'n' {};\n").is_empty());
        assert!(conflicts("%expect 1\n%%\nE -> (): E '-' E {} | 'n' {};\n").is_empty());
    }
}
