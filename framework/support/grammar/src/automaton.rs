//! Makes one automaton of all the rules of a `.l` file.
//!
//! Each rule gets its own automaton, which prefers alternatives just as lrlex does
//! within a rule. A state of the whole is the states of the rules that can still
//! match, so the longest match and its tie-break come out exactly as in lrlex.

use std::collections::HashMap;

use framework_syntax::Automaton;
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexFlags, LexerDef};
use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::{start, syntax};

/// Beyond this many states the tables would slow the build more than they save.
const MAX_STATES: usize = 4000;

/// The tables of an [`Automaton`].
pub(crate) struct Tables {
    classes: [u8; 256],
    class_count: usize,
    transitions: Vec<u16>,
    accepts: Vec<Option<u16>>,
}

/// The rules that can still match, each with the state that it is in.
type State = Vec<(u16, LazyStateID)>;

impl Tables {
    /// The automaton, or `None` if the rules need start states or look around them.
    pub(crate) fn build(
        definition: &LRNonStreamingLexerDef<DefaultLexerTypes>,
        flags: &LexFlags,
    ) -> Option<Tables> {
        let mut rules = Vec::new();
        for rule in definition.iter_rules() {
            if !rule.start_states().is_empty() || rule.target_state().is_some() {
                return None;
            }
            rules.push(rule_automaton(rule.re_str(), flags)?);
        }
        let (classes, representatives) = byte_classes(&rules);

        let mut first = State::new();
        for (number, (dfa, cache)) in (0..).zip(&mut rules) {
            first.push((
                number,
                dfa.start_state(cache, &start::Config::new().anchored(Anchored::Yes)).ok()?,
            ));
        }
        let mut states = vec![State::new(), first];
        let mut numbers = HashMap::from([(State::new(), Automaton::DEAD)]);
        let (mut transitions, mut accepts) = (Vec::new(), Vec::new());
        while let Some(state) = states.get(accepts.len()).cloned() {
            accepts.push(accepted_rule(&mut rules, &state));
            for &byte in &representatives {
                let next = step(&mut rules, &state, byte)?;
                transitions.push(*numbers.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() as u16 - 1
                }));
            }
            if states.len() > MAX_STATES {
                return None;
            }
        }
        let mut tables =
            Tables { classes, class_count: representatives.len(), transitions, accepts };
        tables.cut_dead_ends();
        Some(tables)
    }

    pub(crate) fn view(&self) -> Automaton<'_> {
        let Tables { classes, class_count, transitions, accepts } = self;
        Automaton { classes, class_count: *class_count, transitions, accepts }
    }

    /// A rule's automaton reports a match one byte late, in a state that leads
    /// nowhere. Going straight to the dead state saves that byte for each token.
    fn cut_dead_ends(&mut self) {
        let rows = self.transitions.chunks(self.class_count).zip(&self.accepts);
        let dead_end: Vec<bool> = rows
            .map(|(row, accept)| {
                accept.is_none() && row.iter().all(|&next| next == Automaton::DEAD)
            })
            .collect();
        for next in self.transitions.iter_mut().filter(|next| dead_end[usize::from(**next)]) {
            *next = Automaton::DEAD;
        }
    }
}

fn rule_automaton(pattern: &str, flags: &LexFlags) -> Option<(DFA, Cache)> {
    // The fallbacks are lrlex's defaults.
    let syntax = syntax::Config::new()
        .octal(flags.octal.unwrap_or(true))
        .dot_matches_new_line(flags.dot_matches_new_line.unwrap_or(true))
        .case_insensitive(flags.case_insensitive.unwrap_or(false))
        .ignore_whitespace(flags.ignore_whitespace.unwrap_or(false))
        .swap_greed(flags.swap_greed.unwrap_or(false))
        .unicode(flags.unicode.unwrap_or(true));
    // Clearing the cache would renumber the states, so a full one is a failure.
    let config = DFA::config().cache_capacity(16 << 20).minimum_cache_clear_count(Some(0));
    let dfa =
        DFA::builder().syntax(syntax).configure(config).build(&format!("(?:{pattern})")).ok()?;
    let cache = dfa.create_cache();
    dfa.get_nfa().look_set_any().is_empty().then_some((dfa, cache))
}

/// GroupsFile the bytes that no rule tells apart. Gives each byte's class and one byte of each class.
fn byte_classes(rules: &[(DFA, Cache)]) -> ([u8; 256], Vec<u8>) {
    let (mut classes, mut representatives) = ([0; 256], vec![0]);
    for byte in 1..=u8::MAX {
        if rules
            .iter()
            .any(|(dfa, _)| dfa.byte_classes().get(byte) != dfa.byte_classes().get(byte - 1))
        {
            representatives.push(byte);
        }
        classes[usize::from(byte)] = (representatives.len() - 1) as u8;
    }
    (classes, representatives)
}

fn step(rules: &mut [(DFA, Cache)], state: &State, byte: u8) -> Option<State> {
    let mut next = State::new();
    for &(number, inner) in state {
        let (dfa, cache) = &mut rules[usize::from(number)];
        let inner = dfa.next_state(cache, inner, byte).ok()?;
        if !inner.is_dead() {
            next.push((number, inner));
        }
    }
    Some(next)
}

/// The first rule that would match if the text ended here.
fn accepted_rule(rules: &mut [(DFA, Cache)], state: &State) -> Option<u16> {
    state.iter().find_map(|&(number, inner)| {
        let (dfa, cache) = &mut rules[usize::from(number)];
        dfa.next_eoi_state(cache, inner).is_ok_and(|end| end.is_match()).then_some(number)
    })
}
