//! A whole repository in memory, and the record of what was handed out in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use framework_judge::{Assignment, Course, Settings, Test, Visibility, digest};
use serde::{Deserialize, Serialize};

use crate::cut::Edition;
use crate::{handout, programs, rust, template};

/// The workflow's way of getting `framework`, if the course has none.
const USUAL_INSTALL: &str = r#"test -n "$FRAMEWORK_URL" || { echo "Set the variable FRAMEWORK_URL to the address of the course's framework binary."; exit 1; }
mkdir -p "$HOME/.local/bin"
curl --fail --silent --show-error --location --output "$HOME/.local/bin/framework" "$FRAMEWORK_URL"
chmod +x "$HOME/.local/bin/framework"
echo "$HOME/.local/bin" >> "$GITHUB_PATH""#;

/// Contents by path from the repository's root, with `/` between folders.
#[derive(Default)]
pub(crate) struct Files(pub(crate) BTreeMap<String, Vec<u8>>);

impl Files {
    pub(crate) fn add(&mut self, path: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), contents.into());
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    /// Whether a file whose path starts with `folder` holds `word`.
    pub(crate) fn mentions(&self, folder: &str, word: &str) -> bool {
        let mut inside = self.0.iter().filter(|(path, _)| path.starts_with(folder));
        inside.any(|(_, contents)| String::from_utf8_lossy(contents).contains(word))
    }

    pub(crate) fn write_into(&self, folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<()> {
        for (path, contents) in self.0.iter().filter(|(path, _)| is_wanted(path)) {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, contents))
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(())
    }
}

/// What was handed out, so that `update` can tell which files have been edited since.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) version: u32,
    pub(crate) edition: Edition,
    /// The SHA-256 of each file.
    pub(crate) files: BTreeMap<String, String>,
}

impl Record {
    pub(crate) const PATH: &str = ".framework/files.toml";

    pub(crate) fn of(files: &Files, edition: Edition) -> Record {
        let files = files.0.iter().map(|(path, contents)| (path.clone(), digest(contents)));
        Record { version: Settings::VERSION, edition, files: files.collect() }
    }

    pub(crate) fn to_toml(&self) -> Result<String> {
        Ok(format!(
            "# What was handed out. `framework update` needs it.\n{}",
            toml::to_string(self)?
        ))
    }
}

/// Every file of the repository but its record.
pub(crate) fn generate(
    assignment: &Assignment,
    course: Option<&Course>,
    edition: Edition,
) -> Result<Files> {
    let (settings, mut files) = (&assignment.settings, Files::default());
    add_sources(assignment, edition, &mut files)?;
    let mut tests: Vec<Test> = Vec::new();
    for program in programs::gather(assignment, course)? {
        if program.test.visibility == Visibility::Visible {
            files.add(program.test.source.name(), program.bytes);
        }
        tests.push(program.test);
    }
    handout::add(assignment, &tests, &mut files)?;
    let install = settings.install.as_deref().unwrap_or(USUAL_INSTALL);
    let install = install.trim().lines().collect::<Vec<_>>().join("\n          ");
    files.add(
        ".github/workflows/test.yml",
        template::fill("workflow.yml", &[("install", &install)])?,
    );
    files.add(".gitignore", template::fill("gitignore", &[])?);
    files.add(".gitattributes", template::fill("gitattributes", &[])?);
    files.add(Settings::FILE, settings.to_toml());
    Ok(files)
}

/// The source files of `assignment` as `new` makes them without `--solution`, by path.
pub fn skeleton(assignment: &Assignment) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut files = Files::default();
    add_sources(assignment, Edition::Skeleton, &mut files)?;
    Ok(files.0)
}

fn add_sources(assignment: &Assignment, edition: Edition, files: &mut Files) -> Result<()> {
    match (&assignment.settings.commands, edition) {
        (None, _) => rust::add(assignment, edition, files)?,
        (Some(_), Edition::Solution) => bail!("the reference solutions are in Rust only"),
        (Some(commands), Edition::Skeleton) => {
            for script in ["build.sh", "run.sh"] {
                let path = format!("src/{script}");
                if commands.build.contains(&path) || commands.run.contains(&path) {
                    files.add(path, template::fill(&format!("other/{script}"), &[])?);
                }
            }
            files.add("src/.gitkeep", "");
        }
    }
    Ok(())
}
