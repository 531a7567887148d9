//! The options that `grade` and `export` share, and the kit that they describe.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use framework_grade::Kit;
use framework_judge::{Assignment, Course};

use crate::Dialects;

/// Where the tests come from that are not in the repository.
#[derive(Args)]
pub(crate) struct TestOptions {
    /// The course's settings, for its points, limits and hidden tests
    #[arg(long, value_name = "course.toml")]
    course: Option<PathBuf>,
    /// Use only these hidden tests, which are in a folder for each group
    #[arg(long, value_name = "DIR", conflicts_with = "course")]
    hidden_tests: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct SandboxOptions {
    /// Let submissions read and run what is in this folder, such as a compiler outside /usr
    #[arg(long, value_name = "DIR")]
    pub allow: Vec<PathBuf>,
    /// Run submissions unconfined, with all your rights
    #[arg(long)]
    pub no_sandbox: bool,
}

impl TestOptions {
    pub(crate) fn kit(&self, folder: &Path, dialects: Dialects) -> Result<Kit> {
        let assignment = Assignment::load(folder, dialects)?;
        let course = self.course.as_deref().map(Course::load).transpose()?;
        let mut places: Vec<PathBuf> =
            self.course.iter().chain(&self.hidden_tests).cloned().collect();
        if let Some(course) = &course {
            let folders = course.tests.visible.iter().chain(&course.tests.hidden);
            places.extend(folders.map(|name| course.path_of(name)));
        }
        let (assignment, tests) = match &self.hidden_tests {
            None => materials::for_grading(&assignment, course.as_ref())?,
            Some(hidden) => {
                let hidden = Kit::hidden_tests_in(&assignment, hidden)?;
                let tests = [assignment.tests_in_repository()?, hidden].concat();
                (assignment, tests)
            }
        };
        #[cfg(feature = "instructor")]
        crate::assignment::note_refusals(&assignment, course.as_ref())?;
        let skeletons = materials::skeletons(&assignment)?;
        Kit::load(assignment, tests, places, skeletons)
    }
}

#[cfg(feature = "instructor")]
mod materials {
    use anyhow::Result;
    use framework_judge::Assignment;
    pub(super) use framework_materials::for_grading;
    use framework_materials::released_skeletons;
    use framework_repository::Skeleton;

    pub(super) fn skeletons(assignment: &Assignment) -> Result<Vec<Skeleton>> {
        let current = framework_scaffold::skeleton(assignment)?;
        Ok([vec![current], released_skeletons(assignment)?].concat())
    }
}

/// The students' build has only what is in the repository.
#[cfg(not(feature = "instructor"))]
mod materials {
    use anyhow::{Result, ensure};
    use framework_judge::{Assignment, Course, Test};
    use framework_repository::Skeleton;

    pub(super) fn for_grading(
        assignment: &Assignment,
        course: Option<&Course>,
    ) -> Result<(Assignment, Vec<Test>)> {
        ensure!(course.is_none(), "--course needs the instructor's build of `framework`");
        crate::terminal::say("warning: this is the students' build, so only visible tests count");
        Ok((assignment.clone(), assignment.tests_in_repository()?))
    }

    pub(super) fn skeletons(_: &Assignment) -> Result<Vec<Skeleton>> {
        Ok(Vec::new())
    }
}
