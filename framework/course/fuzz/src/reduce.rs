//! Shrinks a failing program.
//!
//! Edits come from the parse tree, the tokens and the bare text, and know nothing of
//! meaning: most give a program that is invalid or never ends. The reference weeds those
//! out in this process, so the caller's test, which starts another, sees only the rest.
//! The largest edits are tried first, and every edit makes the program simpler, so it ends.

mod edit;
mod outline;
mod passes;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use framework_cases::{Lexemes, Standing, input_of};
use framework_compiler::Compiler;
use framework_pipeline::Stage;
use framework_syntax::Source;

use edit::Edit;
use outline::Outline;
use passes::{Pass, Replacements};

/// How many IR instructions the program that is given may execute.
const MOST_STEPS: u64 = 2_000_000_000;

/// The smallest program that was found on which `still_fails` holds, as it does on `source`.
///
/// Every program that `still_fails` sees gets as far as `stage`, and the reference accepts
/// or refuses it as it does `source`. One that is run ends, and has no new run-time error.
/// `still_fails` gives `None` to stop at the best so far. The result is `None` if `source`
/// itself does not get as far as `stage` or does not end.
pub fn reduce(
    compiler: &Compiler,
    stage: Stage,
    source: &Source,
    still_fails: &mut dyn FnMut(&Source) -> Option<bool>,
) -> Option<String> {
    let standing = Standing::of(compiler, stage, source, MOST_STEPS)?;
    let mut reducer = Reducer {
        compiler,
        stage,
        name: source.name(),
        is_portable: standing.holds_on_stack_machine(compiler, source),
        standing,
        replacements: Replacements::new(compiler.language, &Lexemes::of(compiler.language.lexer())),
        header: String::new(),
        text: source.text().to_owned(),
        tried: HashSet::new(),
        still_fails,
    };
    // Being told to stop is no failure: the best so far stands.
    let _ = reducer.run(source);
    Some(reducer.header + &reducer.text)
}

struct Reducer<'a> {
    compiler: &'a Compiler,
    stage: Stage,
    name: &'a str,
    standing: Standing,
    /// Whether the engines agree on the original, so that they must on what it becomes.
    is_portable: bool,
    replacements: Replacements,
    /// The annotations that give the program its input.
    header: String,
    text: String,
    /// The hashes of the programs that were turned down.
    tried: HashSet<u64>,
    still_fails: &'a mut dyn FnMut(&Source) -> Option<bool>,
}

impl Reducer<'_> {
    fn run(&mut self, source: &Source) -> Option<()> {
        if self.stage == Stage::Lexer {
            while self.cut_characters()? {}
            return Some(());
        }
        let bare = self.outline()?.without_comments();
        self.attempt(input_annotation(self.compiler, source), bare)?;
        loop {
            while self.pass(Pass::Lines)? {}
            let mut has_shrunk = self.pass(Pass::Arguments)? | self.pass(Pass::Nodes)?;
            if !has_shrunk {
                has_shrunk = self.pass(Pass::Tokens)? | self.pass(Pass::Spellings)?;
            }
            if !has_shrunk {
                break;
            }
        }
        if !self.header.is_empty() {
            self.attempt(String::new(), self.text.clone())?;
        }
        Some(())
    }

    fn outline(&self) -> Option<Outline> {
        Outline::of(self.compiler.language, &self.text)
    }

    /// Tries each edit of a pass, from the largest down. Says whether any was kept.
    fn pass(&mut self, pass: Pass) -> Option<bool> {
        let (mut has_shrunk, mut ceiling) = (false, (usize::MAX, 0));
        'edited: loop {
            let outline = self.outline()?;
            let mut edits = pass.edits(&outline, &self.replacements);
            // What was larger than the last success has just failed, and would again.
            edits.retain(|edit| edit.rank() <= ceiling);
            edits.sort_by_key(|edit| std::cmp::Reverse(Edit::rank(edit)));
            for edit in edits {
                if self.attempt(self.header.clone(), outline.edited(&edit))? {
                    (has_shrunk, ceiling) = (true, edit.rank());
                    continue 'edited;
                }
            }
            return Some(has_shrunk);
        }
    }

    /// Cuts out ever shorter runs of characters.
    fn cut_characters(&mut self) -> Option<bool> {
        let before = self.text.len();
        let mut characters: Vec<char> = self.text.chars().collect();
        let mut length = characters.len().div_ceil(2);
        while length > 0 {
            let mut end = characters.len();
            while end > 0 {
                let start = end.saturating_sub(length);
                let rest = characters[..start].iter().chain(&characters[end..]).collect();
                let is_cut = self.attempt(String::new(), rest)?;
                if is_cut {
                    characters.drain(start..end);
                }
                end = if is_cut || length > 3 { start } else { end - 1 };
            }
            length = if length > 4 { length / 2 } else { length - 1 };
        }
        Some(self.text.len() < before)
    }

    /// Keeps the program if it is a fair test that still fails, and says whether it did.
    fn attempt(&mut self, header: String, text: String) -> Option<bool> {
        let whole = format!("{header}{text}");
        if !self.tried.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&whole)) {
            return Some(false);
        }
        let source = Source::new(self.name, whole);
        let steps = self.standing.steps.saturating_mul(2).saturating_add(10_000);
        let standing = Standing::of(self.compiler, self.stage, &source, steps)
            .filter(|standing| standing.keeps_to(&self.standing));
        let Some(standing) = standing else { return Some(false) };
        let is_kept = (self.still_fails)(&source)?
            && (!self.is_portable || standing.holds_on_stack_machine(self.compiler, &source));
        if is_kept {
            (self.header, self.text, self.standing) = (header, text, standing);
        }
        Some(is_kept)
    }
}

/// One line that gives a program the input of `source`, or nothing if that has none.
fn input_annotation(compiler: &Compiler, source: &Source) -> String {
    let input = input_of(source);
    let quoted = input.escape_ascii().to_string().replace("\\'", "'").replace("*/", "*\\x2f");
    let lines = [("//", ""), ("#", ""), ("/*", " */")]
        .map(|(opener, closer)| format!("{opener}~ input \"{quoted}\"{closer}\n"));
    let is_comment = |line: &String| {
        Outline::of(compiler.language, line).is_some_and(|outline| outline.words.is_empty())
    };
    lines.into_iter().find(is_comment).filter(|_| !input.is_empty()).unwrap_or_default()
}
