//! Packs a kit and a `framework` executable for a platform that grades by itself.
//!
//! Every export has the same files, and the entry point that its platform calls. That runs
//! `grade.sh`, which runs `framework grade`, so marks are the same everywhere.

use std::fs;
use std::hint::black_box;
use std::io::{Cursor, Write};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use framework_judge::Visibility;
use framework_repository::{Files, is_executable, write_all};
use zip::write::SimpleFileOptions;

use crate::Kit;
use crate::files;

/// A service that runs a grader on each submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    /// Takes a zip.
    Gradescope,
    /// Takes a makefile and a tar.
    Autolab,
    /// Takes a folder, which it publishes.
    Classroom50,
}

impl FromStr for Platform {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Platform, &'static str> {
        match name {
            "gradescope" => Ok(Platform::Gradescope),
            "autolab" => Ok(Platform::Autolab),
            "classroom50" => Ok(Platform::Classroom50),
            _ => Err("choose gradescope, autolab or classroom50"),
        }
    }
}

/// Which build of `framework` an executable is.
///
/// Each carries its own [`mark`](BinaryKind::mark) as text, so that one can be told from the
/// other without being run, even if it is for another machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryKind {
    /// It embeds solutions and hidden tests.
    Instructor,
    /// It embeds neither.
    Student,
}

impl BinaryKind {
    /// The text to keep in the executable. Evaluate it in a constant, so that only one is kept.
    pub const fn mark(self) -> &'static str {
        match self {
            BinaryKind::Instructor => "<framework edition: instructor>",
            BinaryKind::Student => "<framework edition: student>",
        }
    }

    fn of(executable: &[u8]) -> Option<BinaryKind> {
        let text = String::from_utf8_lossy(executable);
        // Put together here, or every executable would have both.
        let has = |name: &str| text.contains(&format!("<framework edition: {}>", black_box(name)));
        let editions = [("instructor", BinaryKind::Instructor), ("student", BinaryKind::Student)];
        editions.into_iter().find(|(name, _)| has(name)).map(|(_, edition)| edition)
    }
}

/// Writes the export to `out`, which must not exist: a zip for Gradescope, otherwise a folder.
/// `options` are added to its `framework grade`.
pub fn export(
    platform: Platform,
    kit: &Kit,
    executable: &Path,
    options: &[String],
    out: &Path,
) -> Result<()> {
    ensure!(!out.exists(), "{} exists; remove it or choose another name", out.display());
    let shown = executable.display();
    let executable = fs::read(executable).with_context(|| format!("cannot read {shown}"))?;
    ensure!(
        executable.starts_with(b"\x7fELF"),
        "{shown} is not a Linux executable; name a `framework` built for Linux with --binary"
    );
    let is_public = platform == Platform::Classroom50;
    match BinaryKind::of(&executable) {
        None => bail!("{shown} is not `framework`"),
        Some(BinaryKind::Instructor) if is_public => bail!(
            "this export is public, and {shown} holds solutions and hidden tests\n\
             Build `framework` with --no-default-features, and name that with --binary."
        ),
        Some(_) => {}
    }

    let mut contents = kit.to_files(|test| !is_public || test.visibility == Visibility::Visible);
    // An earlier skeleton may give what is now a hole. A public export grades whole checkouts.
    let others = kit.skeletons.others_as_files().filter(|_| !is_public);
    contents.extend(others.map(|(path, file)| (format!("assignment/{path}"), file)));
    let options: String = options.iter().map(|option| format!("{option}\n")).collect();
    contents.insert("options".to_owned(), options.into());
    contents.insert("framework".to_owned(), executable);
    macro_rules! script {
        ($name:literal) => {
            ($name.to_owned(), include_bytes!(concat!("../exports/", $name)).to_vec())
        };
    }
    contents.extend([script!("grade.sh")]);
    match platform {
        Platform::Gradescope => {
            contents.extend([script!("setup.sh"), script!("run_autograder")]);
            files::write_atomically(out, zip(&contents)?)
        }
        Platform::Autolab => {
            contents.extend([script!("setup.sh")]);
            let archive = ("autograde.tar".to_owned(), tar(&contents)?);
            write_folder(out, &Files::from([script!("autograde-Makefile"), archive]))
        }
        Platform::Classroom50 => {
            contents.extend([script!("autograder.py")]);
            write_folder(out, &contents)
        }
    }
}

/// The folder appears whole or not at all.
fn write_folder(out: &Path, contents: &Files) -> Result<()> {
    let out = std::path::absolute(out)?;
    let parent = out.parent().unwrap_or(&out);
    let cannot = || format!("cannot write {}", out.display());
    fs::create_dir_all(parent).with_context(cannot)?;
    let draft = tempfile::tempdir_in(parent).with_context(cannot)?;
    write_all(&draft.path().join("export"), contents)?;
    fs::rename(draft.path().join("export"), &out).with_context(cannot)
}

fn mode(contents: &[u8]) -> u32 {
    if is_executable(contents) { 0o755 } else { 0o644 }
}

fn zip(contents: &Files) -> Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in contents {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file(path, options.unix_permissions(mode(bytes)))?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

fn tar(contents: &Files) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for (path, bytes) in contents {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        header.set_mode(mode(bytes));
        header.set_uid(0);
        header.set_gid(0);
        archive.append_data(&mut header, path, &bytes[..])?;
    }
    Ok(archive.into_inner()?)
}
