//! Reads a `.l` file with lrlex.

use cfgrammar::Spanned;
use cfgrammar::header::GrmtoolsSectionParser;
use framework_syntax::{Diagnostic, Lexer, Matcher, Source, Span};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexBuildError, LexFlags, LexerDef};

use crate::automaton::Tables;
use crate::codes::LEXER_FILE;

/// The comment that names [`Lexer::last_token`].
const STOP_AFTER: &str = "// stop after:";

/// A `.l` file that lrlex accepts.
pub struct LexerFile {
    /// The text as lrlex was given it.
    text: String,
    /// Each rule's token, or `""` if it has none, and its line.
    rules: Vec<(String, Span)>,
    last_token: Option<String>,
    tables: Option<Tables>,
}

impl LexerFile {
    /// Reads the rules, or says what is wrong with them.
    pub fn read(source: &Source) -> Result<LexerFile, Vec<Diagnostic>> {
        let text = without_comments(source.text());
        let cleaned = Source::new(source.name(), text.as_str());
        let line_at =
            |offset: usize| source.line_span(cleaned.line_of(offset as u32)).unwrap_or_default();
        let explain = |error: &LexBuildError, base: usize| {
            let line = line_at(base + error.spans().last().map_or(0, |span| span.start()));
            explain(&error.to_string(), line)
        };
        let (mut header, rules_start) =
            GrmtoolsSectionParser::new(&text, false).parse().map_err(|errors| {
                errors.into_iter().map(|error| explain(&error.into(), 0)).collect::<Vec<_>>()
            })?;
        let flags =
            LexFlags::try_from(&mut header).map_err(|error| vec![explain(&error.into(), 0)])?;
        let definition =
            LRNonStreamingLexerDef::<DefaultLexerTypes>::from_str(&text).map_err(|errors| {
                errors.iter().map(|error| explain(error, rules_start)).collect::<Vec<_>>()
            })?;
        let rules = definition
            .iter_rules()
            .map(|rule| {
                (
                    rule.name().unwrap_or("").to_owned(),
                    line_at(rules_start + rule.name_span().start()),
                )
            })
            .collect();
        let last_token = source.text().lines().find_map(|line| line.strip_prefix(STOP_AFTER));
        let last_token = last_token.map(|name| name.trim().trim_matches('"').to_owned());
        Ok(LexerFile { tables: Tables::build(&definition, &flags), text, rules, last_token })
    }

    /// The tokens that the rules give, each with its rule's line.
    pub fn tokens(&self) -> impl Iterator<Item = (&str, Span)> {
        let rules = self.rules.iter().map(|(name, line)| (name.as_str(), *line));
        rules.filter(|&(name, _)| !name.is_empty() && name != Lexer::ERROR)
    }

    /// Lends the lexer to `work`, without compiling anything.
    pub fn with_lexer<R>(&self, work: impl FnOnce(Lexer<'_>) -> R) -> R {
        let rules: Vec<&str> = self.rules.iter().map(|(name, _)| name.as_str()).collect();
        let matcher = self
            .tables
            .as_ref()
            .map_or(Matcher::Lrlex(&self.text), |tables| Matcher::Automaton(tables.view()));
        work(Lexer { rules: &rules, last_token: self.last_token.as_deref(), matcher })
    }

    /// The Rust that declares `LEXER`.
    pub(crate) fn to_rust(&self) -> String {
        self.with_lexer(|Lexer { rules, last_token, matcher }| {
            let matcher = match matcher {
                Matcher::Lrlex(text) => format!("Lrlex({text:?})"),
                Matcher::Automaton(automaton) => format!(
                    "Automaton(::framework_syntax::Automaton {{ classes: &{:?}, class_count: {}, transitions: &{:?}, accepts: &{:?} }})",
                    automaton.classes, automaton.class_count, automaton.transitions, automaton.accepts
                ),
            };
            format!(
                "static LEXER: ::framework_syntax::Lexer<'static> = ::framework_syntax::Lexer {{ \
                 rules: &{rules:?}, last_token: {last_token:?}, matcher: ::framework_syntax::Matcher::{matcher} }};\n"
            )
        })
    }
}

/// Empties the comment lines, and keeps every other line in its place.
///
/// lrlex takes each line that starts with `//` for a comment, and so silently drops
/// the natural rule for `//` comments. Here such a line is a rule if it looks like
/// one: no space after the slashes, and `;` or a quoted token at its end.
fn without_comments(text: &str) -> String {
    let is_rule =
        |rest: &str| !rest.starts_with([' ', '\t', '/']) && rest.trim_end().ends_with([';', '"']);
    let lines = text.lines().map(|line| match line.trim_start().strip_prefix("//") {
        Some(rest) if is_rule(rest) => format!("[/]/{rest}\n"),
        Some(_) => "\n".to_owned(),
        None if line.trim().is_empty() => "\n".to_owned(),
        None => format!("{line}\n"),
    });
    lines.collect()
}

/// Puts lrlex's complaint about a line in a student's terms.
fn explain(complaint: &str, line: Span) -> Diagnostic {
    let form = "write a regular expression, a space, and then \"TOKEN\" or ;";
    let (message, hint) = match complaint {
        "Rule name already exists" => {
            ("a second rule gives this token", "join the two expressions with |")
        }
        "Verbatim code not supported" => {
            ("this rule starts with white space", "start it in the first column")
        }
        "Rule is missing a space" | "Invalid rule name" => {
            ("this rule does not end in a token", form)
        }
        "File ends prematurely" | "Unknown declaration" => {
            (complaint, "the rules come after a line with %%")
        }
        "Invalid start state" | "Start state not known" => {
            (complaint, "to match a < at the start, write \\<")
        }
        _ if complaint.starts_with("Invalid regular expression") => {
            let reason = complaint.rsplit("error: ").next().unwrap_or(complaint);
            let error = Diagnostic::error(
                LEXER_FILE,
                line,
                format!("invalid regular expression: {reason}"),
            );
            return error
                .hint("to match one of . * + ? | ( ) [ ] { } ^ $ \\ itself, put a \\ before it");
        }
        _ => (complaint, form),
    };
    Diagnostic::error(LEXER_FILE, line, message).hint(hint)
}

#[cfg(test)]
mod tests {
    use framework_syntax::Diagnostics;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn read(text: &str) -> LexerFile {
        LexerFile::read(&Source::new("lexer.l", text)).unwrap()
    }

