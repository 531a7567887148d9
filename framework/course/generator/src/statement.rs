//! Statements, but for loops.

use crate::mistake::Site;
use crate::{Access, Body, Declarations, Expr, Generator, OperatorKind, Role, Type};

/// How deeply branches and loops nest in one function.
const DEEPEST_NESTING: usize = 4;

impl Generator {
    /// `count` statements, or groups of them that belong together.
    pub(crate) fn statements(&mut self, count: usize) -> Vec<String> {
        let mut statements = Vec::new();
        for _ in 0..count {
            statements.extend((0..8).find_map(|_| self.statement()).unwrap_or_default());
            statements.extend(self.mistake(Site::Statement, Self::wrong_statement));
        }
        statements
    }

    fn statement(&mut self) -> Option<Vec<String>> {
        let one = |statement| vec![statement];
        if self.risks_left > 0 && self.random.one_in(3 * self.size) {
            return self.risky_statement();
        }
        match self.random.below(40) {
            0..=9 => self.assignment().map(one),
            10..=14 => self.printing(),
            15..=19 if self.may_nest() => Some(one(self.branch())),
            20..=24 if self.may_nest() => self.counted_loop(),
            25 | 26 if self.may_nest() => self.sweep(),
            27..=31 => self.call_statement().map(one),
            32 if self.frame.depth > 0 && self.features.has_return => {
                let condition = self.whole_value(&Type::Boolean);
                let result = self.frame.result.clone().map(|ty| self.whole_value(&ty));
                let leave = Body::of(one(self.return_statement(result)));
                Some(one(self.rules.branch(condition, leave, None)))
            }
            _ => self.rules.own_statements(self),
        }
    }

    /// Whether there is room for a statement with others inside it.
    pub fn may_nest(&self) -> bool {
        self.compounds_left > 0 && self.frame.nesting < DEEPEST_NESTING
    }

    /// Whether a statement may print, or assign anything but its function's own scalars.
    pub fn may_print(&self) -> bool {
        !self.frame.is_pure
    }

    /// The inside of a branch or a loop.
    pub fn block(&mut self) -> Body {
        self.compounds_left = self.compounds_left.saturating_sub(1);
        self.frame.nesting += 1;
        let count = self.random.between(1, 3);
        let declares = self.features.declarations != Declarations::InFunctions;
        let body = if declares && self.random.one_in(4) {
            self.in_scope(|this| {
                let others = this.random.between(1, 2);
                let setup = this.declare_variables(0, others, Role::BlockVariable);
                let functions = usize::from(this.frame.depth > 0 && this.random.one_in(3));
                this.declare_functions(functions);
                [setup, this.statements(count)].concat()
            })
        } else {
            Body::of(self.statements(count))
        };
        self.frame.nesting -= 1;
        body
    }

    fn branch(&mut self) -> String {
        let condition = self.whole_value(&Type::Boolean);
        let then = self.block();
        let otherwise = self.random.one_in(2).then(|| self.block());
        self.rules.branch(condition, then, otherwise)
    }

    /// The statement that assigns `value` to `target`.
    pub fn assign(&self, target: &str, value: &Expr) -> String {
        let value = value.at(self.features.operators.iter().map(|it| it.1).min().unwrap_or(0));
        format!("{target} {} {value}{}", self.features.assign, self.features.terminator)
    }

    /// The statement that returns `result`.
    pub fn return_statement(&self, result: Option<Expr>) -> String {
        let result = result.map_or_else(String::new, |result| format!(" {result}"));
        format!("return{result}{}", self.features.terminator)
    }

    /// An assignment to something in view.
    pub fn assignment(&mut self) -> Option<String> {
        let (target, ty) = self.target(1)?;
        let value = if ty == Type::Integer && !target.contains('(') && self.random.one_in(3) {
            let operator = self.random.pick(&["+", "+", "-", "*"]);
            let operand = self.expression(&ty, 1);
            self.binary(Expr::atom(&target), operator, operand)
        } else if target.contains('[') {
            self.value(&ty, 2)
        } else {
            self.whole_value(&ty)
        };
        Some(self.assign(&target, &value))
    }

    fn printing(&mut self) -> Option<Vec<String>> {
        self.may_print().then(|| {
            let ty = self.scalar_type();
            let value = self.whole_value(&ty);
            self.rules.print(self, value, &ty)
        })
    }

    /// A statement that is likely to stop the program. For students nothing else in it
    /// has an effect, so it does not matter when exactly a compiler makes its check.
    fn risky_statement(&mut self) -> Option<Vec<String>> {
        let statement = if self.is_for_references {
            self.reckless_statement()
        } else {
            self.without_effects(Self::reckless_statement)
        };
        self.is_reckless = false;
        self.risks_left -= usize::from(statement.is_some());
        statement.map(|statement| vec![statement])
    }

    fn reckless_statement(&mut self) -> Option<String> {
        let choice = self.random.below(4);
        if choice == 0 {
            return self.fill_any(self.features.risks);
        }
        let target = self.place(&Type::Integer, Access::Write, 0)?;
        if choice == 1 {
            let operator = self.any_spelling_of(OperatorKind::IntegerDivision)?;
            let dividend = self.expression(&Type::Integer, 1);
            self.is_reckless = true;
            let divisor = self.divisor(&Type::Integer, 0);
            return Some(self.assign(&target, &self.binary(dividend, operator, divisor)));
        }
        let of_integers = |ty: &Type| matches!(ty, Type::Array(_, part) if **part == Type::Integer);
        let access = if choice == 2 { Access::Read } else { Access::Write };
        let (array, Type::Array(length, _)) = self.place_where(&of_integers, access, 0)? else {
            return None;
        };
        self.is_reckless = true;
        let element = format!("{array}[{}]", self.index(&array, length, 0));
        let (to, from) = if choice == 2 { (target, element) } else { (element, target) };
        Some(self.assign(&to, &Expr::atom(from)))
    }

    /// Statements that print the innermost scope's variables, or in a function some of them.
    pub(crate) fn print_locals(&mut self) -> Vec<String> {
        let mut statements = Vec::new();
        for variable in self.locals() {
            if self.frame.depth == 0 || (!variable.ty.is_aggregate() && self.random.one_in(3)) {
                statements.extend(self.for_each_part(
                    &variable.name,
                    &variable.ty,
                    &|this, place, ty| this.rules.print(this, Expr::atom(place), ty),
                ));
            }
        }
        statements
    }
}
