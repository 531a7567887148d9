//! `framework hint`

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use framework_judge::{Assignment, Hints};
use framework_pipeline::Stage;

use crate::{Dialects, Status, assignment, terminal};

/// The note that holds the stage of the last failed test.
const CURRENT_STAGE: &str = "stage";

/// Show one more hint, inside an assignment
#[derive(Args)]
#[command(after_help = "Example:\n  framework hint --stage parser")]
pub(crate) struct Hint {
    /// The stage; by default the one that `framework test` last told you to work on
    #[arg(long)]
    stage: Option<Stage>,
    /// Show all of the stage's hints
    #[arg(long)]
    all: bool,
}

impl Hint {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let assignment = assignment::current(dialects)?;
        let stages = &assignment.settings.stages;
        let current = recall(&assignment, CURRENT_STAGE).filter(|stage| stages.contains(stage));
        let stage = self.stage.or(current).unwrap_or(stages[0]);
        assignment.require(stage)?;
        let hints = Hints::load(&assignment, stage)?;
        let (texts, note) = (hints.texts(), format!("{stage}-hints"));
        let seen: usize = recall(&assignment, &note).unwrap_or(0);
        let shown = if self.all { texts.len() } else { seen.saturating_add(1).min(texts.len()) };
        for (number, text) in (1..).zip(&texts[..shown]) {
            terminal::print(format!("{stage} hint {number} of {}: {text}\n\n", texts.len()))?;
        }
        terminal::print(match texts.len() - shown {
            0 => format!("There are no more hints for the {stage} stage.\n"),
            _ => "Ask again for the next one.\n".to_owned(),
        })?;
        keep(&assignment, &note, &shown.to_string());
        Ok(Status::Success)
    }
}

pub(super) fn remember_stage(assignment: &Assignment, stage: Stage) {
    keep(assignment, CURRENT_STAGE, stage.name());
}

fn notes(assignment: &Assignment) -> PathBuf {
    assignment.folder.join(".framework").join("progress")
}

fn recall<T: std::str::FromStr>(assignment: &Assignment, note: &str) -> Option<T> {
    fs::read_to_string(notes(assignment).join(note)).ok()?.parse().ok()
}

/// A note is only a convenience, so a folder that cannot be written is no error.
fn keep(assignment: &Assignment, note: &str, text: &str) {
    let folder = notes(assignment);
    let _ = fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(note), text));
}
