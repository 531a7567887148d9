//! The ways to make a program simpler. None of them knows the language.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use framework_cases::Lexemes;
use framework_pipeline::Language;
use framework_syntax::Symbol;

use super::edit::{Change, Edit};
use super::outline::{Node, Outline};

/// How many levels of the tree a piece may rise in one edit.
const HIGHEST_RISE: usize = 3;
/// The longest run of tokens that is cut wherever it starts.
const LONGEST_RUN: usize = 4;
/// How many numbers are tried in place of one name.
const MOST_GUESSES: usize = 6;

/// The simplest things that a rule derives.
pub(super) struct Replacements {
    /// For each rule, the tokens other than names that it derives alone.
    of_rule: Vec<BTreeSet<String>>,
    /// The kind of token that `x` is.
    name_kind: String,
}

impl Replacements {
    pub(super) fn new(language: &dyn Language, lexemes: &Lexemes) -> Replacements {
        let name = Outline::of(language, "x").and_then(|outline| outline.words.into_iter().next());
        let name_kind = name.map(|word| word.kind).unwrap_or_default();
        let grammar = language.grammar();
        let mut of_rule = vec![BTreeSet::new(); grammar.rule_count];
        for production in grammar.productions.iter().cycle().take(grammar.productions.len() * 16) {
            let mut tokens = match *production.symbols {
                [Symbol::Rule(inner)] => of_rule[usize::from(inner)].clone(),
                [Symbol::Token(terminal)] => {
                    let kind = grammar.terminals[usize::from(terminal)].name;
                    BTreeSet::from_iter(lexemes.shortest(kind).filter(|_| kind != name_kind))
                }
                _ => continue,
            };
            // Zero swallows products and is no divisor.
            if tokens.contains("0") {
                tokens.insert("1".to_owned());
            }
            of_rule[usize::from(production.rule)].extend(tokens);
        }
        Replacements { of_rule, name_kind }
    }
}

/// A family of edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pass {
    /// Those of [`Pass::Nodes`] that remove whole lines.
    Lines,
    /// Cut a node or a stretch of a list, or put a part of it or one token in its place.
    Nodes,
    /// Cut a parameter along with its argument in every call.
    Arguments,
    /// Cut tokens whatever the tree, which is all that helps after a syntax error.
    Tokens,
    /// Make numbers smaller and other literals shorter, and put numbers for names.
    Spellings,
}

impl Pass {
    pub(super) fn edits(self, outline: &Outline, replacements: &Replacements) -> Vec<Edit> {
        match self {
            Pass::Lines => {
                let mut edits = structural(outline, None);
                edits.retain(|edit| removes_line(outline, edit));
                edits
            }
            Pass::Nodes => structural(outline, Some(replacements)),
            Pass::Arguments => arguments(outline, replacements),
            Pass::Tokens => {
                let count = outline.words.len();
                let runs = (0..count).flat_map(|start| {
                    (start + 1..=count.min(start + LONGEST_RUN)).map(move |end| start..end)
                });
                let cuts = runs.chain(stretches(count)).chain((0..count).map(|start| start..count));
                cuts.map(|words| Edit::one(words, Change::Cut)).collect()
            }
            Pass::Spellings => spellings(outline, replacements),
        }
    }
}

fn removes_line(outline: &Outline, edit: &Edit) -> bool {
    let lines = |words: &Range<usize>| words.clone().filter(|&it| outline.starts_line(it)).count();
    edit.changes.iter().any(|(words, change)| match change {
        Change::Keep(inner) => {
            lines(&(words.start + 1..words.end)) > lines(&(inner.start + 1..inner.end))
        }
        _ => lines(words) > 0,
    })
}

/// All of `0..count`, its halves, its quarters, and so on down to each one.
fn stretches(count: usize) -> impl Iterator<Item = Range<usize>> {
    let lengths = std::iter::successors(Some(count), |&it| (it > 1).then(|| it.div_ceil(2)));
    lengths.filter(|&length| length > 0).flat_map(move |length| {
        (0..count).step_by(length).map(move |start| start..count.min(start + length))
    })
}

/// Without `replacements`, only the nodes that can matter to [`Pass::Lines`] are looked at.
fn structural(outline: &Outline, replacements: Option<&Replacements>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut is_inside_list = vec![false; outline.nodes.len()];
    let mut seen = BTreeSet::new();
    // A node comes after those below it.
    for (index, node) in outline.nodes.iter().enumerate().rev() {
        let words = node.words.clone();
        if let Some(front) = front_of_list(outline, node) {
            is_inside_list[front] = true;
        }
        let is_within_line = !words.clone().any(|word| outline.starts_line(word));
        if is_inside_list[index] || (is_within_line && replacements.is_none()) {
            continue;
        }
        list_edits(outline, node, &mut edits);
        if let Some(replacements) = replacements
            && (words.len() > 1 || outline.words[words.start].kind == replacements.name_kind)
        {
            let mut tokens = Vec::from_iter(replacements.of_rule[usize::from(node.rule)].clone());
            // Where any would do, a number reads best.
            tokens.sort_by_key(|token: &String| token.parse::<u8>().is_err());
            edits.extend(
                tokens.into_iter().map(|token| Edit::one(words.clone(), Change::Replace(token))),
            );
        }
        if seen.insert((words.start, words.end)) {
            edits.push(Edit::one(words.clone(), Change::Cut));
            let mut parts = Vec::new();
            inner_parts(outline, node, HIGHEST_RISE, &mut parts);
            edits
                .extend(parts.into_iter().map(|part| Edit::one(words.clone(), Change::Keep(part))));
        }
    }
    edits
}

