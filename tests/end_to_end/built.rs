//! Saves tests the cold build of a generated repository.
//!
//! For each dialect, one repository under cargo's folder for test data is built once.
//! [`warm`] gives any other a copy of its target folder, in which the libraries are hard
//! links. rustc replaces a library and never writes into it, so no test can harm another.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use framework_judge::{Assignment, files_under};

use crate::scratch::{Done, Scratch};

/// The repositories that this run has brought up to date.
static READY: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

const TARGET: &str = "target/framework";

/// Gives the generated `repository` its dependencies, built.
pub fn warm(repository: &Path) {
    let dialect = Assignment::load(repository, framework::DIALECTS).unwrap().settings.dialect;
    warm_like(&dialect, repository);
}

/// The same, from a repository of `dialect`. Another dialect's own crate is then still to build.
pub fn warm_like(dialect: &str, repository: &Path) {
    inherit(&cache_of(dialect), repository);
}

fn cache_of(dialect: &str) -> PathBuf {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("built").join(dialect);
    let mut ready = READY.lock().unwrap_or_else(PoisonError::into_inner);
    if ready.contains(&cache) {
        return cache;
    }
    let scratch = Scratch::new();
    scratch.run(&format!("new hw --dialect {dialect} --stages lexer")).exits(0);
    for file in files_under(&scratch.path("hw")).unwrap() {
        let contents = fs::read(scratch.path("hw").join(&file)).unwrap();
        if fs::read(cache.join(&file)).ok().as_ref() != Some(&contents) {
            fs::create_dir_all(cache.join(&file).parent().unwrap()).unwrap();
            fs::write(cache.join(&file), contents).unwrap();
        }
    }
    if let Some(first) = ready.first() {
        let _ = fs::remove_dir_all(cache.join(TARGET));
        inherit(first, &cache);
    }
    let build = ["build", "--locked", "--target-dir", TARGET];
    Done::from(Command::new("cargo").args(build).current_dir(&cache).output().unwrap()).exits(0);
    ready.push(cache.clone());
    cache
}

/// cargo goes by times, so a file gets the built one's time exactly if it has its contents.
fn inherit(built: &Path, repository: &Path) {
    let files = files_under(repository).unwrap();
    copy_libraries(&built.join(TARGET), &repository.join(TARGET));
    for file in files {
        let (theirs, ours) = (built.join(&file), repository.join(&file));
        let is_given = file.starts_with("support") || file == Path::new("build.rs");
        let is_same = is_given && fs::read(&theirs).ok() == fs::read(&ours).ok();
        set_time(&ours, if is_same { time_of(&theirs) } else { SystemTime::now() });
    }
}

/// Copies a target folder without its executables and incremental state.
fn copy_libraries(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let (theirs, ours) = (entry.path(), to.join(&name));
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let is_library = ["rlib", "rmeta", "so", "dylib"].contains(&extension)
            || (name.replace('-', "_").starts_with("build_script_")
                && extension.is_empty()
                && !from.parent().unwrap().ends_with(".fingerprint"));
        let is_leaf = from.ends_with("debug") || (from.ends_with("deps") && extension != "d");
        if theirs.is_dir() {
            if name != "incremental" {
                copy_libraries(&theirs, &ours);
            }
        } else if (is_library && fs::hard_link(&theirs, &ours).is_err()) || !(is_library || is_leaf)
        {
            fs::copy(&theirs, &ours).unwrap();
            set_time(&ours, time_of(&theirs));
        }
    }
}

fn time_of(file: &Path) -> SystemTime {
    fs::metadata(file).unwrap().modified().unwrap()
}

fn set_time(file: &Path, time: SystemTime) {
    File::options().append(true).open(file).unwrap().set_modified(time).unwrap();
}