    fn lex(lexer: Lexer, text: &str) -> (Vec<(String, Span)>, Vec<Diagnostic>) {
        let mut diagnostics = Diagnostics::default();
        let tokens = lexer.tokenize(&Source::new("input", text), &mut diagnostics);
        (
            tokens.iter().map(|(kind, span)| (kind.to_owned(), span)).collect(),
            diagnostics.into_sorted(),
        )
    }

    fn kinds(file: &LexerFile, text: &str) -> Vec<String> {
        file.with_lexer(|lexer| lex(lexer, text)).0.into_iter().map(|(kind, _)| kind).collect()
    }

    #[test]
    fn a_rule_may_start_with_two_slashes() {
        let file = read("%%\n// a comment that ends in ;\n//[^\\n]* ;\n\\n ;\nx \"X\"\n");
        assert_eq!(kinds(&file, "x//x\nx"), ["X", "X"]);
    }

    #[test]
    fn start_states_and_anchors_are_left_to_lrlex() {
        let file =
            read("%x INSIDE\n%%\n\\( <+INSIDE>;\n<INSIDE>\\) <-INSIDE>;\n<INSIDE>x ;\nx \"X\"\n");
        assert!(file.tables.is_none());
        assert_eq!(kinds(&file, "x(xx)x"), ["X", "X"]);
        assert!(read("%%\nx\\b \"X\"\n").tables.is_none());
    }

    #[test]
    fn errors_name_their_line() {
        let source = Source::new(
            "lexer.l",
            "%grmtools {!dot_matches_new_line}\n// note\n%%\na \"A\"\n( \"(\"\n",
        );
        let errors = LexerFile::read(&source).err().unwrap();
        assert_eq!(source.line_of(errors[0].span.start), 5);
        assert!(errors[0].message.starts_with("invalid regular expression"), "{errors:?}");
    }

    #[test]
    fn a_damaged_lexer_never_causes_a_panic() {
        let whole = "%grmtools {!octal}\n%x S\n%%\n<S>é+ <-S>\"A\"\n\\< ;\n";
        for (at, character) in whole.char_indices() {
            let (before, after) = (&whole[..at], &whole[at + character.len_utf8()..]);
            for put in ["", "é", "\u{a0}", "“", " ", "\n"] {
                match LexerFile::read(&Source::new("lexer.l", format!("{before}{put}{after}"))) {
                    Ok(file) => _ = kinds(&file, "<é"),
                    Err(errors) => assert!(!errors.is_empty()),
                }
            }
        }
    }

    fn pattern() -> impl Strategy<Value = String> {
        let atom = prop::sample::select(&["a", "b", "=", "é", ".", "[^a]", "[ab]", "\\n", "A"][..])
            .prop_map(String::from);
        atom.prop_recursive(3, 8, 2, |inner| {
            prop_oneof![
                (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}{b}")),
                (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
                (inner, prop::sample::select(&["*", "+", "?", "*?", "+?"][..]))
                    .prop_map(|(a, op)| format!("({a}){op}")),
            ]
        })
    }

    proptest! {
        #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn the_automaton_gives_the_tokens_of_lrlex(
            header in prop::sample::select(&["", "%grmtools {!dot_matches_new_line}", "%grmtools {case_insensitive}"][..]),
            patterns in prop::collection::vec(pattern(), 1..5),
            texts in prop::collection::vec("[abA=é\n]{0,12}", 4),
        ) {
            let rules: String = patterns.iter().enumerate().map(|(index, rule)| format!("{rule} \"T{index}\"\n")).collect();
            let file = read(&format!("{header}\n%%\n{rules}[b=] ;\n"));
            prop_assert!(file.tables.is_some());
            for text in texts {
                let (fast, slow) = file.with_lexer(|lexer| {
                    (lex(lexer, &text), lex(Lexer { matcher: Matcher::Lrlex(&file.text), ..lexer }, &text))
                });
                prop_assert_eq!(fast, slow);
            }
        }
    }
}
