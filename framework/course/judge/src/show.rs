//! A report for the terminal: the first failures, a scoreboard, and what to do next.
//!
//! What matters most comes last, where the eye is.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use framework_pipeline::Stage;
use framework_syntax::{Colour, count};

use crate::{Failure, FailureKind, GroupMarks, Report, StageMarks, TestResult, Verdict, text};

const BAR_WIDTH: usize = 12;

/// How much of a report is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The next failure and the scoreboard.
    Overview,
    /// Every failure and the scoreboard.
    Stage,
    /// Every result, and what the student's compiler printed. Marks for a few tests would mislead.
    Selection,
}

/// `text` in `colour`, if there is to be any.
pub(crate) fn paint(text: &str, colour: AnsiColor, setting: Colour) -> String {
    let style = if setting == Colour::On { colour.on_default() } else { Style::new() };
    format!("{style}{text}{style:#}")
}

impl Report {
    /// The report as `framework test` prints it.
    pub fn show(&self, detail: Detail, colour: Colour) -> String {
        let mut sections = self.build_errors();
        let failed = self.tests.iter().filter_map(|test| Some((test, test.verdict.failure()?)));
        let failed = failed.filter(|(_, failure)| failure.kind != FailureKind::BuildFailed);
        let most = if detail == Detail::Overview { 1 } else { usize::MAX };
        let shown = repeats_merged(failed).into_iter().take(most);
        sections.extend(shown.map(|(test, why, repeats)| {
            let more = (repeats > 0)
                .then(|| format!("  and {} for the same reason\n", count(repeats, "more test")));
            show_failure(test, why, detail, colour) + &more.unwrap_or_default()
        }));
        sections.extend(self.skips(colour));
        if detail == Detail::Selection {
            let passed = self.tests.iter().filter(|test| test.has_passed());
            let line = |test| heading("PASS", AnsiColor::Green, test, colour) + &printed(test);
            sections.push(passed.map(line).collect());
        } else {
            sections.extend(self.stages.iter().map(|stage| scoreboard(stage, colour)));
        }
        sections.push(self.summary(detail));
        sections.retain(|section| !section.is_empty());
        sections.join("\n")
    }

    /// Each error once, though one command may build all stages.
    fn build_errors(&self) -> Vec<String> {
        let mut errors: Vec<&String> = self.stages.iter().flat_map(|s| &s.build_error).collect();
        errors.dedup();
        errors.into_iter().map(|error| format!("{error}\n")).collect()
    }

    /// Each reason for skipping once.
    fn skips(&self, colour: Colour) -> Vec<String> {
        let skipped: Vec<_> = self.tests.iter().filter(|test| test.is_skipped()).collect();
        let alike = skipped.chunk_by(|a, b| (a.stage, &a.verdict) == (b.stage, &b.verdict));
        let show = |tests: &[&TestResult]| {
            let Verdict::Skipped { reason } = &tests[0].verdict else { return None };
            let more = (tests.len() > 1).then(|| format!("  and {} more\n", tests.len() - 1));
            let heading = heading("SKIP", AnsiColor::Yellow, tests[0], colour);
            Some(heading + &more.unwrap_or_default() + &indented(reason))
        };
        alike.filter_map(show).collect()
    }

    fn summary(&self, detail: Detail) -> String {
        let Report { passed, failed, skipped, score, max_score, .. } = self;
        let mut text = format!("{passed} passed, {failed} failed, {skipped} skipped");
        if detail == Detail::Selection {
            return text + "\n";
        }
        let _ = writeln!(text, "; {score} of {max_score} points on the visible tests");
        let earns_less =
            |group: &GroupMarks| group.passed > 0 && group.score == 0.0 && group.max_score > 0;
        match self.stages.iter().find(|marks| marks.groups.iter().any(earns_less)) {
            Some(marks) if marks.stage <= Stage::Checker => {
                text += "a group earns points once it both accepts and refuses rightly\n";
            }
            Some(_) => text += "a group earns points once your code is right and meets a bound\n",
            None => {}
        }
        let _ = match self.next_test().map(|test| (test, test.verdict.failure())) {
            Some((test, Some(Failure { kind: FailureKind::BuildFailed, .. }))) => {
                writeln!(text, "next: make the {} stage build", test.stage)
            }
            Some((TestResult { stage, name, .. }, _)) => {
                writeln!(text, "next: framework test --stage {stage} {}", for_shell(name))
            }
            None => Ok(()),
        };
        text
    }
}

/// Each failure, and how many later ones only repeat it, as when many tests reach one hole.
fn repeats_merged<'a>(
    failed: impl Iterator<Item = (&'a TestResult, &'a Failure)>,
) -> Vec<(&'a TestResult, &'a Failure, usize)> {
    let mut merged: Vec<(&TestResult, &Failure, usize)> = Vec::new();
    for (test, failure) in failed {
        let is_about_the_code =
            matches!(failure.kind, FailureKind::Unfinished | FailureKind::Panicked);
        let earlier = merged
            .iter_mut()
            .find(|(first, known, _)| first.stage == test.stage && known.reason == failure.reason);
        match earlier.filter(|_| is_about_the_code) {
            Some((_, _, repeats)) => *repeats += 1,
            None => merged.push((test, failure, 0)),
        }
    }
    merged
}

fn heading(word: &str, tint: AnsiColor, test: &TestResult, colour: Colour) -> String {
    format!("{} {}  {}\n", paint(word, tint, colour), test.stage, text::escaped(&test.name))
}

fn show_failure(test: &TestResult, failure: &Failure, detail: Detail, colour: Colour) -> String {
    let mut text = heading("FAIL", AnsiColor::Red, test, colour);
    if let (Some(number), Some(line)) = (failure.line, &test.source_line) {
        let _ = writeln!(text, "  {number} | {line}");
    }
    text += &indented(&failure.to_string());
    if failure.kind == FailureKind::Unfinished {
        return text;
    }
    // A hint is about the language, and would mislead where no answer came to be compared.
    let is_about_the_language =
        failure.expected.is_some() || failure.kind == FailureKind::WrongEnding;
    if let Some(hint) = test.hint.as_ref().filter(|_| is_about_the_language) {
        let _ = writeln!(text, "  hint: {hint}");
    }
    if detail == Detail::Selection {
        text += &printed(test);
    }
    text + &format!("  see more: framework diff --stage {} {}\n", test.stage, for_shell(&test.file))
}

fn printed(test: &TestResult) -> String {
    match test.printed.as_str() {
        "" => String::new(),
        printed => indented(&format!("your compiler printed:\n{}", indented(printed))),
    }
}

fn scoreboard(stage: &StageMarks, colour: Colour) -> String {
    let width = stage.groups.iter().map(|group| group.name.chars().count()).max().unwrap_or(0);
    let tests = count(stage.groups.iter().map(|group| group.total).sum(), "test");
    let mut text =
        format!("{}: {tests}, {} of {} points\n", stage.stage, stage.score, stage.max_score);
    for GroupMarks { name, passed, total, score, max_score, .. } in &stage.groups {
        let filled = passed * BAR_WIDTH / total;
        let tint = if passed == total { AnsiColor::Green } else { AnsiColor::Yellow };
        let bar = paint(&"#".repeat(filled), tint, colour) + &".".repeat(BAR_WIDTH - filled);
        let _ = write!(text, "  {name:<width$}  {bar} {passed:>3}/{total:<3}");
        let _ = writeln!(text, " {score:>6.2} of {max_score}");
    }
    text
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// `word` as it must be typed to a shell.
fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "/._-".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
