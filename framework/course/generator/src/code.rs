//! Pieces of a program's text. A statement or a declaration is a string of whole lines.

use std::fmt;

/// An expression, and how tightly it binds.
#[derive(Clone, Debug)]
pub struct Expr {
    text: String,
    level: u8,
}

impl Expr {
    /// The level of what never needs parentheses.
    pub const ATOM: u8 = u8::MAX;

    /// An expression whose outermost operator is of `level`. Higher levels bind more tightly.
    pub fn new(text: String, level: u8) -> Expr {
        Expr { text, level }
    }

    /// An expression that never needs parentheses.
    pub fn atom(text: impl Into<String>) -> Expr {
        Expr::new(text.into(), Expr::ATOM)
    }

    /// Its text for a place that takes nothing looser than `level`.
    pub fn at(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// What a program, a function, a branch or a loop holds.
#[derive(Clone, Debug, Default)]
pub struct Body {
    /// The declarations of its variables.
    pub variables: Vec<String>,
    /// Its functions.
    pub functions: Vec<String>,
    /// Its statements.
    pub statements: Vec<String>,
}

impl Body {
    /// A body that declares nothing.
    pub fn of(statements: Vec<String>) -> Body {
        Body { statements, ..Body::default() }
    }

    /// Its only statement, if it has nothing else and that takes one line.
    pub fn lone_statement(&self) -> Option<&str> {
        match (&self.variables[..], &self.functions[..], &self.statements[..]) {
            ([], [], [only]) if !only.contains('\n') => Some(only),
            _ => None,
        }
    }

    /// Its items in braces, each followed by `terminator`.
    pub fn braced(self, terminator: &str) -> String {
        let items: Vec<String> = self.into_items().into_iter().map(|it| it + terminator).collect();
        format!("{{\n{}}}", indented(&items, ""))
    }

    /// `heading` and then this body, as in C: a lone statement has no braces.
    pub fn under(self, heading: &str, terminator: &str) -> String {
        match self.lone_statement() {
            Some(only) => format!("{heading}\n  {only}"),
            None => format!("{heading} {}", self.braced(terminator)),
        }
    }

    /// An `if` as in C, with this body as its first branch.
    pub fn under_if(self, condition: &Expr, otherwise: Option<Body>, terminator: &str) -> String {
        let then = self.under(&format!("if ({condition})"), terminator);
        let Some(otherwise) = otherwise else { return then };
        let gap = if then.ends_with("\n}") { ' ' } else { '\n' };
        otherwise.under(&format!("{then}{gap}else"), terminator)
    }

    /// Its variables, its functions and its statements, in that order.
    pub fn into_items(self) -> Vec<String> {
        [self.variables, self.functions, self.statements].concat()
    }
}

/// `items` one below the other and one step to the right, with `separator` between two.
/// Every line ends with a line break.
pub fn indented(items: &[String], separator: &str) -> String {
    items.join(&format!("{separator}\n")).lines().map(|line| format!("  {line}\n")).collect()
}
