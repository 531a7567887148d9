//! Takes the Rust out of a `.y` file before lrpar sees it.
//!
//! Each action, each rule's type and the closing section go to a file of their own,
//! called `parser.y` and padded so that the code keeps its line and column. rustc's
//! errors and a panic's location then point at the grammar. And since lrpar stores the
//! grammar that it is given in the executable, no solution's action ends up there.

use std::collections::BTreeMap;
use std::fmt::Write;

use cfgrammar::yacc::AssocKind;
use cfgrammar::{PIdx, RIdx, Symbol};
use framework_syntax::{Diagnostic, Span, count};

use crate::GrammarFile;
use crate::codes::GRAMMAR_FILE;
use crate::grammar_file::user_start;

/// A `.y` file in two parts.
pub(crate) struct Separated {
    /// The same grammar, with numbers for names and actions that include the pieces.
    pub(crate) grammar: String,
    /// The pieces of Rust. The grammar looks for each at [`piece_path`].
    pub(crate) pieces: Vec<String>,
}

/// Where a piece belongs, inside the build's output folder.
pub(crate) fn piece_path(number: usize) -> String {
    format!("pieces/{number}/parser.y")
}

impl GrammarFile {
    /// The first action that is missing, or that uses a value which its production lacks.
    pub fn faulty_action(&self) -> Option<Diagnostic> {
        self.productions().find_map(|production| self.action(production).err())
    }

    pub(crate) fn separate(&self) -> Result<Separated, Diagnostic> {
        let mut pieces = Vec::new();
        let mut include = |piece: String| {
            pieces.push(piece);
            format!("include!(concat!(env!(\"OUT_DIR\"), \"/{}\"))", piece_path(pieces.len() - 1))
        };
        let mut grammar = self.declarations() + "%%\n";
        for production in self.productions() {
            let action = include(self.action(production)?);
            let _ = writeln!(grammar, "{}", self.production_running(production, &action));
        }
        grammar.push_str("%%\n");
        let closing = self.grammar.programs().as_deref().unwrap_or("");
        let closing = self.padded(self.source.text().len() - closing.len(), "", closing);
        for piece in self.rules().map(|rule| self.type_alias(rule)).chain([closing]) {
            let _ = writeln!(grammar, "{};", include(piece));
        }
        Ok(Separated { grammar, pieces })
    }

    /// Declaring every token first keeps their numbers, so lrpar's tables agree with ours.
    fn declarations(&self) -> String {
        let mut text = format!("%start R{}\n", user_start(&self.grammar).0);
        let mut levels: BTreeMap<u64, String> = BTreeMap::new();
        for token in
            self.grammar.iter_tidxs().filter(|&token| token != self.grammar.eof_token_idx())
        {
            let _ = writeln!(text, "%token \"T{}\"", token.0);
            if let Some(precedence) = self.grammar.token_precedence(token) {
                let directive = match precedence.kind {
                    AssocKind::Left => "%left",
                    AssocKind::Right => "%right",
                    AssocKind::Nonassoc => "%nonassoc",
                };
                let level = levels.entry(precedence.level).or_insert_with(|| directive.to_owned());
                let _ = write!(level, " \"T{}\"", token.0);
            }
        }
        levels.values().fold(text, |text, level| text + level + "\n")
    }

    /// The production with an action that names its values and then runs `body`.
    fn production_running(&self, production: PIdx<u32>, body: &str) -> String {
        let rule = self.grammar.prod_to_rule(production).0;
        let (mut symbols, mut values) = (String::new(), String::new());
        for (position, symbol) in (1..).zip(self.grammar.prod(production)) {
            let (name, value) = match symbol {
                Symbol::Rule(rule) => (format!("R{}", rule.0), format!("${position}")),
                Symbol::Token(token) => (
                    format!("\"T{}\"", token.0),
                    format!("::framework_syntax::generated::lexeme($lexer, ${position})"),
                ),
            };
            let _ = write!(symbols, " {name}");
            let _ = write!(values, "let mut _{position} = {value}; ");
        }
        let precedence = self.parsed.ast().prods[usize::from(production)].precedence.as_deref();
        if let Some(token) = precedence.and_then(|name| self.grammar.token_idx(name)) {
            let _ = write!(symbols, " %prec \"T{}\"", token.0);
        }
        format!(
            "R{rule} -> Rule{rule}<'input>:{symbols} {{ {values}let _lexer = $lexer; \
             let _span = ::framework_syntax::generated::span($span); {body} }};"
        )
    }

