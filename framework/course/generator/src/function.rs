//! Functions and calls. A function calls only those that were finished before it, and
//! itself with a smaller depth, so every call ends, at a cost that is known.

use crate::mistake::Site;
use crate::scope::Usage;
use crate::{Access, Body, Expr, Generator, Role, Type};

/// Roughly how many expressions one run of the main program may evaluate.
const BUDGET: usize = 12_000;
/// A recursive function's first argument is below this, and falls with each call.
const RECURSION_BOUND: usize = 4;
/// Names that a back end must not mistake for its own.
const AWKWARD_NAMES: [&str; 8] = ["main", "rax", "t0", "L1", "malloc", "halt", "write", "byte"];

/// What a function is called, takes and gives.
#[derive(Clone, Debug)]
pub struct Heading {
    /// Its name.
    pub name: String,
    /// Its parameters.
    pub parameters: Vec<(String, Type)>,
    /// Its result, unless it is a procedure.
    pub result: Option<Type>,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub(crate) heading: Heading,
    is_pure: bool,
    is_recursive: bool,
    cost: usize,
}

/// The function that is being written.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// How many functions are around the code: 0 in the main program.
    pub(crate) depth: usize,
    pub(crate) result: Option<Type>,
    /// Whether it prints nothing and assigns only its own scalars.
    pub(crate) is_pure: bool,
    /// How many of its branches and loops are around the code.
    pub(crate) nesting: usize,
    pub(crate) loops: usize,
    /// How often the code may run in one call.
    pub(crate) repeats: usize,
    cost: usize,
}

impl Frame {
    pub(crate) fn main() -> Frame {
        Frame { depth: 0, result: None, is_pure: false, nesting: 0, loops: 0, repeats: 1, cost: 0 }
    }
}

impl Generator {
    /// Notes that the code being written takes about as long as `cost` operators.
    pub fn charge(&mut self, cost: usize) {
        self.frame.cost += cost * self.frame.repeats;
    }

    pub(crate) fn main_body(&mut self) -> Body {
        self.in_scope(|this| {
            let (integers, others) = (this.integer_count(), this.random.between(1, 2 + this.size));
            let mut statements = this.declare_variables(integers, others, Role::Variable);
            let functions = this.random.between(this.size / 4, this.size.div_ceil(2));
            this.declare_functions(functions);
            this.compounds_left = this.compounds_left.max(this.size);
            statements.extend(this.statements(2 + this.size));
            statements.extend(this.call_each_local_function(functions));
            statements.extend(this.print_locals());
            statements
        })
    }

    /// Now and then more than there are registers.
    fn integer_count(&mut self) -> usize {
        if self.size > 2 && self.random.one_in(7) { self.random.between(8, 20) } else { 1 }
    }

    pub(crate) fn declare_functions(&mut self, count: usize) {
        if self.frame.depth >= self.features.function_depth {
            return;
        }
        for _ in 0..count {
            self.declare_function();
        }
        if let Some(wrong) =
            self.mistake(Site::Function, |twin| twin.fill_any(twin.features.wrong_functions))
        {
            self.add_function_text(wrong);
        }
    }

    fn declare_function(&mut self) {
        let result = (!self.random.one_in(4)).then(|| self.some_type(Role::Result));
        let is_pure = self.frame.is_pure || (result.is_some() && self.random.one_in(5));
        let self_calls = self.random.pick(&[0, 0, 0, 0, 1, 1, 2]);
        let repeats = [1, RECURSION_BOUND, (1 << RECURSION_BOUND) - 1][self_calls];
        let depth = self.frame.depth + 1;
        let inner = Frame { depth, result: result.clone(), is_pure, repeats, ..Frame::main() };
        let outer = std::mem::replace(&mut self.frame, inner);

        let mut heading = Heading { name: self.function_name(), parameters: Vec::new(), result };
        let mut value = None;
        let body = self.in_scope(|this| {
            heading.parameters = this.declare_parameters(self_calls > 0);
            let statements = this.function_statements(&heading, self_calls);
            // An error in a body's value could as well be blamed on the body's first line.
            let mistakes = (!this.features.has_return).then(|| std::mem::take(&mut this.mistakes));
            value = heading.result.as_ref().map(|ty| this.final_value(ty));
            if let Some(mistakes) = mistakes {
                this.mistakes = mistakes;
            }
            statements
        });
        let text = self.rules.function(self, &heading, body, value);
        let cost = std::mem::replace(&mut self.frame, outer).cost + 1;
        self.add_function_text(text);
        self.functions.push(Function { heading, is_pure, is_recursive: self_calls > 0, cost });
    }

    fn function_name(&mut self) -> String {
        let fresh = self.fresh_name("f");
        // Tying the awkward name to the number keeps it unique.
        let awkward = AWKWARD_NAMES.get(self.names_made.wrapping_sub(4));
        awkward.filter(|_| self.random.one_in(3)).map_or(fresh, |&name| name.to_owned())
    }

    fn declare_parameters(&mut self, is_recursive: bool) -> Vec<(String, Type)> {
        if is_recursive {
            let name = self.fresh_name("n");
            self.bind(&name, Type::Integer, Usage::Counter(Some(RECURSION_BOUND)));
        }
        let count =
            if self.random.one_in(5) { self.random.between(6, 18) } else { self.random.below(4) };
        // Only a run of one type uses up that type's registers.
        let favourite = self.scalar_type();
        for _ in 0..count {
            let is_favourite = count > 5 && !self.random.one_in(3);
            let ty = if is_favourite { favourite.clone() } else { self.some_type(Role::Parameter) };
            let name = self.variable_name(&ty);
            self.bind(&name, ty, Usage::Free);
        }
        self.locals().into_iter().map(|variable| (variable.name, variable.ty)).collect()
    }

