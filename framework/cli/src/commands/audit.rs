//! `framework audit`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use framework_audit::{Audit, ModelAnswer};
use framework_judge::{Assignment, Course};
use framework_pipeline::Stage;

use crate::{Dialects, Status, terminal};

/// Plant mistakes in the model answer, and list those that the tests miss
#[derive(Args)]
#[command(after_help = "Example:\n  framework audit --assignment hw3 --stage checker --save more")]
pub(crate) struct AuditTests {
    /// The repository that was handed out
    #[arg(long, value_name = "DIR")]
    assignment: PathBuf,
    /// The course's settings, for its limits and its own tests
    #[arg(long, value_name = "course.toml")]
    course: Option<PathBuf>,
    /// Audit only this stage
    #[arg(long)]
    stage: Option<Stage>,
    /// Keep the tests that catch the survivors here, in a folder for each group
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Keep the build here, so that the next audit is faster. It holds the solution
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
}

impl AuditTests {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let handed_out = Assignment::load(&self.assignment, dialects)?;
        let course = self.course.as_deref().map(Course::load).transpose()?;
        let (mut assignment, tests) =
            framework_materials::for_grading(&handed_out, course.as_ref())?;
        // The tests are the same whatever students write in, and the model answer is in Rust.
        assignment.settings.commands = None;
        let stages = self.stage.map_or(assignment.settings.stages.clone(), |stage| vec![stage]);
        stages.iter().try_for_each(|&stage| assignment.require(stage))?;
        self.save.as_deref().map(make_folder).transpose()?;

        let temporary = tempfile::tempdir().context("cannot make a temporary folder")?;
        let cache = self.cache.as_deref().unwrap_or(temporary.path());
        let folder = build_folder(cache, &assignment)?;
        let model = ModelAnswer {
            solution: framework_scaffold::solution(&assignment)?,
            skeleton: framework_scaffold::skeleton(&assignment)?.files,
        };
        let (assignment, tests, progress) =
            (&assignment, &tests[..], &|state: &str| terminal::progress(state));
        let audit = Audit { assignment, tests, model: &model, folder: &folder, progress };

        let mut status = Status::Success;
        for stage in stages {
            let report = audit.run(stage);
            terminal::progress("");
            let report = report?;
            if let Some(folder) = &self.save {
                for path in report.save(folder, assignment.language.info().extension)? {
                    terminal::say(format_args!("saved {}", path.display()));
                }
            }
            if !report.is_clean() {
                status = Status::Failure;
            }
            terminal::print(format!("{report}\n"))?;
        }
        Ok(status)
    }
}

fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))
}

/// The audit's own folder in `cache`, which students must never get.
fn build_folder(cache: &Path, assignment: &Assignment) -> Result<PathBuf> {
    make_folder(cache)?;
    let cache = cache.canonicalize()?;
    if cache.starts_with(assignment.folder.canonicalize()?) {
        bail!("the build holds the solution; choose a folder for it outside the assignment");
    }
    let folder = cache.join("framework-audit");
    make_folder(&folder).map(|()| folder)
}
