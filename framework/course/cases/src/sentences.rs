//! Sentences of a grammar, and near misses.
//!
//! Each sentence aims at one production, and spends most of its spare tokens around it.
//! So productions deep in the grammar come up as often as those near its start.

use framework_generator::Random;
use framework_syntax::{Grammar, Production, Symbol};

const ENDLESS: usize = usize::MAX / 4;

/// The productions of a grammar that may be used.
pub(crate) struct Sentences {
    productions: Vec<Production>,
    start_rule: u16,
    /// The fewest tokens that each rule derives.
    least: Vec<usize>,
}

/// A production to reach, and how many steps each rule is from its rule.
struct Aim {
    production: Production,
    steps: Vec<usize>,
}

impl Sentences {
    /// The sentences that need only the productions whose indices pass `is_allowed`.
    pub(crate) fn of(grammar: &Grammar, is_allowed: impl Fn(usize) -> bool) -> Sentences {
        let allowed = (0..grammar.productions.len()).filter(|&index| is_allowed(index));
        let mut sentences = Sentences {
            productions: allowed.map(|index| grammar.productions[index]).collect(),
            start_rule: grammar.start_rule,
            least: vec![ENDLESS; grammar.rule_count],
        };
        // A shortest derivation is never deeper than there are rules.
        for _ in 0..grammar.rule_count {
            for index in 0..sentences.productions.len() {
                let production = sentences.productions[index];
                let length = sentences.least_of(&production);
                let least = &mut sentences.least[usize::from(production.rule)];
                *least = length.min(*least);
            }
        }
        let productions = sentences.productions.iter().copied();
        sentences.productions = productions.filter(|it| sentences.least_of(it) < ENDLESS).collect();
        sentences
    }

    fn least_of(&self, production: &Production) -> usize {
        production.symbols.iter().fold(0, |sum, symbol| match *symbol {
            Symbol::Token(_) => sum + 1,
            Symbol::Rule(rule) => (sum + self.least[usize::from(rule)]).min(ENDLESS),
        })
    }

    /// The terminals that the productions use, each once.
    pub(crate) fn terminals(&self) -> Vec<u16> {
        let symbols = self.productions.iter().flat_map(|production| production.symbols);
        let mut terminals: Vec<u16> = symbols
            .filter_map(|symbol| match *symbol {
                Symbol::Token(terminal) => Some(terminal),
                Symbol::Rule(_) => None,
            })
            .collect();
        terminals.sort_unstable();
        terminals.dedup();
        terminals
    }

    /// The terminals of a sentence with about `spare` more tokens than it needs.
    pub(crate) fn sentence(&self, random: &mut Random, spare: usize) -> Vec<u16> {
        let aim = random.choose(&self.productions).map(|production| self.aim_at(production));
        let mut terminals = Vec::new();
        self.derive(self.start_rule, aim.as_ref(), spare, random, &mut terminals);
        terminals
    }

    fn aim_at(&self, production: Production) -> Aim {
        let mut steps = vec![ENDLESS; self.least.len()];
        steps[usize::from(production.rule)] = 0;
        for _ in 0..steps.len() {
            for production in &self.productions {
                let through = nearest(production, &steps) + 1;
                let known = &mut steps[usize::from(production.rule)];
                *known = through.min(*known);
            }
        }
        Aim { production, steps }
    }

    fn derive(
        &self,
        rule: u16,
        aim: Option<&Aim>,
        spare: usize,
        random: &mut Random,
        terminals: &mut Vec<u16>,
    ) {
        let least = self.least[usize::from(rule)];
        let steps = aim.map_or(ENDLESS, |aim| aim.steps[usize::from(rule)]);
        let mut choices: Vec<Production> = match aim {
            Some(aim) if steps == 0 => vec![aim.production],
            _ => (self.productions.iter().copied())
                .filter(|production| production.rule == rule)
                .filter(|production| match aim {
                    Some(aim) if steps < ENDLESS => nearest(production, &aim.steps) < steps,
                    _ => self.least_of(production) <= least + spare,
                })
                .collect(),
        };
        // Passing straight through a level of precedence must be likely, and stopping with
        // tokens to spare unlikely.
        let passes = |it: &Production| matches!(it.symbols, [Symbol::Rule(_)]);
        let goes_on = |it: &Production| it.symbols.iter().any(|it| matches!(it, Symbol::Rule(_)));
        if choices.iter().any(passes) && random.one_in(3) {
            choices.retain(passes);
        } else if spare > 3 && choices.iter().any(goes_on) && !random.one_in(4) {
            choices.retain(goes_on);
        }
        let Some(production) = random.choose(&choices) else { return };

        let inner_rules: Vec<usize> = (0..production.symbols.len())
            .filter(|&position| matches!(production.symbols[position], Symbol::Rule(_)))
            .collect();
        let mut onward = inner_rules.clone();
        onward.retain(|&position| {
            matches!((aim, production.symbols[position]),
                (Some(aim), Symbol::Rule(inner)) if aim.steps[usize::from(inner)] < steps)
        });
        let onward = random.choose(&onward);
        let mut shares = vec![0; production.symbols.len()];
        let mut left = (least + spare).saturating_sub(self.least_of(&production));
        while left > 0 {
            let receiver = onward.filter(|_| !random.one_in(8)).or(random.choose(&inner_rules));
            let (Some(receiver), share) = (receiver, random.between(1, left)) else { break };
            shares[receiver] += share;
            left -= share;
        }
        for (position, symbol) in production.symbols.iter().enumerate() {
            match *symbol {
                Symbol::Token(terminal) => terminals.push(terminal),
                Symbol::Rule(inner) => {
                    let aim = aim.filter(|_| onward == Some(position));
                    self.derive(inner, aim, shares[position], random, terminals);
                }
            }
        }
    }
}

/// The fewest steps of any rule on the right of `production`.
fn nearest(production: &Production, steps: &[usize]) -> usize {
    production.symbols.iter().fold(ENDLESS, |fewest, symbol| match *symbol {
        Symbol::Rule(rule) => fewest.min(steps[usize::from(rule)]),
        Symbol::Token(_) => fewest,
    })
}

/// Makes one slip in `sentence`, with tokens from `terminals`, and gives the index from
/// which on it differs.
pub(crate) fn make_slip(sentence: &mut Vec<u16>, terminals: &[u16], random: &mut Random) -> usize {
    let at = random.below(sentence.len());
    let end = (at + random.pick(&[1, 1, 2, 2, 3, 5])).min(sentence.len());
    let other = random.choose(terminals);
    match random.below(6) {
        0 => _ = sentence.splice(at..at, other),
        1 => _ = sentence.splice(at..end.min(at + 1), other),
        2 => sentence[at..end].reverse(),
        // Saying something twice chains what must not be chained.
        3 | 4 => {
            let repeated = sentence[at..end].to_vec();
            sentence.splice(end..end, repeated);
            return end;
        }
        _ => _ = sentence.drain(at..end),
    }
    at
}
