//! Writes a file with all its mutants in it, and finds the one that an error of rustc's is about.

use std::cmp::Reverse;
use std::ops::Range;

use framework_syntax::Source;

use crate::model::StageFile;
use crate::mutant::Mutant;

/// A file and what is to be planted in it.
pub(super) struct Schema<'a> {
    pub(super) file: &'a StageFile,
    pub(super) sites: Vec<Site>,
    /// Where the bodies of functions and loops start. Steps are counted there.
    pub(super) bodies: Vec<usize>,
}

/// One mutant, as a choice between the code at `host` and something else.
pub(super) struct Site {
    pub(super) mutant: Mutant,
    pub(super) switch: usize,
    pub(super) host: Range<usize>,
    pub(super) choice: Choice,
}

pub(super) enum Choice {
    /// Another expression, and whether the choice needs parentheses.
    Expression { other: String, is_operand: bool },
    /// The statement does not run.
    NoStatement,
    /// The condition, which holds a `let`, is false.
    NoMatch,
}

/// A schema's text, and where each site and its other expression ended up.
pub(super) struct Written {
    pub(super) source: Source,
    places: Vec<Place>,
}

#[derive(Clone, Default)]
struct Place {
    switch: usize,
    whole: Range<usize>,
    other: Range<usize>,
}

/// What is put into the text. At one offset they come in this order, so that sites nest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Insertion {
    Close { start: Reverse<usize>, site: Reverse<usize> },
    Step,
    Open { end: Reverse<usize>, site: usize },
}

impl Schema<'_> {
    pub(super) fn write(&self) -> Written {
        let mut insertions: Vec<_> = self.bodies.iter().map(|&at| (at, Insertion::Step)).collect();
        for (site, Site { host, .. }) in self.sites.iter().enumerate() {
            let close = Insertion::Close { start: Reverse(host.start), site: Reverse(site) };
            let open = Insertion::Open { end: Reverse(host.end), site };
            insertions.extend([(host.start, open), (host.end, close)]);
        }
        insertions.sort();
        let (mut text, mut copied) = (String::new(), 0);
        let mut places = vec![Place::default(); self.sites.len()];
        for (offset, insertion) in insertions {
            text += &self.file.text()[copied..offset];
            copied = offset;
            match insertion {
                Insertion::Step => text += " crate::mutants::step();",
                Insertion::Open { site, .. } => {
                    (places[site].switch, places[site].whole.start) =
                        (self.sites[site].switch, text.len());
                    text += &self.sites[site].opening();
                }
                Insertion::Close { site: Reverse(site), .. } => {
                    let start = text.len();
                    text += &self.sites[site].closing();
                    (places[site].other, places[site].whole.end) = (start..text.len(), text.len());
                }
            }
        }
        text += &self.file.text()[copied..];
        Written { source: Source::new(self.file.source.name(), text), places }
    }
}

impl Site {
    /// The model's code comes first, so that rustc blames the other for a difference in type.
    fn opening(&self) -> String {
        let test = format!("if crate::mutants::off({}) {{ ", self.switch);
        match self.choice {
            Choice::Expression { is_operand: true, .. } => format!("({test}"),
            Choice::Expression { .. } | Choice::NoStatement => test,
            Choice::NoMatch => String::new(),
        }
    }

    fn closing(&self) -> String {
        match &self.choice {
            Choice::Expression { other, is_operand } => {
                format!(" }} else {{ {other} }}{}", if *is_operand { ")" } else { "" })
            }
            Choice::NoStatement => " }".to_owned(),
            Choice::NoMatch => format!(" && crate::mutants::off({})", self.switch),
        }
    }
}

impl Written {
    /// The switch of the mutant whose own code holds `span`.
    pub(super) fn author_of(&self, span: &Range<usize>) -> Option<usize> {
        let place = self.places.iter().find(|place| place.other.contains(&span.start))?;
        Some(place.switch)
    }

    /// The switches that are likeliest to have broken the model's code at `span`, as by ending
    /// a temporary's life early: those in it, or else the nearest and smallest.
    pub(super) fn around(&self, span: &Range<usize>) -> Vec<usize> {
        let is_inside = |it: &&Place| span.start <= it.whole.start && it.whole.end <= span.end;
        let inside: Vec<usize> = self.places.iter().filter(is_inside).map(|it| it.switch).collect();
        let distance = |Place { whole, .. }: &&Place| {
            let gap = whole.start.saturating_sub(span.start) + span.end.saturating_sub(whole.end);
            (gap, whole.len())
        };
        match self.places.iter().min_by_key(distance) {
            Some(nearest) if inside.is_empty() => vec![nearest.switch],
            _ => inside,
        }
    }
}