    fn function_statements(&mut self, heading: &Heading, self_calls: usize) -> Vec<String> {
        let (integers, others) = (self.integer_count() - 1, self.random.below(3));
        let mut statements = self.declare_variables(integers, others, Role::Variable);
        let nested = if self.size > 2 { self.random.pick(&[0, 0, 1, 1, 2]) } else { 0 };
        let (nested, before) = (nested.min(4 - self.frame.depth.min(4)), self.functions.len());
        self.declare_functions(nested);
        let count = self.random.below(2 + self.size / 3);
        statements.extend(self.statements(count));
        statements.extend(self.call_each_local_function(self.functions.len() - before));
        for _ in 0..self_calls {
            statements.push(self.recursion(heading));
        }
        if self.may_print() {
            statements.extend(self.print_locals());
        }
        statements
    }

    /// `if 0 < n`, then the function calls itself with `n - 1`.
    fn recursion(&mut self, heading: &Heading) -> String {
        let depth = Expr::atom(&heading.parameters[0].0);
        let smaller = self.binary(depth.clone(), "-", self.integer(1));
        let mut call = self.call(heading, Some(smaller), 1);
        let mut statements = Vec::new();
        if let Some(ty) = &heading.result {
            if *ty == Type::Integer && self.random.one_in(2) {
                let operator = self.random.pick(&["+", "*", "-"]);
                call = self.binary(depth.clone(), operator, call);
            }
            let target = self.place(ty, Access::Write, 0).filter(|place| !place.contains('['));
            statements = match target.filter(|_| !self.features.has_return || self.random.one_in(2))
            {
                Some(target) => vec![self.assign(&target, &call)],
                None if self.features.has_return => vec![self.return_statement(Some(call.clone()))],
                None => Vec::new(),
            };
        }
        if statements.is_empty() {
            statements.push(format!("{call}{}", self.features.terminator));
        }
        self.rules.branch(self.binary(self.integer(0), "<", depth), Body::of(statements), None)
    }

    /// An integer result depends on all the function's integers, which keeps them alive.
    fn final_value(&mut self, ty: &Type) -> Expr {
        if !matches!(ty, Type::Integer | Type::Float) || self.random.one_in(4) {
            return self.whole_value(ty);
        }
        let first = self.expression(ty, 1);
        let numbers = self.locals().into_iter().filter(|variable| variable.ty == *ty);
        numbers.fold(first, |sum, variable| {
            let operator = self.random.pick(&["+", "-"]);
            self.binary(sum, operator, Expr::atom(variable.name))
        })
    }

    /// Calls the last `count` functions and uses their results, so that none is dead code.
    fn call_each_local_function(&mut self, count: usize) -> Vec<String> {
        let mut statements = Vec::new();
        for function in self.functions.clone().into_iter().rev().take(count) {
            if !self.can_afford(&function) && (self.frame.depth > 0 || function.cost > BUDGET) {
                continue;
            }
            let call = self.call_function(&function, 1);
            statements.extend(match &function.heading.result {
                None => vec![format!("{call}{}", self.features.terminator)],
                Some(ty) if ty.is_scalar() && self.may_print() => self.rules.print(self, call, ty),
                Some(ty) => Vec::from_iter(
                    self.place(ty, Access::Write, 0).map(|target| self.assign(&target, &call)),
                ),
            });
        }
        statements
    }

    fn can_afford(&self, function: &Function) -> bool {
        self.frame.cost + function.cost * self.frame.repeats <= BUDGET >> self.frame.depth
    }

    pub(crate) fn call_statement(&mut self) -> Option<String> {
        let call = self.call_giving(None, 2, self.may_print())?;
        Some(format!("{call}{}", self.features.terminator))
    }

    /// A call with a result that fits `ty`, or without `ty`, of a procedure.
    pub fn call_giving(&mut self, ty: Option<&Type>, depth: usize, effects: bool) -> Option<Expr> {
        let fitting: Vec<&Function> = (self.functions.iter())
            .filter(|function| function.heading.result.as_ref() == ty)
            .filter(|function| (effects || function.is_pure) && self.can_afford(function))
            .collect();
        let function = fitting.get(self.random.below(fitting.len())).copied()?.clone();
        Some(self.call_function(&function, depth))
    }

    pub(crate) fn call_function(&mut self, function: &Function, depth: usize) -> Expr {
        self.charge(function.cost);
        let first = function.is_recursive.then(|| self.random.below(RECURSION_BOUND));
        self.call(&function.heading, first.map(|first| self.integer(first as i64)), depth)
    }

    fn call(&mut self, heading: &Heading, first: Option<Expr>, depth: usize) -> Expr {
        let depth = if heading.parameters.len() > 4 { 0 } else { depth };
        let mut arguments = Vec::from_iter(first.map(|first| first.to_string()));
        for (_, ty) in &heading.parameters[arguments.len()..] {
            arguments.push(self.value(ty, depth).to_string());
        }
        let spoiled = self.mistake(Site::Call, |twin| {
            let mut arguments = arguments.clone();
            if twin.random.one_in(2) || arguments.pop().is_none() {
                arguments.push("0".to_owned());
            }
            Some(arguments)
        });
        Expr::atom(format!("{}({})", heading.name, spoiled.unwrap_or(arguments).join(", ")))
    }
}
