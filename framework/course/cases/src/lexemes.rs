//! Texts of tokens, found by walking the lexer's automaton.
//!
//! A walk picks among the next *states* and only then among bytes. So a name follows
//! the prefix of a keyword, and a string takes an escape, as often as it does anything else.

use std::collections::{BTreeMap, VecDeque};

use framework_generator::Random;
use framework_syntax::{Automaton, Lexer, Matcher};

/// The most readable first. Handouts say little about other characters, so none is used.
const ALPHABET: &[u8] = b"abcdefghijklmnopqrstuvwxyz0123456789 \n\
    ABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~\t";
const UNREACHABLE: usize = usize::MAX;

/// The kind of white space and comments.
pub(crate) const SKIPPED: &str = "";

/// How a lexer's tokens can be spelled.
pub struct Lexemes {
    /// For each state, the next states and the bytes that lead to each.
    moves: Vec<Vec<(usize, Vec<u8>)>>,
    /// For each kind, how many bytes each state is from ending a token of that kind.
    distances: BTreeMap<&'static str, Vec<usize>>,
}

impl Lexemes {
    /// A lexer with start states has no automaton, and then nothing can be spelled.
    pub fn of(lexer: &Lexer<'static>) -> Lexemes {
        let Matcher::Automaton(automaton) = lexer.matcher else {
            return Lexemes { moves: Vec::new(), distances: BTreeMap::new() };
        };
        let states = 0..automaton.accepts.len();
        let moves: Vec<_> = states.clone().map(|state| moves_from(&automaton, state)).collect();
        let mut earlier = vec![Vec::new(); moves.len()];
        for (state, moves) in moves.iter().enumerate() {
            moves.iter().for_each(|&(next, _)| earlier[next].push(state));
        }
        let mut distances = BTreeMap::new();
        for &kind in lexer.rules {
            let ends_token = |&state: &usize| {
                automaton.accepts[state].is_some_and(|rule| lexer.rules[usize::from(rule)] == kind)
            };
            let mut distance = vec![UNREACHABLE; moves.len()];
            let mut queue: VecDeque<_> =
                states.clone().filter(ends_token).map(|it| (it, 0)).collect();
            while let Some((state, steps)) = queue.pop_front() {
                if distance[state] == UNREACHABLE {
                    distance[state] = steps;
                    queue.extend(earlier[state].iter().map(|&before| (before, steps + 1)));
                }
            }
            if distance[usize::from(Automaton::START)] != UNREACHABLE {
                distances.insert(kind, distance);
            }
        }
        Lexemes { moves, distances }
    }

    /// The kinds that can be spelled.
    pub(crate) fn kinds(&self) -> Vec<&'static str> {
        self.distances.keys().copied().collect()
    }

    /// Forgets all tokens but `kinds`.
    pub(crate) fn keep_to(&mut self, kinds: &[&str]) {
        self.distances.retain(|kind, _| *kind == SKIPPED || kinds.contains(kind));
    }

    /// The shortest and plainest token of `kind`.
    pub fn shortest(&self, kind: &str) -> Option<String> {
        self.walk(kind, 0, |moves| (moves[0].0, moves[0].1[0]))
    }

    /// A short token of `kind` that is easy to read.
    pub(crate) fn plain(&self, kind: &str, random: &mut Random) -> Option<String> {
        let length = if random.one_in(6) { 3 } else { 1 };
        self.walk(kind, length, |moves| {
            let (state, bytes) = moves[random.below(moves.len().min(26))];
            (*state, bytes[random.below(bytes.len().min(10))])
        })
    }

    /// Any token of `kind`.
    pub(crate) fn wild(&self, kind: &str, random: &mut Random) -> Option<String> {
        self.walk(kind, random.below(12), |moves| {
            let (state, bytes) = random.pick(moves);
            (*state, random.pick(bytes))
        })
    }

    /// Wanders for `length` bytes, and then takes a shortest way to the token's end.
    fn walk(
        &self,
        kind: &str,
        length: usize,
        mut step: impl FnMut(&[&(usize, Vec<u8>)]) -> (usize, u8),
    ) -> Option<String> {
        let distance = self.distances.get(kind)?;
        let (mut state, mut text) = (usize::from(Automaton::START), String::new());
        loop {
            let limit = if text.len() < length { UNREACHABLE } else { distance[state] };
            let moves: Vec<_> =
                self.moves[state].iter().filter(|it| distance[it.0] < limit).collect();
            if moves.is_empty() {
                return Some(text);
            }
            let byte;
            (state, byte) = step(&moves);
            text.push(char::from(byte));
        }
    }

    /// Text for a lexer: tokens that often touch, and with `is_damaged`, one that is cut
    /// short or has a stray character.
    pub(crate) fn soup(&self, random: &mut Random, count: usize, is_damaged: bool) -> String {
        let kinds: Vec<&str> = self.kinds().into_iter().filter(|&it| it != Lexer::ERROR).collect();
        // Most kinds have one spelling, and the few that have many are where mistakes hide.
        let varied: Vec<&str> = (kinds.iter().copied())
            .filter(|kind| self.wild(kind, random) != self.wild(kind, random))
            .collect();
        let damaged = is_damaged.then(|| random.below(count));
        let mut text = String::new();
        for position in 0..count {
            let pool = if random.one_in(2) { &varied } else { &kinds };
            let token = random.choose(pool).and_then(|kind| self.wild(kind, random));
            let mut token = token.unwrap_or_default();
            if damaged == Some(position) {
                let at = random.below(token.len() + 1);
                match random.below(3) {
                    0 => token.truncate(at),
                    _ => token.insert(at, char::from(random.pick(ALPHABET))),
                }
            }
            text += &token;
            match random.below(6) {
                0 | 1 => {}
                2 => text += &self.wild(SKIPPED, random).unwrap_or_default(),
                3 => text.push('\n'),
                _ => text.push(' '),
            }
        }
        text
    }
}

fn moves_from(automaton: &Automaton<'_>, state: usize) -> Vec<(usize, Vec<u8>)> {
    let mut moves: Vec<(usize, Vec<u8>)> = Vec::new();
    for &byte in ALPHABET {
        let next = usize::from(automaton.next(state as u16, byte));
        match moves.iter_mut().find(|(known, _)| *known == next) {
            Some((_, bytes)) => bytes.push(byte),
            None => moves.push((next, vec![byte])),
        }
    }
    moves
}
