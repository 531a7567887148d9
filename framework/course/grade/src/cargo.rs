//! Builds an assignment's dependencies once, and lends them to each submission's build.
//!
//! A cache entry has an assignment's support crates and a target folder. Entries with the
//! same lock file are a family, and share a cargo home with just its crates. Our own cargo
//! home is never shown to a submission: it may hold tokens, and the source of `framework`
//! if that was installed through it.
//!
//! A submission gets a target folder of its own, in which the large files are links into
//! the cache. The sandbox lets it read the cache and not write it, so no submission can
//! change what another is built with.

mod home;
mod toolchain;

use std::borrow::Cow;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use framework_judge::{BuildOptions, StudentCompiler, digest};
use framework_repository::{Files, write_all};
use framework_sandbox::{Job, Sandbox};
use walkdir::WalkDir;

use crate::Kit;
use crate::files;
pub(crate) use toolchain::RustToolchain;

/// Smaller files are copied, since cargo rewrites some of them.
const LINKED_FROM_BYTES: u64 = 32 << 10;
const KEPT_FOR: Duration = Duration::from_secs(60 * 24 * 60 * 60);
/// Nobody will debug a submission's build, and the processors are busy with other students.
/// This saves a fifth of rustc's time, and changes nothing that the code does.
const PROFILE: [&str; 3] = ["debug=false", "strip=true", "codegen-units=1"];
const PREFIX: &str = "dependencies-";
const READY: &str = "ready";
const SUPPORT: &str = "support";

/// A cache entry that is ready.
pub(crate) struct Dependencies {
    home: PathBuf,
    entry: PathBuf,
    toolchain: RustToolchain,
}

impl Dependencies {
    /// Finds or makes the entry for `kit` in `cache`. `announce` is called if it must be made.
    pub fn prepare(
        kit: &Kit,
        toolchain: RustToolchain,
        cache: &Path,
        announce: impl FnOnce(),
    ) -> Result<Dependencies> {
        let cannot =
            || format!("cannot use {} as a cache; choose one with --cache", cache.display());
        fs::create_dir_all(cache).with_context(cannot)?;
        let cache = cache.canonicalize().with_context(cannot)?;
        // cargo knows a crate by the path of its source, so nothing here can be moved.
        let crates = format!("{cache:?} {} {}", toolchain.version, lock_file(kit));
        let family = cache.join(format!("{PREFIX}{:.16}", digest(crates.as_bytes())));
        let build = format!("{PROFILE:?} {}", files::fingerprint(&kit.given));
        let entry = family.join(format!("{:.16}", digest(build.as_bytes())));
        let dependencies = Dependencies { home: family.join("cargo"), entry, toolchain };
        let ready = dependencies.entry.join(READY);
        if !ready.exists() {
            let mut lock =
                fd_lock::RwLock::new(File::create(cache.join("lock")).with_context(cannot)?);
            let _held = lock.write().with_context(cannot)?;
            if !ready.exists() {
                announce();
                remove_old_entries(&cache);
                let relative = entries_in(&family).max().map(|(_, entry)| entry);
                let built = dependencies.build(kit, relative.as_deref());
                built.context("cannot build the assignment's dependencies")?;
                fs::write(&ready, "").with_context(cannot)?;
            }
        }
        // A cache that is read-only does not age.
        let _ = fs::write(&ready, "Entries that are long unused are removed.\n");
        Ok(dependencies)
    }

    /// Builds the repository with empty files for the student's. Its stages fail, and so
    /// leave nothing behind, but all that they need is built. Starting from the build of a
    /// `relative` leaves only the support crates, whose files are newer, to be built again.
    fn build(&self, kit: &Kit, relative: Option<&Path>) -> Result<()> {
        if self.entry.exists() {
            fs::remove_dir_all(&self.entry)?;
        }
        match relative {
            Some(other) => {
                mirror(&other.join("target"), &self.entry.join("target"), &|_, _| false)?
            }
            None => home::make(&self.home, &lock_file(kit))?,
        }
        write_all(&self.entry.join("given"), &kit.given)?;

        let folder = files::private_folder()?;
        self.lay_out(folder.path())?;
        let blanks: Files = kit
            .named_files(&kit.skeletons.own)
            .into_iter()
            .map(|path| (path, Vec::new()))
            .collect();
        write_all(folder.path(), &blanks)?;
        let options = BuildOptions {
            folder: folder.path(),
            target: self.entry.join("target"),
            sandbox: &Sandbox::unconfined(),
            adjust: &|job| self.with_toolchain(job),
        };
        let mut assignment = kit.assignment.clone();
        assignment.settings.limits = Default::default();
        StudentCompiler::build(&assignment, &assignment.settings.stages, &options).map(drop)
    }

