//! A line diff in which white space shows and the first difference is never cut off.

use std::time::{Duration, Instant};

use anstyle::AnsiColor;
use framework_syntax::Colour;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline, group_diff_ops};

use crate::show::paint;
use crate::text;

const CONTEXT_LINES: usize = 3;

/// The most lines that are shown of one side of one change, and of the whole diff.
const CHANGE_LINES: usize = 40;
const DIFF_LINES: usize = 200;

/// After this long the diff is still right, but may not be the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

/// A stage's result as lines, each with its line feed if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transcript(Vec<String>);

impl Transcript {
    pub(crate) fn of(text: &str) -> Transcript {
        Transcript(text.split_inclusive('\n').map(str::to_owned).collect())
    }

    pub(crate) fn then(mut self, line: String) -> Transcript {
        self.0.push(line);
        self
    }
}

/// How two named transcripts differ, or `None` if they do not.
pub fn diff(
    (left_name, Transcript(left)): (&str, &Transcript),
    (right_name, Transcript(right)): (&str, &Transcript),
    colour: Colour,
) -> Option<String> {
    if left == right {
        return None;
    }
    let tint = |sign| if sign == '-' { AnsiColor::Red } else { AnsiColor::Green };
    let mut lines = vec![
        paint(&format!("--- {left_name}"), tint('-'), colour),
        paint(&format!("+++ {right_name}"), tint('+'), colour),
    ];
    let deadline = Some(Instant::now() + PATIENCE);
    let changes = capture_diff_slices_deadline(Algorithm::Myers, left, right, deadline);
    for hunk in group_diff_ops(changes, CONTEXT_LINES) {
        let (_, old, new) = hunk.first()?.as_tag_tuple();
        let (_, old_last, new_last) = hunk.last()?.as_tag_tuple();
        let (old_count, new_count) = (old_last.end - old.start, new_last.end - new.start);
        lines.push(format!("@@ -{},{old_count} +{},{new_count} @@", old.start + 1, new.start + 1));
        for (tag, old, new) in hunk.iter().map(|change| change.as_tag_tuple()) {
            let (old, new) = (&left[old], &right[new]);
            if tag == DiffTag::Equal {
                lines.extend(old.iter().map(|line| format!(" {}", text::first_lines(line, 1))));
                continue;
            }
            for (sign, side, other) in [('-', old, new), ('+', new, old)] {
                for (index, line) in side.iter().enumerate().take(CHANGE_LINES) {
                    let (shown, _) =
                        text::around_difference(line, other.get(index).map_or("", |l| l));
                    lines.push(paint(&format!("{sign}{}", visible(&shown)), tint(sign), colour));
                }
                if side.len() > CHANGE_LINES {
                    lines.push(format!("{sign}... and {} more lines", side.len() - CHANGE_LINES));
                }
            }
        }
    }
    if lines.len() > DIFF_LINES {
        lines.truncate(DIFF_LINES);
        lines.push("... and more differences".to_owned());
    }
    Some(lines.join("\n") + "\n")
}

fn visible(line: &str) -> String {
    text::escaped(&line.replace(' ', "·").replace('\t', "→").replace('\n', "↵"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(left: &str, right: &str) -> String {
        diff(("a", &Transcript::of(left)), ("b", &Transcript::of(right)), Colour::Off).unwrap()
    }

    #[test]
    fn white_space_shows() {
        assert_eq!(
            shown("x\n1\t2\n", "x\n1 2"),
            "--- a\n+++ b\n@@ -1,2 +1,2 @@\n x\n-1→2↵\n+1·2\n"
        );
    }

    #[test]
    fn both_sides_of_a_long_first_change_show() {
        let same = "same\n".repeat(1000);
        let text = shown(&(same.clone() + &"left\n".repeat(1000)), &(same + "right\n"));
        assert!(text.contains("-left↵") && text.contains("+right↵") && text.lines().count() < 60);
    }
}
