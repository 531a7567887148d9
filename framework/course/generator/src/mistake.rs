//! Twins: the same program with one error.
//!
//! A program is written twice. The first pass counts the sites where an error could go,
//! and the second puts one at a chosen site. The error is made by a copy of the
//! generator, so the rest of the program comes out the same.

use crate::{Expr, Generator, Random, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    Expression,
    Call,
    Statement,
    Variable,
    Function,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mistakes {
    /// How many sites of each kind were passed.
    passed: [usize; 5],
    /// The site to spoil, its number, and the choices to do it with.
    chosen: Option<(Site, usize, Random)>,
}

impl Mistakes {
    /// The plan for the second pass.
    pub(crate) fn choose(&self, seed: u64) -> Mistakes {
        use Site::*;
        let mut random = Random::new(seed);
        let mut sites =
            vec![Expression, Expression, Expression, Call, Statement, Statement, Statement];
        sites.extend([Variable, Variable, Function]);
        sites.retain(|&site| self.passed[site as usize] > 0);
        let chosen = random.choose(&sites);
        let chosen = chosen.map(|site| (site, random.below(self.passed[site as usize]), random));
        Mistakes { chosen, ..Mistakes::default() }
    }
}

impl Generator {
    /// What `spoil` makes, if this is the site for the error.
    pub(crate) fn mistake<T>(
        &mut self,
        site: Site,
        spoil: impl FnOnce(&mut Generator) -> Option<T>,
    ) -> Option<T> {
        let number = self.mistakes.passed[site as usize];
        self.mistakes.passed[site as usize] += 1;
        let (.., random) = self.mistakes.chosen.take_if(|it| (it.0, it.1) == (site, number))?;
        spoil(&mut Generator { random, ..self.clone() })
    }

    /// An expression of another type than `ty`, or a name that is not in scope.
    pub(crate) fn wrong_expression(&mut self, ty: &Type) -> Option<Expr> {
        if self.random.one_in(5) {
            // This is often the name of a variable whose scope has ended or is yet to start.
            let name = format!("x{}", self.random.between(1, self.names_made + 3));
            let is_declared = self.variables.iter().any(|variable| variable.name == name);
            return (!is_declared).then(|| Expr::atom(name));
        }
        let in_view: Vec<Type> = self.visible().map(|variable| variable.ty.clone()).collect();
        let mut others = [&in_view, self.features.scalars].concat();
        others.retain(|other| other != ty);
        let other = self.random.choose(&others)?;
        Some(Expr::atom(self.expression(&other, 1).at(Expr::ATOM)))
    }

    pub(crate) fn wrong_statement(&mut self) -> Option<String> {
        self.fill_any(self.features.wrong_statements)
    }
}
