//! `framework new`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use framework_judge::{Course, Implementation};
use framework_materials::Request;
use framework_pipeline::Stage;
use framework_scaffold::Edition;
use framework_ssm::Profile;

use crate::program::dialect_named;
use crate::{Dialects, Status, terminal};

/// Generate an assignment repository
#[derive(Args)]
#[command(after_help = "Example:\n  framework new hw2 --dialect snupl --stages lexer,parser")]
pub(crate) struct New {
    /// The folder to make; one that exists must be empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The language to be compiled; `framework dialects` lists them
    #[arg(long, value_name = "NAME", required_unless_present = "course")]
    dialect: Option<String>,
    /// The stages to be written; by default all
    #[arg(long, value_name = "STAGE,...", value_delimiter = ',')]
    stages: Vec<Stage>,
    /// Fill the holes with the reference solution
    #[arg(long)]
    solution: bool,
    /// The course's settings, which these options override
    #[arg(long, value_name = "course.toml")]
    course: Option<PathBuf>,
    /// What students write in: rust, or other
    #[arg(long)]
    language: Option<Implementation>,
    /// The part of the language to keep to, where it has parts
    #[arg(long)]
    level: Option<String>,
    /// The stack machine of the ssm stage: wide or classic
    #[arg(long)]
    profile: Option<Profile>,
}

impl New {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let course = self.course.as_deref().map(Course::load).transpose()?;
        let language = match (&self.dialect, &course) {
            (Some(name), _) => Some(dialect_named(dialects, name)?),
            (None, Some(course)) => framework_materials::dialect_of(course, dialects)?,
            (None, None) => None,
        };
        let request = Request {
            language: language.context("the course names no dialect; add `--dialect`")?,
            stages: self.stages,
            implementation: self.language,
            level: self.level,
            profile: self.profile,
            course: course.as_ref(),
        };
        let edition = if self.solution { Edition::Solution } else { Edition::Skeleton };
        let made = framework_scaffold::create(&self.folder, &request, edition)?;
        crate::assignment::note_refusals(&made, course.as_ref())?;
        let settings = made.settings;
        let stages: Vec<&str> = settings.stages.iter().map(|stage| stage.name()).collect();
        terminal::print(format!(
            "Made {}: {} ({}).\n{}\n",
            self.folder.display(),
            settings.title,
            stages.join(", "),
            match edition {
                Edition::Skeleton => "Go there, read README.md and run `framework test`.",
                Edition::Solution => "It holds the solution: do not hand it out.",
            }
        ))?;
        Ok(Status::Success)
    }
}
