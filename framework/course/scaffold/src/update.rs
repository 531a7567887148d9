//! Brings a handed-out repository up to date without losing an edit.
//!
//! All steps are planned before the first is taken. Every write is a rename, and the record
//! is completed last, so an update that is interrupted can simply be run again.

mod change;
mod folder;
mod plan;

use anyhow::Result;
use framework_judge::{Assignment, Course};
use framework_materials::revised;
use framework_pipeline::Stage;
use framework_repository::StageFiles;

use crate::generate::generate;
pub use change::Change;
use folder::Folder;
use plan::Plan;

/// Updates `assignment` to this release and `course`, and adds `stages` and the course's stages.
pub fn update(
    assignment: &Assignment,
    stages: &[Stage],
    course: Option<&Course>,
) -> Result<Vec<Change>> {
    let folder = Folder(&assignment.folder);
    let record = folder.record()?;
    let listed = course.and_then(|course| course.stages.as_ref()).filter(|_| stages.is_empty());
    let added = listed.map_or(stages, |listed| listed.get_ref());
    let assignment = revised(assignment, [&assignment.settings.stages, added].concat(), course)?;
    let files = generate(&assignment, course, record.edition)?;
    let plan = Plan::new(&folder, record, &files, &StageFiles::all(&assignment))?;
    plan.steps.iter().try_for_each(|step| folder.take(step))?;
    Ok(plan.changes)
}
