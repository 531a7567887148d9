//! Places: a variable, then indices, selections and dereferences that cannot fail.

use crate::scope::{Usage, Variable};
use crate::{Expr, Generator, Type, field_name};

/// What is to be done with a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read it.
    Read,
    /// Assign it.
    Write,
    /// Pass its address to a function.
    Lend,
    /// Keep its address.
    Keep,
}

impl Generator {
    /// A place whose type fits `ty`, if any is in view.
    pub fn place(&mut self, ty: &Type, access: Access, depth: usize) -> Option<String> {
        Some(self.place_where(&|found| found.fits(ty), access, depth)?.0)
    }

    /// A place whose type passes `test`, and that type.
    pub fn place_where(
        &mut self,
        test: &dyn Fn(&Type) -> bool,
        access: Access,
        depth: usize,
    ) -> Option<(String, Type)> {
        let roots: Vec<Variable> = self
            .visible()
            .filter(|variable| self.permits(variable, access) && variable.ty.leads_to(test))
            .cloned()
            .collect();
        // The later of two draws favours the inner variables, which are few.
        let position = self.random.below(roots.len()).max(self.random.below(roots.len()));
        let Variable { name: mut text, mut ty, .. } = roots.into_iter().nth(position)?;
        loop {
            let onward: Vec<usize> =
                (0..ty.parts().len()).filter(|&part| ty.parts()[part].leads_to(test)).collect();
            let stops = test(&ty) && self.random.one_in(3);
            let Some(part) = self.random.choose(&onward).filter(|_| !stops) else {
                return Some((text, ty));
            };
            text = match ty {
                Type::Array(length, _) => format!("{text}[{}]", self.index(&text, length, depth)),
                _ => selected(&text, &ty, part),
            };
            ty = ty.parts()[part].clone();
        }
    }

    /// A place that can be assigned, and its type.
    pub fn target(&mut self, depth: usize) -> Option<(String, Type)> {
        let assigns_aggregates = self.features.assigns_aggregates;
        let is_assignable = |ty: &Type| {
            !ty.is_open()
                && !matches!(ty, Type::Borrowed(_))
                && (assigns_aggregates || !ty.is_aggregate())
        };
        self.place_where(&is_assignable, Access::Write, depth)
    }

    fn permits(&self, variable: &Variable, access: Access) -> bool {
        match (access, variable.usage) {
            (Access::Read, _) => true,
            (_, Usage::Counter(_)) => false,
            (Access::Keep, usage) => usage == Usage::Anchor,
            (Access::Write, _) if self.frame.is_pure => {
                variable.depth == self.frame.depth && variable.ty.is_scalar()
            }
            _ => true,
        }
    }

    /// The length of the array at `place`, whose type says `length`.
    pub(crate) fn length(&self, place: &str, length: Option<usize>) -> Expr {
        length.map_or_else(|| self.rules.length(place), |length| self.integer(length as i64))
    }

    /// An index into the array at `place`, in range unless the statement is to be reckless.
    pub fn index(&mut self, place: &str, length: Option<usize>, depth: usize) -> Expr {
        let is_reckless = std::mem::take(&mut self.is_reckless);
        let least = length.unwrap_or(1);
        let counters: Vec<(String, usize)> = self
            .visible()
            .filter_map(|variable| match variable.usage {
                Usage::Counter(Some(bound)) if bound <= least || is_reckless => {
                    Some((variable.name.clone(), bound))
                }
                _ => None,
            })
            .collect();
        let counter = self.random.choose(&counters).filter(|_| !self.random.one_in(4));
        match (counter, is_reckless) {
            // This goes out of range only in the last round.
            (Some((name, bound)), true) => {
                self.binary(Expr::atom(name), "+", self.integer(least as i64 + 1 - bound as i64))
            }
            (None, true) => match self.random.below(3) {
                0 => self.integer(-1),
                1 => self.length(place, length),
                _ => self.expression(&Type::Integer, 1),
            },
            (Some((name, bound)), false) => match self.random.below(5) {
                0 => self.binary(self.integer(least as i64 - 1), "-", Expr::atom(name)),
                1 if bound < least => self.binary(Expr::atom(name), "+", self.integer(1)),
                _ => Expr::atom(name),
            },
            (None, false) if depth > 0 && self.random.one_in(2) => {
                let any = self.expression(&Type::Integer, depth - 1);
                self.rules.wrapped(self, any, self.length(place, length))
            }
            (None, false) if length.is_none() && self.random.one_in(2) => {
                self.binary(self.length(place, length), "-", self.integer(1))
            }
            (None, false) => Expr::atom(self.random.below(least).to_string()),
        }
    }
}

/// A part of the record, tuple or pointer at `place`.
pub(crate) fn selected(place: &str, ty: &Type, part: usize) -> String {
    match ty {
        Type::Record(_) => {
            // In `t#0.a`, the `0.` would be one number.
            let follows_number =
                place.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('#');
            format!("{place}{}.{}", if follows_number { " " } else { "" }, field_name(part))
        }
        Type::Tuple(_) => format!("{place}#{part}"),
        _ => format!("{place}^"),
    }
}
