//! One run of the grader: each submission is taken in, looked up or judged, and recorded.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::{env, fs, iter, panic, thread};

use anyhow::{Result, anyhow, bail};
use framework_judge::{Exam, Report, digest};
use framework_repository::Files;
use framework_sandbox::{Guards, Sandbox};

use crate::cargo::RustToolchain;
use crate::event::Event;
use crate::files;
use crate::intake::{Submission, Taken, Trouble, Wanted};
use crate::marks::{Assessment, Results, Student, StudentResult};
use crate::store::Store;
use crate::workshop::Workshop;
use crate::{Class, Kit, Shard, report};

/// How a class is graded. Nothing here changes a mark.
pub struct GradingOptions {
    /// Where results go, and where those of an earlier run are looked for.
    pub out: PathBuf,
    /// How many submissions are worked on at once, or 0 for one on each processor.
    pub jobs: usize,
    /// Which part of the class.
    pub shard: Shard,
    /// Where built dependencies are kept, if not in the user's cache folder.
    pub cache: Option<PathBuf>,
    /// What submissions are kept from.
    pub protection: Protection,
}

/// What submissions are kept from.
pub enum Protection {
    /// Nothing: they can do whatever the grader can.
    None,
    /// All that these guards can keep them from.
    Sandbox {
        /// The means of confinement.
        guards: Guards,
        /// Folders of compilers and interpreters that are not among the system's.
        tools: Vec<PathBuf>,
    },
}

/// Grades `class`. A fault that touches one student is recorded as such in the results,
/// and one that would touch all is an error.
pub fn grade(
    kit: &Kit,
    class: &Class,
    options: &GradingOptions,
    observe: &(dyn Fn(Event<'_>) + Sync),
) -> Result<Results> {
    report::claim(&options.out)?;
    let (sandbox, warnings) = sandbox(kit, class, options)?;
    warnings.iter().for_each(|warning| observe(Event::Notice(warning)));
    let settings = &kit.assignment.settings;
    let is_rust = settings.commands.is_none();
    let toolchain = is_rust.then(|| RustToolchain::find(&kit.assignment.folder)).transpose()?;
    let exam = Exam::prepare(&kit.assignment, &settings.stages, &kit.tests, options.jobs)?;
    let scheme = kit.scheme(&exam)?;

    let open =
        || Workshop::open(kit, &sandbox, toolchain.as_ref(), options.cache.as_deref(), observe);
    let rust = toolchain.as_ref().map(|toolchain| &toolchain.version);
    let run = Run {
        kit,
        exam: &exam,
        wanted: Wanted {
            named: kit.skeletons.all().map(|skeleton| kit.named_files(skeleton)).collect(),
            likeness: &|files| kit.skeletons.likeness(files),
            allows: &|path| kit.assignment.is_graded(Path::new(path)),
            is_of_a_stage: &|path| kit.assignment.is_editable(Path::new(path)),
            originals: &kit.originals,
        },
        store: Store::within(&options.out),
        conditions: format!("{} {rust:?} {warnings:?} {:?}", scheme.fingerprint, our_build()),
        workshop: OnceLock::new(),
        open: &open,
        observe,
    };
    let share: Vec<&Submission> = options.shard.share(&class.submissions).collect();
    observe(Event::Started(share.len()));
    let jobs = NonZero::new(options.jobs).or_else(|| thread::available_parallelism().ok());
    let students = run.all(&share, jobs.map_or(1, NonZero::get))?;
    let class = class.submissions.iter().map(|it| it.student.name.clone()).collect();
    Ok(Results { version: Results::VERSION, scheme, class, warnings, students })
}

/// The sandbox, and what it cannot prevent.
fn sandbox(kit: &Kit, class: &Class, options: &GradingOptions) -> Result<(Sandbox, Vec<String>)> {
    let Protection::Sandbox { guards, tools } = &options.protection else {
        let warning = "There is no sandbox, so submissions can do whatever the grader's user can.";
        return Ok((Sandbox::unconfined(), vec![warning.to_owned()]));
    };
    if let Some(missing) = tools.iter().find(|tool| !tool.exists()) {
        bail!("there is no {} to allow", missing.display());
    }
    let mut secrets = [kit.places.clone(), class.places(), vec![options.out.clone()]].concat();
    let search_path = env::var_os("PATH").unwrap_or_default();
    let copies = env::split_paths(&search_path).map(|folder| folder.join("framework"));
    secrets.extend(copies.filter(|copy| copy.is_file()));
    let sandbox = Sandbox::confined(*guards, tools, &secrets).map_err(|error| {
        anyhow!(
            "submissions cannot be confined: {error}\n\
             In a machine or container that you can throw away, go on with --no-sandbox."
        )
    })?;
    let mut warnings: Vec<String> = guards.gaps().into_iter().map(str::to_owned).collect();
    if !guards.landlock {
        let closed = "The assignment, the submissions, the results and `framework` are now closed \
                      to other users.";
        warnings.push(closed.to_owned());
    }
    Ok((sandbox, warnings))
}

/// Tells this executable from any other build, whose reference or judge may differ.
fn our_build() -> Option<impl std::fmt::Debug> {
    let executable = fs::metadata(env::current_exe().ok()?).ok()?;
    Some((executable.len(), executable.modified().ok()))
}

struct Run<'a> {
    kit: &'a Kit,
    exam: &'a Exam,
    wanted: Wanted<'a>,
    store: Store,
    /// All but a student's files that a report depends on.
    conditions: String,
    /// Opened by the first submission that needs it, so a run with nothing new is quick.
    workshop: OnceLock<Result<Workshop<'a>>>,
    open: &'a (dyn Fn() -> Result<Workshop<'a>> + Sync),
    observe: &'a (dyn Fn(Event<'_>) + Sync),
}

