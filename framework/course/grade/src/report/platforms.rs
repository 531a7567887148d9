//! One student's result in the form that a hosted platform reads.

use std::fmt::Write;

use anyhow::{Result, bail};
use serde_json::{Map, Value, json};

use super::feedback::{Count, Feedback, GroupFeedback, StageFeedback};
use crate::Platform;
use crate::marks::Results;

impl Results {
    /// What the entry point of an export hands to `platform`. After a fault of the
    /// grader there is nothing to hand over, so that the platform records no mark.
    pub fn for_platform(&self, platform: Platform) -> Result<String> {
        let [record] = &self.students[..] else { bail!("a platform grades one student at a time") };
        let feedback = Feedback::of(&self.scheme, record);
        let Some(score) = feedback.score else { bail!("the submission has no mark") };
        Ok(match platform {
            Platform::Gradescope => format!("{:#}\n", gradescope(&feedback, score)),
            Platform::Autolab => autolab(&feedback),
            Platform::Classroom50 => format!("{:#}\n", classroom50(&feedback, score)),
        })
    }
}

fn groups<'a>(
    feedback: &'a Feedback<'_>,
) -> impl Iterator<Item = (String, &'a StageFeedback<'a>, &'a GroupFeedback<'a>)> {
    feedback.stages.iter().flat_map(|stage| {
        stage
            .groups
            .iter()
            .map(move |group| (format!("{}/{}", stage.name, group.name), stage, group))
    })
}

fn has_passed(group: &GroupFeedback<'_>) -> bool {
    let (visible, hidden) = (&group.visible, &group.hidden);
    visible.total + hidden.total > 0
        && visible.passed + hidden.passed == visible.total + hidden.total
}

fn gradescope(feedback: &Feedback<'_>, score: f64) -> Value {
    let tests = groups(feedback).map(|(name, stage, group)| {
        json!({
            "name": name,
            "score": group.score,
            "max_score": group.max_score,
            "status": if has_passed(group) { "passed" } else { "failed" },
            "output": group_text(group),
            "tags": [stage.name],
        })
    });
    json!({
        "score": score,
        "output": preamble(feedback),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests.collect::<Vec<_>>(),
    })
}

/// Students read all of it, and Autolab its last line, which has a problem for each stage.
fn autolab(feedback: &Feedback<'_>) -> String {
    let scores: Map<String, Value> =
        feedback.stages.iter().map(|stage| (stage.name.to_string(), stage.score.into())).collect();
    format!("{}\n{}\n", whole_text(feedback), json!({ "scores": scores }))
}

/// Marks there are whole numbers. Rounding the running total keeps the parts adding up.
fn classroom50(feedback: &Feedback<'_>, score: f64) -> Value {
    let mut hundredths = 0;
    let whole = |hundredths: u64| (hundredths + 50) / 100;
    let tests = groups(feedback).map(|(name, _, group)| {
        let before = whole(hundredths);
        hundredths += (group.score * 100.0).round() as u64;
        json!({
            "test-name": name,
            "passed": has_passed(group),
            "score": whole(hundredths) - before,
            "max-score": group.max_score,
        })
    });
    json!({
        "tests": tests.collect::<Vec<_>>(),
        "score": score.round() as u64,
        "max-score": feedback.max_score,
        "log": whole_text(feedback),
    })
}

fn whole_text(feedback: &Feedback<'_>) -> String {
    let mut text = preamble(feedback);
    for (name, _, group) in groups(feedback) {
        let _ =
            write!(text, "\n{name}: {} of {}\n{}", group.score, group.max_score, group_text(group));
    }
    text
}

fn preamble(feedback: &Feedback<'_>) -> String {
    let refusal = feedback.refusal.map(|reason| format!("Not graded: {reason}"));
    let errors = feedback.stages.iter().filter_map(|stage| {
        Some(format!("The {} stage does not build:\n{}", stage.name, stage.build_error?))
    });
    let parts = refusal.into_iter().chain(feedback.notes.iter().cloned()).chain(errors);
    parts.map(|part| part + "\n").collect()
}

fn group_text(group: &GroupFeedback<'_>) -> String {
    let mut text = String::new();
    for (kind, Count { passed, total }) in [("visible", &group.visible), ("hidden", &group.hidden)]
    {
        if *total > 0 {
            let _ = writeln!(text, "{passed} of {total} {kind} tests pass");
        }
    }
    for failed in &group.failures {
        let names = [&[failed.name], &failed.alike[..]].concat().join(", ");
        let _ = writeln!(text, "\nFAIL {names}");
        if let Some((number, line)) = failed.failure.line.zip(failed.source_line) {
            let _ = writeln!(text, "  {number} | {line}");
        }
        let hint = failed.hint.map(|hint| format!("\nhint: {hint}")).unwrap_or_default();
        text.extend(format!("{}{hint}", failed.failure).lines().map(|line| format!("  {line}\n")));
    }
    text
}
