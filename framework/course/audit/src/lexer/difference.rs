//! Compares two lexers exactly, by a breadth-first search of the product of their automata.

use std::collections::{HashSet, VecDeque};

use framework_grammar::LexerFile;
use framework_syntax::{Automaton, Lexer, Matcher};

const MOST_WORDS: usize = 12;

/// Stands for every character beyond ASCII.
pub(super) const NOT_ASCII: char = 'é';

/// The characters that a test may use, the most readable first. Handouts say little about others.
pub(super) fn alphabet() -> impl Iterator<Item = char> {
    let signs = ('!'..='~').filter(char::is_ascii_punctuation);
    ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(signs).chain([' ', '\n', '\t', NOT_ASCII])
}

/// Words that are a token of one kind to `model` and not to `mutant`, or the other way round,
/// the shortest first. `None` if one of the two has no automaton.
pub(super) fn words(model: &LexerFile, mutant: &LexerFile) -> Option<Vec<String>> {
    model.with_lexer(|model| mutant.with_lexer(|mutant| search([model, mutant])))
}

fn search(lexers: [Lexer<'_>; 2]) -> Option<Vec<String>> {
    let [Matcher::Automaton(first), Matcher::Automaton(second)] = lexers.map(|it| it.matcher)
    else {
        return None;
    };
    let (automata, start) = ([first, second], [Automaton::START; 2]);
    let (mut seen, mut words) = (HashSet::from([start]), Vec::new());
    let mut pending = VecDeque::from([(start, String::new())]);
    while let Some((states, word)) = pending.pop_front().filter(|_| words.len() < MOST_WORDS) {
        for character in alphabet() {
            let mut buffer = [0; 4];
            let bytes = character.encode_utf8(&mut buffer).as_bytes();
            let next = [0, 1].map(|side| {
                bytes.iter().fold(states[side], |state, &byte| automata[side].next(state, byte))
            });
            if !seen.insert(next) {
                continue;
            }
            let [expected, found] = [0, 1].map(|side| {
                let rule = automata[side].accepts[usize::from(next[side])]?;
                Some(lexers[side].rules[usize::from(rule)])
            });
            let longer = format!("{word}{character}");
            if expected != found {
                words.push(longer.clone());
            }
            pending.push_back((next, longer));
        }
    }
    Some(words)
}