impl Run<'_> {
    /// Plain threads, not the exam's pool: one of those that waits for a student's tests
    /// would start on the next student, until the whole class was being built at once.
    fn all(&self, share: &[&Submission], jobs: usize) -> Result<Vec<StudentResult>> {
        let queue = Mutex::new(share.iter());
        let next = || queue.lock().ok()?.next();
        let work = || iter::from_fn(next).map(|it| self.record(it)).collect::<Result<Vec<_>>>();
        let shares: Result<Vec<Vec<StudentResult>>> = thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs.min(share.len())).map(|_| scope.spawn(work)).collect();
            let join = |it: thread::ScopedJoinHandle<'_, _>| {
                it.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
            };
            workers.into_iter().map(join).collect()
        });
        let mut records = shares?.concat();
        records.sort_by(|left, right| left.student.name.cmp(&right.student.name));
        Ok(records)
    }

    fn record(&self, submission: &Submission) -> Result<StudentResult> {
        let student = &submission.student;
        let mut event = Event::Done(&student.name);
        let (Taken { mut files, mut notes }, trouble) = match submission.take(&self.wanted) {
            Ok(taken) => (taken, None),
            Err(trouble) => (Taken::default(), Some(trouble)),
        };
        self.kit.drop_given(&mut files);
        let handed_in: Vec<String> = files.keys().cloned().collect();
        let fault = |error| Assessment::Fault { reason: format!("{error:#}") };
        let outcome = match trouble {
            Some(Trouble::Fault(error)) => fault(error),
            Some(Trouble::Refused(reason)) => Assessment::Refused { reason },
            None if self.kit.stages_in(&files).is_empty() => {
                Assessment::Refused { reason: self.kit.what_is_wanted() }
            }
            None => {
                notes.extend(self.kit.skeletons.complete(&mut files));
                let key = digest(
                    format!("{} {}", self.conditions, files::fingerprint(&files)).as_bytes(),
                );
                let report = match self.store.find(student, &key) {
                    Some(report) => {
                        event = Event::Unchanged(&student.name);
                        Ok(report)
                    }
                    None => self.examine(student, &files, key)?,
                };
                report.map_or_else(fault, |report| Assessment::Graded { report })
            }
        };
        (self.observe)(event);
        Ok(StudentResult::new(student, handed_in, notes, outcome))
    }

    /// The outer error ends the run, and the inner one leaves this student without a mark.
    fn examine(&self, student: &Student, files: &Files, key: String) -> Result<Result<Report>> {
        let workshop = self.workshop.get_or_init(self.open);
        let report =
            workshop.as_ref().map_err(|error| anyhow!("{error:#}"))?.examine(self.exam, files);
        if let Ok(report) = &report {
            self.store.keep(student, key, report)?;
        }
        Ok(report)
    }
}
