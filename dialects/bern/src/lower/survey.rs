//! What lowering must know of the whole program: the kinds that each variable can
//! ever hold, and the strings.
//!
//! A variable's kinds are those of everything assigned to it, wherever that is. They
//! depend on other variables' kinds, so the program is walked until no set grows.

use std::collections::BTreeMap;

use super::Kinds;
use crate::typed::{
    Existence, Expr, ExprKind, Place, Program, Stmt, StmtKind, UnaryOp, VariableId,
};

/// A walk may carry a kind only one assignment further. After so many, every variable
/// is taken to hold anything, which is always right and keeps the time linear.
const MOST_WALKS: usize = 16;

pub(super) struct Survey<'a> {
    /// The kinds of each variable.
    pub(super) variables: Vec<Kinds>,
    pub(super) strings: Strings<'a>,
}

/// The program's distinct strings, laid out in one text in ascending order.
///
/// No operator makes a string, so a string's offset in that text can stand for it.
/// Offsets are equal and ordered exactly as their strings are.
#[derive(Default)]
pub(super) struct Strings<'a> {
    offsets: BTreeMap<&'a [u8], i64>,
    /// Each string, followed by [`Strings::END`].
    pub(super) text: Vec<u8>,
}

impl Strings<'_> {
    /// The one byte that no string holds. A zero would not do.
    pub(super) const END: u8 = b'"';

    pub(super) fn offset(&self, literal: &[u8]) -> i64 {
        self.offsets[literal]
    }
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program) -> Survey<'a> {
        let variables = vec![Kinds::NONE; program.variables.len()];
        let mut survey = Survey { variables, strings: Strings::default() };
        let has_settled = (0..MOST_WALKS).any(|_| {
            let before = survey.variables.clone();
            program.body.iter().for_each(|statement| survey.statement(statement));
            survey.variables == before
        });
        if !has_settled {
            survey.variables.fill(Kinds::ALL);
        }
        let Strings { offsets, text } = &mut survey.strings;
        for (string, offset) in offsets {
            *offset = text.len() as i64;
            text.extend(string.iter().chain(&[Strings::END]));
        }
        survey
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Declare { variable, value } => {
                let kinds = value.as_ref().map_or(Kinds::NIL, |value| self.expr(value));
                self.widen(*variable, kinds);
            }
            StmtKind::Expr(value) | StmtKind::Print(value) => _ = self.expr(value),
            StmtKind::If { condition, then_body, else_body } => {
                self.expr(condition);
                self.statement(then_body);
                else_body.iter().for_each(|body| self.statement(body));
            }
            StmtKind::While { condition, body } => {
                self.expr(condition);
                self.statement(body);
            }
            StmtKind::Block(statements) => {
                statements.iter().for_each(|statement| self.statement(statement))
            }
        }
    }

    fn expr(&mut self, expr: &'a Expr) -> Kinds {
        match &expr.kind {
            ExprKind::Integer(_) => Kinds::INTEGER,
            ExprKind::Float(_) => Kinds::FLOAT,
            ExprKind::Boolean(_) => Kinds::BOOLEAN,
            ExprKind::String(bytes) => {
                self.strings.offsets.insert(bytes, 0);
                Kinds::STRING
            }
            ExprKind::Place(place) => self.place(place),
            ExprKind::Assign { target, value } => {
                let kinds = self.expr(value);
                self.place(target);
                self.widen(target.variable, kinds);
                kinds
            }
            ExprKind::Unary { op, operand } => {
                let operand = self.expr(operand);
                if *op == UnaryOp::Not { Kinds::BOOLEAN } else { operand & Kinds::NUMBER }
            }
            ExprKind::Binary { op, left, right } => {
                Kinds::of_binary(*op, self.expr(left), self.expr(right))
            }
        }
    }

    fn place(&mut self, place: &Place) -> Kinds {
        if place.existence == Existence::Uncertain {
            self.widen(place.variable, Kinds::UNDECLARED);
        }
        self.variables[place.variable.index()] - Kinds::UNDECLARED
    }

    fn widen(&mut self, variable: VariableId, kinds: Kinds) {
        self.variables[variable.index()] = self.variables[variable.index()] | kinds;
    }
}
