//! Builds and judges one submission after another, each in a folder of its own.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use framework_judge::{BuildOptions, Exam, Judge, Report, StudentCompiler, Verdict};
use framework_pipeline::Stage;
use framework_repository::{Files, write_all};
use framework_sandbox::{Job, Sandbox};
use tempfile::TempDir;

use crate::cargo::{Dependencies, RustToolchain};
use crate::event::Event;
use crate::files;
use crate::kit::Kit;

/// Threads may share one.
pub(crate) struct Workshop<'a> {
    kit: &'a Kit,
    sandbox: &'a Sandbox,
    /// Absent if students use another language.
    dependencies: Option<Dependencies>,
    folder: TempDir,
}

impl<'a> Workshop<'a> {
    /// Fails if this machine cannot grade the assignment, before any student can be blamed.
    pub fn open(
        kit: &'a Kit,
        sandbox: &'a Sandbox,
        toolchain: Option<&RustToolchain>,
        cache: Option<&Path>,
        observe: &dyn Fn(Event<'_>),
    ) -> Result<Workshop<'a>> {
        let folder = files::passable_folder()?;
        let judge = Judge::new(sandbox.clone());
        for &stage in &kit.assignment.settings.stages {
            if let Some(obstacle) = judge.obstacle(stage) {
                bail!("the {stage} stage cannot be graded here: {obstacle}");
            }
        }
        let prepare = |toolchain: &RustToolchain| {
            let toolchain = match sandbox.can_reach(&toolchain.sysroot) {
                true => toolchain.clone(),
                false => toolchain.copied_to(&folder.path().join("toolchain"))?,
            };
            let is_usable =
                |cache: &PathBuf| fs::create_dir_all(cache).is_ok() && sandbox.can_reach(cache);
            let cache = cache.map(Path::to_owned).or_else(usual_cache).filter(is_usable);
            let cache = cache.unwrap_or_else(|| {
                observe(Event::Notice(
                    "Submissions cannot use the cache folder, so dependencies are built for this \
                     run alone. Name a folder that any user may read with --cache.",
                ));
                folder.path().join("cache")
            });
            Dependencies::prepare(kit, toolchain, &cache, || observe(Event::BuildingDependencies))
        };
        let dependencies = toolchain.map(prepare).transpose()?;
        let workshop = Workshop { kit, sandbox, dependencies, folder };
        workshop.try_skeleton()?;
        Ok(workshop)
    }

    /// The skeleton is known to build, so if it does not, the fault is this machine's.
    fn try_skeleton(&self) -> Result<()> {
        let Some(dependencies) = &self.dependencies else { return self.try_tools() };
        let stages = self.kit.stages_in(&self.kit.skeletons.own);
        let built =
            self.with_compiler(&self.kit.skeletons.own, &stages, |compiler, _| {
                match stages.iter().find_map(|&stage| compiler.build_error(stage)) {
                    Some(error) => bail!("{error}"),
                    None => Ok(()),
                }
            });
        built.with_context(|| {
            let entry = dependencies.entry().display();
            format!(
                "the skeleton does not build in the sandbox, so nothing would. Name a tool that \
                 is missing with --allow, or remove {entry} if it is damaged"
            )
        })
    }

    /// A command that is missing or out of reach would fail every student alike.
    fn try_tools(&self) -> Result<()> {
        let commands = self.kit.assignment.settings.commands.iter();
        let programs = commands.flat_map(|it| it.build.first().into_iter().chain(it.run.first()));
        for program in programs.filter(|it| !it.contains('/') || Path::new(it).is_absolute()) {
            let finished = self.sandbox.run(&Job::new(program).argument("--version").folder("/"));
            // The shell's statuses for what it cannot run, as from a version manager's script.
            if !finished.is_ok_and(|it| !matches!(it.status.code(), Some(126 | 127))) {
                bail!(
                    "cannot run `{program}` in the sandbox; install it, or name its folder with --allow"
                );
            }
        }
        Ok(())
    }

    /// The report on a student's `files`. An error is never the student's fault.
    pub fn examine(&self, exam: &Exam, files: &Files) -> Result<Report> {
        let stages = &self.kit.assignment.settings.stages;
        let mut report = self.with_compiler(files, stages, |compiler, sandbox| {
            exam.run(&Judge::new(sandbox), compiler)
        })?;
        for test in &mut report.tests {
            match &test.verdict {
                Verdict::Skipped { reason } => bail!("{} cannot be judged: {reason}", test.name),
                Verdict::Passed => test.printed.clear(),
                Verdict::Failed(_) => test.printed = test.printed.chars().take(2000).collect(),
            }
        }
        let handed_in = self.kit.stages_in(files);
        for marks in report.stages.iter_mut().filter(|marks| !handed_in.contains(&marks.stage)) {
            let wanted = self.kit.assignment.editable_paths(marks.stage)[0];
            marks.build_error =
                marks.build_error.take().map(|_| format!("{wanted} was not handed in"));
        }
        Ok(report)
    }

    fn with_compiler<T>(
        &self,
        files: &Files,
        stages: &[Stage],
        work: impl FnOnce(&StudentCompiler, Sandbox) -> Result<T>,
    ) -> Result<T> {
        let folder = TempDir::new_in(self.folder.path()).context("cannot make a folder")?;
        let sandbox = self.sandbox.for_author(folder.path())?;
        let (repository, target) = (folder.path().join("repository"), folder.path().join("target"));
        match &self.dependencies {
            Some(dependencies) => dependencies.lend(files, &repository, &target)?,
            None => write_all(&repository, self.kit.given.iter().chain(files))?,
        }
        let adjust = |job: Job| match &self.dependencies {
            Some(dependencies) => dependencies.adjust(job.building()),
            None => job.building(),
        };
        let options =
            BuildOptions { folder: &repository, target, sandbox: &sandbox, adjust: &adjust };
        let compiler = StudentCompiler::build(&self.kit.assignment, stages, &options)?;
        let result = work(&compiler, sandbox)?;
        // A compiler that could not write its output looks like one that crashed.
        fs::write(folder.path().join("room"), vec![1; 1 << 20]).context("the disk is full")?;
        Ok(result)
    }
}

fn usual_cache() -> Option<PathBuf> {
    let folder_in = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let caches = folder_in("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    folder_in("FRAMEWORK_CACHE").or(caches.map(|caches| caches.join("framework")))
}
