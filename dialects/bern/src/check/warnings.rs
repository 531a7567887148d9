//! Warnings about names that may not exist, one for each variable. They are not judged.

use std::collections::HashSet;

use framework_syntax::{Diagnostic, closest};

use super::Checker;
use crate::codes;
use crate::typed::Place;

/// A suggestion looks at every name, so only the first few warnings get one.
const MOST_SUGGESTIONS: usize = 20;

impl Checker<'_> {
    /// Runs last, when it is known which names have a `var` anywhere.
    pub(super) fn warn_of_doubts(&mut self) {
        let mut warned = HashSet::new();
        for place in &self.doubts {
            if warned.insert(place.variable) {
                let warning = self.warning(place, warned.len());
                self.diagnostics.report(warning);
            }
        }
    }

    fn warning(&self, place: &Place, number: usize) -> Diagnostic {
        let name = &self.variables[place.variable.index()].name.text;
        if let Some(&declaration) = self.declarations.get(&place.variable) {
            let message = format!("`{name}` may not be declared yet");
            return Diagnostic::warning(codes::MAYBE_UNDECLARED, place.span, message)
                .note(declaration, "this may not have run")
                .hint("declare it earlier, outside any branch or loop that can be skipped");
        }
        let declared = self.declarations.keys();
        let declared = declared.map(|id| self.variables[id.index()].name.text.as_str());
        let hint = match (number <= MOST_SUGGESTIONS).then(|| closest(name, declared)).flatten() {
            _ if name == "nil" => {
                "`nil` is no keyword; `var nil;` makes a variable that holds it".to_owned()
            }
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("the program stops if it gets here; write `var {name};` first"),
        };
        Diagnostic::warning(codes::UNDECLARED, place.span, format!("`{name}` is not declared"))
            .hint(hint)
    }
}
