//! `framework update`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use framework_judge::{Assignment, Course};
use framework_pipeline::Stage;
use framework_scaffold::Change;

use crate::{Dialects, Status, terminal};

/// Bring a handed-out repository new tests, support code or stages
#[derive(Args)]
#[command(after_help = "Example:\n  framework update hw2 --stages checker")]
pub(crate) struct Update {
    /// The repository
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Stages to add
    #[arg(long, value_name = "STAGE,...", value_delimiter = ',')]
    stages: Vec<Stage>,
    /// The course's settings
    #[arg(long, value_name = "course.toml")]
    course: Option<PathBuf>,
}

impl Update {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let assignment = Assignment::load(&self.folder, dialects)?;
        let course = self.course.as_deref().map(Course::load).transpose()?;
        let changes = framework_scaffold::update(&assignment, &self.stages, course.as_ref())?;
        crate::assignment::note_refusals(
            &Assignment::load(&self.folder, dialects)?,
            course.as_ref(),
        )?;
        let mut text: String = changes.iter().map(|change| format!("{change}\n")).collect();
        if changes.iter().any(|change| matches!(change, Change::Kept(..))) {
            text += "A stage that was edited keeps all of its files, so you can go on with it. \
                     Its new version is neither built nor graded. To start again from it, move \
                     your files away and remove `.new` from its name. The handout and the hints \
                     describe the new version; `git log -p handouts` shows the earlier handout.\n";
        }
        text += if changes.is_empty() { "It is up to date.\n" } else { "Nothing is committed.\n" };
        terminal::print(text)?;
        Ok(Status::Success)
    }
}
