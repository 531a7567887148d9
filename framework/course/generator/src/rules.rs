//! What a language tells the generator: facts in [`Features`], and spellings and
//! its own constructs in [`Rules`].

use crate::{Body, Expr, Generator, Heading, Type};

/// Facts about a language.
#[derive(Clone, Debug)]
pub struct Features {
    /// Its scalar types. Integers come first, and one that is listed twice is picked twice as often.
    pub scalars: &'static [Type],
    /// The types that `<` and its like take.
    pub ordered: &'static [Type],
    /// The types that `==` and its like take.
    pub equatable: &'static [Type],
    /// Its binary operators. It needs `+`, `-`, `*`, `<`, `<=` and an `And`.
    pub operators: &'static [Operator],
    /// Its prefix operators.
    pub prefixes: &'static [Prefix],
    /// Whether `a + b + c` needs no parentheses.
    pub operators_chain: bool,
    /// The greatest integer.
    pub greatest: i64,
    /// Whether integers wrap. If not, large ones are rare, since they end the program.
    pub wraps: bool,
    /// Whether the least integer can be written with a sign and digits alone.
    pub least_is_literal: bool,
    /// How tightly a negative literal binds.
    pub negative_level: u8,
    /// The literals for false and true.
    pub booleans: [&'static str; 2],
    /// Whether literals have escapes like `\n`.
    pub has_escapes: bool,
    /// Whether a whole array or record can be assigned.
    pub assigns_aggregates: bool,
    /// Where it declares things.
    pub declarations: Declarations,
    /// How deeply its functions nest: 0 if it has none, 1 if all are global.
    pub function_depth: usize,
    /// Whether a function's result comes from a `return`, and not from its body's value.
    pub has_return: bool,
    /// Its assignment operator.
    pub assign: &'static str,
    /// What ends an assignment, a call or a `return`.
    pub terminator: &'static str,
    /// What opens and closes a comment.
    pub comment: (&'static str, &'static str),
    /// [Templates](Generator::fill) of statements that may stop the program.
    pub risks: &'static [&'static str],
    /// Templates of one-line statements with one error.
    pub wrong_statements: &'static [&'static str],
    /// Templates of one-line declarations with one error, to stand among variables.
    pub wrong_variables: &'static [&'static str],
    /// The same, to stand among functions.
    pub wrong_functions: &'static [&'static str],
}

/// Where a language declares variables, and from where on they can be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declarations {
    /// At the head of a function or the program.
    InFunctions,
    /// With any block, for all of that block.
    InBlocks,
    /// In any block, from the end of the declaration on.
    InOrder,
    /// In any block, but all in one scope, so that nothing is ever shadowed.
    Flat,
}

/// A binary operator: its spelling, its level and what it does.
#[derive(Clone, Copy, Debug)]
pub struct Operator(pub &'static str, pub u8, pub OperatorKind);

/// What a binary operator takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorKind {
    /// Two integers to an integer, or numbers to a double.
    Arithmetic,
    /// Two integers to an integer. The second must not be 0.
    IntegerDivision,
    /// Two numbers to a double. The second must not be 0.
    FloatDivision,
    /// Compares two of [`Features::ordered`].
    Ordering,
    /// Compares two of [`Features::equatable`].
    Equality,
    /// True if both are.
    And,
    /// True if either is.
    Or,
}

/// A prefix operator.
#[derive(Clone, Debug)]
pub struct Prefix {
    /// Its spelling, with a space after it if it needs one.
    pub spelling: &'static str,
    /// The type of its operand and of its result.
    pub ty: Type,
    /// How tightly it binds.
    pub level: u8,
    /// How tightly its operand must bind.
    pub operand_level: u8,
}

/// What a type is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A variable of the program or of a function.
    Variable,
    /// A variable of an inner block.
    BlockVariable,
    /// A parameter.
    Parameter,
    /// A function's result.
    Result,
}

/// A language's spellings and its own constructs. A method that gives an `Option` may
/// always decline.
pub trait Rules: Sync {
    /// The facts.
    fn features(&self) -> &'static Features;

    /// A type beyond the scalars.
    fn rich_type(&self, generator: &mut Generator, role: Role) -> Option<Type>;

    /// A value of a type that [`rich_type`](Self::rich_type) gave.
    fn rich_value(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Expr;

    /// An expression of a kind that only this language has.
    fn own_expression(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Option<Expr>;

    /// Statements of a kind that only this language has.
    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>>;

    /// `index` brought into the range from 0 to `length - 1`.
    fn wrapped(&self, _generator: &mut Generator, index: Expr, length: Expr) -> Expr {
        let (index, length) = (index.at(Expr::ATOM), length.at(Expr::ATOM));
        Expr::new(format!("({index} % {length} + {length}) % {length}"), 0)
    }

    /// The length of the array at `place`. Only a language with open arrays is asked.
    fn length(&self, _place: &str) -> Expr {
        Expr::atom("1")
    }

    /// The declaration of a variable, and the statements that make it ready for use.
    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        role: Role,
    ) -> (String, Vec<String>);

    /// The declaration of an integer variable that is assigned before it is read.
    fn counter(&self, name: &str) -> String;

    /// Statements that print `value`, which is no aggregate, or none if it cannot be printed.
    fn print(&self, generator: &mut Generator, value: Expr, ty: &Type) -> Vec<String>;

    /// An `if`.
    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String;

    /// A `while`.
    fn repeat(&self, condition: Expr, body: Body) -> String;

    /// A function that ends by giving `result`, or a procedure. Only a language with
    /// functions is asked.
    fn function(
        &self,
        _generator: &mut Generator,
        _heading: &Heading,
        _body: Body,
        _result: Option<Expr>,
    ) -> String {
        String::new()
    }

    /// The whole program. `helpers` are what was passed to [`Generator::need`], in that order.
    fn program(&self, generator: &mut Generator, helpers: Vec<String>, main: Body) -> String;
}