    /// The action as a block, with `_` for each `$` so that no column moves.
    fn action(&self, production: PIdx<u32>) -> Result<String, Diagnostic> {
        let (Some(code), Some(place)) =
            (self.grammar.action(production), self.grammar.action_span(production))
        else {
            let error = Diagnostic::error(
                GRAMMAR_FILE,
                self.production_span(production),
                "this production has no action",
            );
            return Err(
                error.hint("add one in braces that builds the rule's value, such as `{ $1 }`")
            );
        };
        let after_brace = &self.source.text()[place.start()..];
        let indent = &after_brace[..after_brace.len() - after_brace.trim_start().len()];
        let start = place.start() + indent.len();
        let symbols = self.grammar.prod(production).len();
        let (mut block, mut rest) = (format!("{{{indent}"), code.as_str());
        while let Some((before, after)) = rest.split_once('$') {
            block.push_str(before);
            if let Some(after) = after.strip_prefix('$') {
                block.push('$');
                rest = after;
                continue;
            }
            let word = after
                .split(|character: char| !character.is_ascii_alphanumeric())
                .next()
                .unwrap_or("");
            if !matches!(word, "span" | "lexer")
                && !word.parse().is_ok_and(|number| (1..=symbols).contains(&number))
            {
                let offset = start + code.len() - after.len() - 1;
                let place = Span::new(offset, offset + 1 + word.len());
                let error = Diagnostic::error(
                    GRAMMAR_FILE,
                    place,
                    format!("this production has no `${word}`"),
                );
                return Err(error.hint(format!(
                    "it has `$span` and {}, counted from `$1`",
                    count(symbols, "symbol")
                )));
            }
            block.push('_');
            rest = after;
        }
        Ok(self.padded(place.start() - 1, "", &format!("{block}{rest}\n}}")))
    }

    fn type_alias(&self, rule: RIdx<u32>) -> String {
        let ty = self.grammar.actiontype(rule).as_deref().unwrap_or("()");
        let after_name = self.grammar.rule_name_span(rule).end();
        let offset = after_name + self.source.text()[after_name..].find(ty).unwrap_or(0);
        self.padded(offset, &format!("type Rule{}<'input> =", rule.0), &format!("{ty};"))
    }

    /// `code` at the line and column of `offset`, after an `opening` on the first line.
    fn padded(&self, offset: usize, opening: &str, code: &str) -> String {
        let position = self.source.position(offset as u32);
        let (lines, columns) =
            ("\n".repeat(position.line as usize - 1), " ".repeat(position.column as usize - 1));
        format!("{opening}{lines}{columns}{code}")
    }
}

#[cfg(test)]
mod tests {
    use framework_syntax::Source;

    use super::*;

    fn separate(text: &str) -> Result<Separated, Diagnostic> {
        GrammarFile::read(&Source::new("parser.y", text)).unwrap().separate()
    }

    #[test]
    fn an_action_keeps_its_line_and_column() {
        let separated = separate("%%\nS -> u64:\n  'n' {  secret($1, '$$') };\n").unwrap();
        assert_eq!(separated.pieces[0], "\n\n      {  secret(_1, '$')\n}");
        assert!(!separated.grammar.contains("secret"));
    }

    #[test]
    fn a_value_beyond_the_production_is_refused() {
        let error = separate("%%\nS -> u64: 'n' { $2 };\n").err().unwrap();
        assert_eq!(
            (error.message.as_str(), error.span),
            ("this production has no `$2`", Span::new(19, 21))
        );
    }
}