/// In `List: List ";" Item`, the shorter list.
fn front_of_list(outline: &Outline, node: &Node) -> Option<usize> {
    node.children.first().copied().filter(|&first| {
        let first = &outline.nodes[first];
        first.rule == node.rule && first.words.start == node.words.start
    })
}

/// Cuts stretches of the list that `node` is.
fn list_edits<'a>(outline: &'a Outline, mut node: &'a Node, edits: &mut Vec<Edit>) {
    let whole = node.words.clone();
    // Each item after the first: where its separator starts, and where it does itself.
    let mut items = vec![(whole.end, whole.end)];
    while let Some(front) = front_of_list(outline, node) {
        let own_start = node.children.last().map_or(0, |&last| outline.nodes[last].words.start);
        node = &outline.nodes[front];
        items.push((node.words.end, own_start.max(node.words.end)));
    }
    items.push((whole.start, whole.start));
    items.reverse();
    for stretch in stretches(items.len() - 1).filter(|stretch| stretch.len() < items.len() - 1) {
        let (first, after) = (items[stretch.start], items[stretch.end]);
        let (words, change) = match stretch.start {
            0 => (whole.clone(), Change::Keep(after.1..whole.end)),
            _ => (first.0..after.0, Change::Cut),
        };
        if !words.is_empty() && after.1 <= whole.end && change != Change::Keep(whole.end..whole.end)
        {
            edits.push(Edit::one(words, change));
        }
    }
}

/// The tokens of the nodes below `node`, down to `levels` of ever shorter ones.
fn inner_parts(outline: &Outline, node: &Node, levels: usize, parts: &mut Vec<Range<usize>>) {
    for child in node.children.iter().map(|&child| &outline.nodes[child]) {
        let is_shorter = child.words != node.words;
        parts.extend(is_shorter.then(|| child.words.clone()));
        if levels > usize::from(is_shorter) {
            inner_parts(outline, child, levels - usize::from(is_shorter), parts);
        }
    }
}

/// For each name that a parenthesis follows, cuts the same items from all those parentheses.
fn arguments(outline: &Outline, replacements: &Replacements) -> Vec<Edit> {
    let mut uses: BTreeMap<&str, Vec<Vec<usize>>> = BTreeMap::new();
    for (index, pair) in outline.words.windows(2).enumerate() {
        if pair[0].kind == replacements.name_kind && pair[1].text == "(" {
            uses.entry(&pair[0].text).or_default().extend(delimiters(outline, index + 1));
        }
    }
    let mut edits = Vec::new();
    for lists in uses.values().filter(|lists| lists.len() > 1) {
        let count = lists[0].len() - 1;
        if lists.iter().any(|list| list.len() != count + 1) {
            continue;
        }
        for Range { start, end } in stretches(count) {
            let mut cuts: Vec<Range<usize>> = (lists.iter())
                .map(|list| match (start, end == count) {
                    (0, true) => list[0] + 1..list[end],
                    (_, true) => list[start]..list[end],
                    (_, false) => list[start] + 1..list[end] + 1,
                })
                .filter(|cut| !cut.is_empty())
                .collect();
            cuts.sort_by_key(|cut| cut.start);
            // A call inside an argument that is cut goes with it.
            cuts.dedup_by(|inner, outer| inner.start < outer.end);
            let changes: Vec<_> = cuts.into_iter().map(|cut| (cut, Change::Cut)).collect();
            edits.extend((!changes.is_empty()).then_some(Edit { changes }));
        }
    }
    edits
}

/// The parenthesis at `open`, the separators directly inside it, and its partner.
fn delimiters(outline: &Outline, open: usize) -> Option<Vec<usize>> {
    let (mut found, mut depth) = (vec![open], 0);
    for index in open + 1..outline.words.len() {
        if outline.opens(index) {
            depth += 1;
        } else if outline.closes(index) && depth > 0 {
            depth -= 1;
        } else if outline.closes(index) {
            found.push(index);
            return Some(found);
        } else if depth == 0 && matches!(outline.words[index].text.as_str(), "," | ";") {
            found.push(index);
        }
    }
    None
}

fn spellings(outline: &Outline, replacements: &Replacements) -> Vec<Edit> {
    // What a variable holds when it matters is often a number in the program, or a counter's
    // last value. With that in its place, its assignments and its loop can go.
    let numbers = outline.words.iter().filter_map(|word| word.text.parse::<u64>().ok());
    let likely: BTreeSet<u64> = numbers.flat_map(|it| [it, it.saturating_sub(1)]).collect();
    let mut edits = Vec::new();
    for (index, word) in outline.words.iter().enumerate() {
        let simpler: Vec<String> = if let Ok(number) = word.text.parse::<u64>() {
            let smaller = [0, 1, 2, number / 1000, number / 10].into_iter();
            smaller.filter(|&smaller| smaller < number).map(|it| it.to_string()).collect()
        } else if word.kind == replacements.name_kind {
            likely.range(2..).rev().take(MOST_GUESSES).map(u64::to_string).collect()
        } else if word.kind != word.text {
            let characters: Vec<char> = word.text.chars().collect();
            let without = |cut: Range<usize>| {
                characters[..=cut.start].iter().chain(&characters[cut.end + 1..]).collect()
            };
            // The first and the last character are likely to be quotes.
            stretches(characters.len().saturating_sub(2)).take(16).map(without).collect()
        } else {
            continue;
        };
        let replace = |text| Edit::one(index..index + 1, Change::Replace(text));
        edits.extend(simpler.into_iter().map(replace));
    }
    edits
}
