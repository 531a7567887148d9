//! The checker: gives each name its variable, and finds which uses are certain to find it.
//!
//! The environment is flat, so a spelling is a variable. One pass in the order of
//! execution keeps the set of variables that exist on every path to the current point.
//! That set never shrinks as a program runs, so one look at a loop is enough. Only an
//! oversized literal is refused: the language finds every other mistake at run time.

mod expressions;
mod statements;
mod warnings;

use std::collections::HashMap;
// solution
use std::collections::HashSet;
// end solution

use framework_syntax::{Diagnostics, Name, Source, Span};

use crate::ast;
use crate::typed::{self, VariableId};

/// Checks a whole program. The result is used only if no error is reported.
pub fn check(
    program: &ast::Program,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> typed::Program {
    let mut checker = Checker {
        source,
        diagnostics,
        ids: HashMap::new(),
        variables: Vec::new(),
        flow: Flow::default(),
        declarations: HashMap::new(),
        doubts: Vec::new(),
    };
    let body = checker.check_block(&program.body);
    checker.warn_of_doubts();
    typed::Program { variables: checker.variables, body }
}

struct Checker<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    /// The variable of each spelling met so far.
    ids: HashMap<String, VariableId>,
    variables: Vec<typed::Variable>,
    flow: Flow,
    /// For the warnings: the name in each variable's first `var`.
    declarations: HashMap<VariableId, Span>,
    /// For the warnings: the uses that are not certain.
    doubts: Vec<typed::Place>,
}

// skeleton: /// What is known of the paths to the current point. Add the fields that you need.
// skeleton: #[derive(Default)]
// skeleton: struct Flow {}
// skeleton:
// solution
/// What is known of the paths to the current point.
#[derive(Default)]
struct Flow {
    /// The variables that exist on all of them.
    certain: HashSet<VariableId>,
    /// The same variables in the order in which they became certain, so that a
    /// branch can be undone without copying the set.
    trail: Vec<VariableId>,
}

impl Flow {
    fn make_certain(&mut self, variable: VariableId) {
        if self.certain.insert(variable) {
            self.trail.push(variable);
        }
    }

    /// Goes back to when the trail had this `length`, and gives what has become certain since.
    fn undo(&mut self, length: usize) -> Vec<VariableId> {
        let undone = self.trail.split_off(length);
        for variable in &undone {
            self.certain.remove(variable);
        }
        undone
    }
}

// end solution
impl Checker<'_> {
    /// The variable that `name` stands for, which is new if the spelling is.
    fn resolve(&mut self, name: &Name) -> VariableId {
        // hole: Find the variable, or add it to `self.ids` and `self.variables`.
        if let Some(&id) = self.ids.get(&name.text) {
            return id;
        }
        let id = VariableId::new(self.variables.len());
        self.ids.insert(name.text.clone(), id);
        self.variables.push(typed::Variable { name: name.clone() });
        id
        // end hole
    }
}
