//! Mutants of the productions and precedences of a `.y` file. They run in this process.
//!
//! Only their LR tables run, and not their actions. The tables say where a program is
//! refused. For one that is accepted, they say which action runs on which tokens, and so
//! whether the tree is the model answer's. `rust` plants the mistakes in the actions.

mod edits;

use anyhow::{Context, Result};
use cfgrammar::yacc::ast::{ASTWithValidityInfo, GrammarAST};
use cfgrammar::yacc::{YaccGrammar, YaccKind};
use cfgrammar::{PIdx, Symbol};
use framework_judge::{Case, Judge};
use framework_pipeline::{Artifact, Language, Outcome};
use framework_syntax::{Diagnostic, Span, Tokens, codes};
use lrtable::{Action, Minimiser, StateTable};
use rayon::prelude::*;

use crate::model::StageFile;
use crate::mutant::{Effect, Mutant, Mutants};

pub(crate) struct GrammarMutants {
    language: &'static dyn Language,
    model: Tables,
    list: Vec<Mutant>,
    tables: Vec<Tables>,
}

struct Tables {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
}

/// Each action that builds a node, with its first token and the one after its last.
type Derivation<'a> = Vec<(&'a Option<String>, usize, usize)>;

/// The rules and actions of a `.y` file, with their places.
pub(crate) fn read(text: &str) -> GrammarAST {
    ASTWithValidityInfo::new(YaccKind::Grmtools, text).ast().clone()
}

fn is_list(rust_type: &Option<String>) -> bool {
    rust_type.as_ref().is_some_and(|name| name.starts_with("Vec<"))
}

impl GrammarMutants {
    /// Leaves out the mutants with a conflict, since a student's build would refuse them.
    pub(crate) fn plant(language: &'static dyn Language, file: &StageFile) -> Result<Self> {
        let model = Tables::of(file.text())
            .with_context(|| format!("{} has a mistake or a conflict", file.source.name()))?;
        let plant = |edit: edits::Edit| {
            Some((file.mutant(edit.offset, edit.change)?, Tables::of(&edit.text)?))
        };
        let (list, tables) = edits::of(file.text()).into_par_iter().filter_map(plant).unzip();
        Ok(GrammarMutants { language, model, list, tables })
    }
}

impl Mutants for GrammarMutants {
    fn list(&self) -> &[Mutant] {
        &self.list
    }

    fn run(&self, _: &Judge, case: &Case, chosen: &[usize]) -> Result<Vec<Effect>> {
        let Some(Artifact::Tokens(tokens)) = self.language.tokenize(case.source()).artifact else {
            unreachable!("a parser's case has tokens")
        };
        let expected = self.model.parse(&tokens);
        let run = |&mutant: &usize| match self.tables[mutant].parse(&tokens) {
            found if found == expected => Effect::Same,
            Ok(_) if expected.is_ok() => Effect::Failed("the trees differ".to_owned()),
            Ok(_) => Effect::Failed("this must be refused".to_owned()),
            Err(index) => Effect::Gave(refusal(&tokens, index)),
        };
        Ok(chosen.iter().map(run).collect())
    }
}

fn refusal(tokens: &Tokens, index: usize) -> Outcome {
    let end = tokens.list.last().map_or(0, |token| token.span.end);
    let span = tokens.list.get(index).map_or(Span { start: end, end }, |token| token.span);
    Err(Diagnostic::error(codes::SYNTAX, span, "")).into()
}

impl Tables {
    fn of(text: &str) -> Option<Tables> {
        let grammar = YaccGrammar::new(YaccKind::Grmtools, text).ok()?;
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).ok()?;
        let conflicts = table.conflicts().map_or((0, 0), |found| (found.sr_len(), found.rr_len()));
        let allowed = (grammar.expect().unwrap_or(0), grammar.expectrr().unwrap_or(0));
        (conflicts == (0, 0) || conflicts == allowed).then_some(Tables { grammar, table })
    }

    /// The derivation of `tokens`, or the index of the first that cannot come.
    fn parse(&self, tokens: &Tokens) -> Result<Derivation<'_>, usize> {
        let Tables { grammar, table } = self;
        let terminals = tokens.iter().map(|(kind, _)| grammar.token_idx(kind));
        // Each state, with the index of the token after its symbol.
        let (mut stack, mut derivation) = (vec![(table.start_state(), 0)], Vec::new());
        for (index, terminal) in terminals.chain([Some(grammar.eof_token_idx())]).enumerate() {
            loop {
                match table.action(stack[stack.len() - 1].0, terminal.ok_or(index)?) {
                    Action::Error => return Err(index),
                    Action::Accept => break,
                    Action::Shift(next) => break stack.push((next, index + 1)),
                    Action::Reduce(production) => {
                        stack.truncate(stack.len() - grammar.prod(production).len());
                        let (state, first) = stack[stack.len() - 1];
                        let next = table.goto(state, grammar.prod_to_rule(production));
                        stack.push((next.ok_or(index)?, index));
                        if self.builds_node(production) {
                            derivation.push((grammar.action(production), first, index));
                        }
                    }
                }
            }
        }
        Ok(derivation)
    }

    /// A list is the same however it was gathered, and a rule alone only passes its value on.
    fn builds_node(&self, production: PIdx<u32>) -> bool {
        !is_list(self.grammar.actiontype(self.grammar.prod_to_rule(production)))
            && !matches!(self.grammar.prod(production), [Symbol::Rule(_)])
    }
}

#[cfg(test)]
mod tests {
    use framework_syntax::Token;

    use super::*;

    const SUMS: &str = "%%\nSum -> E: Term { $1 } | Sum '-' Term { sub($1, $3) };\n\
                        Term -> E: 'n' { n() } | '(' List ')' { list($2) };\n\
                        List -> Vec<E>: Sum { vec![$1] } | List ',' Sum { push($1, $3) };\n";

    /// Whether the mutant with this `change` treats `sentence` differently.
    fn shows(change: &str, sentence: &str) -> bool {
        let edit = edits::of(SUMS).into_iter().find(|edit| edit.change == change).expect(change);
        let kinds: Vec<String> = sentence.chars().map(String::from).collect();
        let list = (0..kinds.len() as u32).map(|kind| Token { kind, span: Span::default() });
        let tokens = Tokens { list: list.collect(), kinds };
        Tables::of(SUMS).unwrap().parse(&tokens) != Tables::of(&edit.text).unwrap().parse(&tokens)
    }

    #[test]
    fn a_wrong_grouping_takes_three_operands_to_show() {
        let change = "`Sum '-' Term` becomes `Term '-' Sum`";
        assert!(!shows(change, "n-n") && shows(change, "n-n-n"));
    }

    #[test]
    fn a_list_that_stops_at_two_takes_three_items_to_show() {
        let change = "`List ',' Sum` becomes `Sum ',' Sum`";
        assert!(!shows(change, "(n,n)") && shows(change, "(n,n,n)"));
    }

    #[test]
    fn a_list_that_takes_more_shows_only_on_a_refused_program() {
        let change = "`List` may end in `,`";
        assert!(!shows(change, "(n,n)") && shows(change, "(n,)"));
    }
}
