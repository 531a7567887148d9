//! Reads a `.y` file with cfgrammar and builds its LR(1) tables with lrtable.

use cfgrammar::yacc::ast::ASTWithValidityInfo;
use cfgrammar::yacc::{YaccGrammar, YaccKind};
use cfgrammar::{PIdx, RIdx, Spanned, Symbol, TIdx};
use framework_syntax::generated::span;
use framework_syntax::{Diagnostic, Source, Span, closest};
use lrtable::{Minimiser, StateGraph, StateTable};

use crate::codes::{GRAMMAR_FILE, TOKEN_MISMATCH, UNUSED_SYMBOL};

/// A `.y` file that has LR tables, perhaps with conflicts.
pub struct GrammarFile {
    pub(crate) source: Source,
    pub(crate) parsed: ASTWithValidityInfo,
    pub(crate) grammar: YaccGrammar<u32>,
    pub(crate) graph: StateGraph<u32>,
    pub(crate) table: StateTable<u32>,
    /// A shortest sequence of tokens for each rule.
    pub(crate) shortest: Vec<Vec<TIdx<u32>>>,
}

/// What a rule can start with and be followed by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSets {
    /// The rule's name.
    pub rule: String,
    /// Whether it can match no tokens at all.
    pub nullable: bool,
    /// Its FIRST set.
    pub first: Vec<String>,
    /// Its FOLLOW set, with `$` for the end of the input.
    pub follow: Vec<String>,
}

impl GrammarFile {
    /// Reads the grammar, or says what is wrong with it. Conflicts are no error yet.
    pub fn read(source: &Source) -> Result<GrammarFile, Vec<Diagnostic>> {
        let parsed = ASTWithValidityInfo::new(YaccKind::Grmtools, source.text());
        let grammar =
            YaccGrammar::<u32>::new_from_ast_with_validity_info(&parsed).map_err(|errors| {
                // Later errors only follow from the part that could not be read.
                let explained = errors.iter().take(1).map(|error| {
                    let place = error.spans().last().copied().map(span).unwrap_or_default();
                    explain(&error.to_string(), place, source, &parsed)
                });
                explained.collect::<Vec<_>>()
            })?;
        let shortest = shortest_sentences(&grammar)?;
        let (graph, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).map_err(|error| {
            let start = grammar.rule_name_span(user_start(&grammar));
            let error = Diagnostic::error(
                GRAMMAR_FILE,
                span(start),
                format!("the grammar has no LR tables: {error}"),
            );
            vec![error.hint("the start rule can derive itself without reading a token")]
        })?;
        Ok(GrammarFile { source: source.clone(), parsed, grammar, graph, table, shortest })
    }

    /// The tokens that the productions use, each with its first mention.
    pub fn tokens(&self) -> impl Iterator<Item = (&str, Span)> {
        let grammar = &self.grammar;
        let used = |&token: &TIdx<u32>| {
            grammar.iter_pidxs().any(|p| grammar.prod(p).contains(&Symbol::Token(token)))
        };
        let named = |token| Some((grammar.token_name(token)?, span(grammar.token_span(token)?)));
        grammar.iter_tidxs().filter(used).filter_map(named)
    }

    /// A warning for each token of the grammar that is not among a lexer's `tokens`.
    pub fn tokens_missing_from(&self, tokens: &[&str]) -> Vec<Diagnostic> {
        let missing = self.tokens().filter(|(name, _)| !tokens.contains(name));
        let warn = |(name, place)| {
            let warning = Diagnostic::warning(
                TOKEN_MISMATCH,
                place,
                format!("the lexer has no token \"{name}\""),
            );
            warning.hint(match closest(name, tokens.iter().copied()) {
                Some(similar) => format!("did you mean \"{similar}\"?"),
                None => "no input can match a production that uses it".to_owned(),
            })
        };
        missing.map(warn).collect()
    }

    /// A warning for each rule and token that no program can reach.
    pub fn unused_symbols(&self) -> Vec<Diagnostic> {
        let warnings = self.parsed.ast().warnings().into_iter().map(|warning| {
            let place = warning.spans().first().copied().map(span).unwrap_or_default();
            Diagnostic::warning(UNUSED_SYMBOL, place, warning.to_string().to_lowercase())
                .hint("the start rule does not lead here")
        });
        warnings.collect()
    }

    /// The FIRST and FOLLOW sets of each rule, in the order of the file.
    pub fn rule_sets(&self) -> Vec<RuleSets> {
        let (firsts, follows) = (self.grammar.firsts(), self.grammar.follows());
        let names = |member: &dyn Fn(TIdx<u32>) -> bool| {
            let members = self.grammar.iter_tidxs().filter(|&token| member(token));
            members.map(|token| self.token_name(token).to_owned()).collect()
        };
        let sets = |rule| RuleSets {
            rule: self.grammar.rule_name_str(rule).to_owned(),
            nullable: firsts.is_epsilon_set(rule),
            first: names(&|token| firsts.is_set(rule, token)),
            follow: names(&|token| follows.is_set(rule, token)),
        };
        self.rules().map(sets).collect()
    }

    /// The rules of the file, without the start rule that cfgrammar adds.
    pub(crate) fn rules(&self) -> impl Iterator<Item = RIdx<u32>> {
        self.grammar.iter_rules().filter(|&rule| rule != self.grammar.start_rule_idx())
    }

    /// The productions of the file. cfgrammar numbers the one that it adds last.
    pub(crate) fn productions(&self) -> impl Iterator<Item = PIdx<u32>> {
        self.grammar.iter_pidxs().filter(|&production| production != self.grammar.start_prod())
    }

