//! A whole repository, in memory.

use anyhow::{Result, bail};
use framework_judge::{Assignment, Course, Settings, Test, Visibility};
use framework_repository::{Edition, Files};

use crate::{handout, rust, template};

/// The workflow's way of getting `framework`, if the course has none.
const USUAL_INSTALL: &str = r#"test -n "$FRAMEWORK_URL" || { echo "Set the variable FRAMEWORK_URL to the address of the course's framework binary."; exit 1; }
mkdir -p "$HOME/.local/bin"
curl --fail --silent --show-error --location --output "$HOME/.local/bin/framework" "$FRAMEWORK_URL"
chmod +x "$HOME/.local/bin/framework"
echo "$HOME/.local/bin" >> "$GITHUB_PATH""#;

/// Every file of the repository but its record.
pub(crate) fn generate(
    assignment: &Assignment,
    course: Option<&Course>,
    edition: Edition,
) -> Result<Files> {
    let (settings, mut files) = (&assignment.settings, Files::default());
    add_sources(assignment, edition, &mut files)?;
    let mut tests: Vec<Test> = Vec::new();
    for program in framework_materials::gather(assignment, course)? {
        if program.test.visibility == Visibility::Visible {
            files.insert(program.test.source.name().to_owned(), program.bytes);
        }
        tests.push(program.test);
    }
    handout::add(assignment, &tests, &mut files)?;
    let install = settings.install.as_deref().unwrap_or(USUAL_INSTALL);
    let install = install.trim().lines().collect::<Vec<_>>().join("\n          ");
    files.insert(
        ".github/workflows/test.yml".to_owned(),
        template::fill("workflow.yml", &[("install", &install)])?.into(),
    );
    files.insert(".gitignore".to_owned(), template::fill("gitignore", &[])?.into());
    files.insert(".gitattributes".to_owned(), template::fill("gitattributes", &[])?.into());
    files.insert(Settings::FILE.to_owned(), settings.to_toml().into());
    Ok(files)
}

/// The source files of `assignment` as `new` makes them without `--solution`, by path.
pub fn skeleton(assignment: &Assignment) -> Result<Files> {
    let mut files = Files::default();
    add_sources(assignment, Edition::Skeleton, &mut files)?;
    Ok(files)
}

fn add_sources(assignment: &Assignment, edition: Edition, files: &mut Files) -> Result<()> {
    match (&assignment.settings.commands, edition) {
        (None, _) => rust::add(assignment, edition, files)?,
        (Some(_), Edition::Solution) => bail!("the reference solutions are in Rust only"),
        (Some(commands), Edition::Skeleton) => {
            for script in ["build.sh", "run.sh"] {
                let path = format!("src/{script}");
                if commands.build.contains(&path) || commands.run.contains(&path) {
                    files.insert(path, template::fill(&format!("other/{script}"), &[])?.into());
                }
            }
            files.insert("src/.gitkeep".to_owned(), "".into());
        }
    }
    Ok(())
}
