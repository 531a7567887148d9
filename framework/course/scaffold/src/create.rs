//! Writes a new repository and makes its first commit.

use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use framework_judge::Assignment;
use framework_materials::Request;
use framework_repository::{Edition, Record, write_all};

use crate::generate::generate;

/// Set by a git that runs us, as in a hook. They would send our commit to its repository.
const OUTER_REPOSITORY: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"];

/// Makes the repository that `request` asks for in `folder`, which must be empty or missing.
pub fn create(folder: &Path, request: &Request<'_>, edition: Edition) -> Result<Assignment> {
    let shown = folder.display();
    match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        Ok(true) => {}
        Ok(false) => {
            bail!("{shown} is not empty; choose another folder, or use `framework update`")
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error).context(format!("cannot make a repository in {shown}")),
    }
    let assignment = Assignment {
        folder: std::path::absolute(folder)?,
        language: request.language,
        settings: request.settings()?,
    };
    git(Path::new("."), &["--version"])?;
    let mut files = generate(&assignment, request.course, edition)?;
    files.insert(Record::PATH.to_owned(), Record::of(&files, edition).to_toml().into());
    write_all(folder, &files)?;
    commit(folder).context(format!("the files are in {shown}, but not committed"))?;
    Ok(assignment)
}

fn commit(folder: &Path) -> Result<()> {
    git(folder, &["-c", "init.defaultBranch=main", "init", "--quiet"])?;
    // The user's own list of files to ignore may well have a dialect's extension on it.
    git(folder, &["add", "--all", "--force"])?;
    let mut arguments = vec!["-c", "commit.gpgsign=false"];
    for (key, stand_in) in
        [("user.name", "user.name=framework"), ("user.email", "user.email=framework@localhost")]
    {
        if git(folder, &["config", key]).is_err() {
            arguments.extend(["-c", stand_in]);
        }
    }
    arguments.extend(["commit", "--quiet", "--no-verify", "--message", "Hand out the assignment"]);
    git(folder, &arguments)
}

fn git(folder: &Path, arguments: &[&str]) -> Result<()> {
    let mut command = Command::new("git");
    command.args(arguments).current_dir(folder).stdin(Stdio::null());
    for variable in OUTER_REPOSITORY {
        command.env_remove(variable);
    }
    match command.output() {
        Ok(output) if output.status.success() => Ok(()),
        Ok(output) => bail!("git failed: {}", String::from_utf8_lossy(&output.stderr).trim()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            bail!("an assignment is a git repository, and git is not installed")
        }
        Err(error) => Err(error).context("cannot run git"),
    }
}