    pub(crate) fn production_span(&self, production: PIdx<u32>) -> Span {
        let written = self.parsed.ast().prods.get(usize::from(production));
        let place = written.map(|written| span(written.prod_span)).unwrap_or_default();
        let length = self.source.slice(place).trim_end().len();
        Span::new(place.start as usize, place.start as usize + length)
    }

    pub(crate) fn token_name(&self, token: TIdx<u32>) -> &str {
        self.grammar.token_name(token).unwrap_or("$")
    }
}

/// The rule that `%start` names.
pub(crate) fn user_start(grammar: &YaccGrammar<u32>) -> RIdx<u32> {
    match grammar.prod(grammar.start_prod()) {
        [Symbol::Rule(rule)] => *rule,
        _ => grammar.start_rule_idx(),
    }
}

/// Finds each rule's shortest sentence by improving guesses until none changes.
/// A rule that is left without one can never be matched.
fn shortest_sentences(grammar: &YaccGrammar<u32>) -> Result<Vec<Vec<TIdx<u32>>>, Vec<Diagnostic>> {
    let mut shortest: Vec<Option<Vec<TIdx<u32>>>> = vec![None; usize::from(grammar.rules_len())];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in grammar.iter_pidxs() {
            let parts = grammar.prod(production).iter().map(|symbol| match *symbol {
                Symbol::Token(token) => Some(vec![token]),
                Symbol::Rule(rule) => shortest[usize::from(rule)].clone(),
            });
            let Some(sentence) = parts.collect::<Option<Vec<_>>>().map(|parts| parts.concat())
            else {
                continue;
            };
            let known = &mut shortest[usize::from(grammar.prod_to_rule(production))];
            if known.as_ref().is_none_or(|known| sentence.len() < known.len()) {
                (*known, changed) = (Some(sentence), true);
            }
        }
    }
    let is_endless = |rule: RIdx<u32>| shortest[usize::from(rule)].is_none();
    let Some(rule) = grammar
        .iter_rules()
        .filter(|&rule| is_endless(rule) && grammar.has_path(rule, rule))
        .last()
    else {
        return Ok(shortest.into_iter().map(Option::unwrap_or_default).collect());
    };
    let message = format!("no input can match `{}`", grammar.rule_name_str(rule));
    let error = Diagnostic::error(GRAMMAR_FILE, span(grammar.rule_name_span(rule)), message);
    Err(vec![
        error.hint("each of its productions leads back to it; add one that ends the recursion"),
    ])
}

/// Adds a hint to cfgrammar's complaint.
fn explain(
    complaint: &str,
    place: Span,
    source: &Source,
    parsed: &ASTWithValidityInfo,
) -> Diagnostic {
    let hint = if complaint.starts_with("Unknown reference to rule") {
        let name = source.slice(place);
        match closest(name, parsed.ast().rules.keys().map(String::as_str)) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("define this rule, or write \"{name}\" in quotes if it is a token"),
        }
    } else if complaint.starts_with("Production not terminated") {
        "before this comes a `|` for another production, or the `;` that ends the rule".to_owned()
    } else {
        "a rule looks like `Name -> Type: symbols { action } | symbols { action } ;`".to_owned()
    };
    Diagnostic::error(GRAMMAR_FILE, place, complaint).hint(hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<GrammarFile, Vec<Diagnostic>> {
        GrammarFile::read(&Source::new("parser.y", text))
    }

    #[test]
    fn first_and_follow_sets_see_through_empty_rules() {
        let file = read("%%\nS -> (): A 'x' A {};\nA -> (): {} | 'a' {};\n").unwrap();
        let sets = file.rule_sets();
        assert_eq!(sets[0].first, ["x", "a"]);
        assert!(sets[1].nullable);
        assert_eq!(sets[1].follow, ["x", "$"]);
    }

    #[test]
    fn a_rule_without_a_base_case_is_named() {
        let errors = read("%%\nS -> (): L {};\nL -> (): L 'x' {};\n").err().unwrap();
        assert_eq!(errors[0].message, "no input can match `L`");
    }

    #[test]
    fn a_misspelt_token_gets_a_suggestion() {
        let warnings =
            read("%%\nS -> (): 'IDNET' 'x' {};\n").unwrap().tokens_missing_from(&["IDENT", "x"]);
        assert_eq!(
            warnings.iter().map(|w| w.hint.as_deref().unwrap()).collect::<Vec<_>>(),
            ["did you mean \"IDENT\"?"]
        );
    }

    #[test]
    fn a_damaged_grammar_never_causes_a_panic() {
        let whole = "%start E\n%left '+'\n%epp N \"é\"\n%%\nE -> u8: E '+' T { $1 } | T { $1 };\nT -> u8: 'N' { 1 } | %empty { 0 };\n%%\n";
        let cuts = whole
            .char_indices()
            .map(|(at, character)| (&whole[..at], &whole[at + character.len_utf8()..]));
        for (before, after) in cuts {
            for text in ["", "E", "é", "{", "$", "|", "'"]
                .map(|put| format!("{before}{put}{after}"))
                .iter()
                .map(String::as_str)
                .chain([before])
            {
                match read(text) {
                    Ok(file) => {
                        _ = (
                            file.conflicts(),
                            file.rule_sets(),
                            file.separate().is_ok(),
                            file.tables_to_rust(),
                        )
                    }
                    Err(errors) => assert!(!errors.is_empty(), "{text}"),
                }
            }
        }
    }
}