    /// Puts into `repository` all that students are given, as old as cargo last saw it.
    fn lay_out(&self, repository: &Path) -> io::Result<()> {
        let given = self.entry.join("given");
        mirror(&given, repository, &|path, _| path == given.join(SUPPORT))
    }

    /// Makes `repository` and `target` ready for a build of the student's `files`.
    pub fn lend(&self, files: &Files, repository: &Path, target: &Path) -> Result<()> {
        let built = self.entry.join("target");
        let is_large =
            |_: &Path, file: &fs::Metadata| file.is_file() && file.len() >= LINKED_FROM_BYTES;
        self.lay_out(repository)
            .and_then(|()| mirror(&built, target, &is_large))
            .with_context(|| format!("cannot copy from {}", self.entry.display()))?;
        write_all(repository, files)?;
        // A cache on another machine's disk may be ahead of our clock, and cargo goes by times.
        let ready = self.entry.join(READY).metadata()?.modified()?;
        for name in files.keys().filter(|_| ready >= SystemTime::now()) {
            let file = File::options().append(true).open(repository.join(name))?;
            file.set_modified(ready + Duration::from_secs(1))?;
        }
        Ok(())
    }

    /// Completes cargo's job for a submission.
    pub fn adjust(&self, job: Job) -> Job {
        let job = self.with_toolchain(job).arguments(["--offline", "--locked"]);
        job.read(&self.home).execute(&self.entry).execute(&self.toolchain.sysroot)
    }

    fn with_toolchain(&self, job: Job) -> Job {
        let job = self.toolchain.select(job).variable("CARGO_HOME", &self.home);
        let setting = |it| format!("--config=profile.dev.package.compiler.{it}");
        job.arguments(PROFILE.map(setting)).variable("CARGO_INCREMENTAL", "0")
    }

    pub fn entry(&self) -> &Path {
        &self.entry
    }
}

/// Copies a folder with the times of its files, but links what `is_linked` chooses.
fn mirror(
    from: &Path,
    to: &Path,
    is_linked: &dyn Fn(&Path, &fs::Metadata) -> bool,
) -> io::Result<()> {
    let mut walk = WalkDir::new(from).into_iter();
    while let Some(entry) = walk.next() {
        let entry = entry?;
        let (original, metadata) = (entry.path(), entry.metadata()?);
        let copy = to.join(original.strip_prefix(from).map_err(io::Error::other)?);
        if cfg!(unix) && is_linked(original, &metadata) {
            #[cfg(unix)]
            std::os::unix::fs::symlink(original, copy)?;
            if metadata.is_dir() {
                walk.skip_current_dir();
            }
        } else if metadata.is_dir() {
            fs::create_dir_all(copy)?;
        } else {
            fs::copy(original, &copy)?;
            File::options().append(true).open(copy)?.set_modified(metadata.modified()?)?;
        }
    }
    Ok(())
}

fn lock_file(kit: &Kit) -> Cow<'_, str> {
    kit.given.get("Cargo.lock").map(|bytes| String::from_utf8_lossy(bytes)).unwrap_or_default()
}

fn folders_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// The entries of a family that are ready, each with the time of its last use.
fn entries_in(family: &Path) -> impl Iterator<Item = (SystemTime, PathBuf)> {
    let last_use = |entry: &Path| entry.join(READY).metadata().ok()?.modified().ok();
    folders_in(family).filter_map(move |entry| Some((last_use(&entry)?, entry)))
}

fn remove_old_entries(cache: &Path) {
    let is_ours =
        |it: &PathBuf| it.file_name().is_some_and(|it| it.to_string_lossy().starts_with(PREFIX));
    for family in folders_in(cache).filter(is_ours) {
        let is_old = |(used, _): &(SystemTime, _)| used.elapsed().is_ok_and(|age| age > KEPT_FOR);
        let (old, young): (Vec<_>, Vec<_>) = entries_in(&family).partition(is_old);
        for (_, entry) in old {
            // What cannot be removed costs only space.
            let _ = fs::remove_dir_all(if young.is_empty() { &family } else { &entry });
        }
    }
}
