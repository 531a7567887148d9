//! A whole repository, in memory.

use anyhow::{Result, bail};
use framework_judge::{Assignment, Commands, Course, Settings, Test, Visibility};
use framework_repository::{Edition, Files, Skeleton, digests};
use minijinja::context;

use crate::{handout, rust, template};

/// Every file of the repository but its record.
pub(crate) fn generate(
    assignment: &Assignment,
    course: Option<&Course>,
    edition: Edition,
) -> Result<Files> {
    let settings = &assignment.settings;
    let mut files = match (&settings.commands, edition) {
        (None, _) => rust::package(assignment, edition)?,
        (Some(commands), Edition::Skeleton) => scripts(commands)?,
        (Some(_), Edition::Solution) => bail!("the reference solutions are in Rust only"),
    };
    let mut tests: Vec<Test> = Vec::new();
    for program in framework_materials::gather(assignment, course)? {
        if program.test.visibility == Visibility::Visible {
            files.insert(program.test.source.name().to_owned(), program.bytes);
        }
        tests.push(program.test);
    }
    handout::add(assignment, &tests, &mut files)?;
    let install: Vec<&str> = settings.install.iter().flat_map(|it| it.trim().lines()).collect();
    for (path, name) in [
        (".github/workflows/test.yml", "workflow.yml"),
        (".gitignore", "gitignore"),
        (".gitattributes", "gitattributes"),
    ] {
        files.insert(path.to_owned(), template::fill(name, context! { install })?.into());
    }
    files.insert(Settings::FILE.to_owned(), settings.to_toml().into());
    Ok(files)
}

/// The skeleton that this release hands out for `assignment`.
pub fn skeleton(assignment: &Assignment) -> Result<Skeleton> {
    Ok(match &assignment.settings.commands {
        None => Skeleton {
            files: rust::stages(assignment, Edition::Skeleton)?,
            solution: digests(&rust::stages(assignment, Edition::Solution)?),
        },
        Some(commands) => Skeleton { files: scripts(commands)?, ..Skeleton::default() },
    })
}

/// The cargo package that `new --solution` makes for `assignment`.
pub fn solution(assignment: &Assignment) -> Result<Files> {
    rust::package(assignment, Edition::Solution)
}

/// What a compiler in another language starts from.
fn scripts(commands: &Commands) -> Result<Files> {
    let mut files = Files::from([("src/.gitkeep".to_owned(), Vec::new())]);
    for script in ["build.sh", "run.sh"] {
        let path = format!("src/{script}");
        if commands.build.contains(&path) || commands.run.contains(&path) {
            files.insert(path, template::fill(&format!("other/{script}"), context! {})?.into());
        }
    }
    Ok(files)
}
