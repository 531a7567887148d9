//! What a class is marked against: settings, tests, and a clean copy of the repository.
//!
//! The instructor's repository may hold a solution, so nothing is copied from it wholesale.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use framework_judge::{Assignment, Exam, Settings, Test, Visibility, digest, files_under};
use framework_pipeline::Stage;
use framework_repository::{
    Edition, Files, Originals, Record, Skeleton, StageFiles, digests, given_files,
    paths_in_commands,
};

use crate::files;
use crate::marks::{Scheme, Worth};
use crate::skeletons::Skeletons;

/// An assignment as it is graded. It holds no solution.
pub struct Kit {
    pub(crate) assignment: Assignment,
    pub(crate) tests: Vec<Test>,
    /// What a build needs and students do not edit.
    pub(crate) given: Files,
    pub(crate) originals: Originals,
    /// What students edit, as it was handed out.
    pub(crate) skeletons: Skeletons,
    /// Where it all came from, which no submission may read.
    pub(crate) places: Vec<PathBuf>,
}

impl Kit {
    /// Reads the repository of `assignment`. `places` are where the `tests` came from, if
    /// not from there. `skeletons` are this release's and then earlier ones, or none in
    /// the binary for students.
    pub fn load(
        assignment: Assignment,
        mut tests: Vec<Test>,
        mut places: Vec<PathBuf>,
        skeletons: Vec<Skeleton>,
    ) -> Result<Kit> {
        let folder = &assignment.folder;
        let cannot_read = |path: &str| format!("cannot read {}", folder.join(path).display());
        let read = |path: &str| fs::read(folder.join(path)).with_context(|| cannot_read(path));
        let record =
            Record::parse(Some(&read(Record::PATH)?)).context(cannot_read(Record::PATH))?;
        let given = given_files(&assignment, &record.files)?;
        let present = record.files.keys().filter_map(|path| Some((path.clone(), read(path).ok()?)));
        let present = digests(&present.chain(given.clone()).collect());
        let originals = Originals::new(&assignment, &[&record.files, &present]);
        let skeletons = Skeletons::load(folder, &record, StageFiles::all(&assignment), skeletons)?;

        tests.retain(|test| test.visibility != Visibility::Own);
        tests.sort_by_cached_key(|test| (test.visibility, test.full_name()));
        places.push(folder.clone());
        Ok(Kit { assignment, tests, given, originals, skeletons, places })
    }

    /// The tests in `folder`, which has a folder of programs for each group, as hidden tests.
    pub fn hidden_tests_in(assignment: &Assignment, folder: &Path) -> Result<Vec<Test>> {
        ensure!(folder.is_dir(), "there is no folder {}", folder.display());
        let read = |path: &PathBuf| {
            let (group, whole) =
                (path.parent().unwrap_or(path).to_string_lossy(), folder.join(path));
            let is_known = assignment.settings.groups.iter().any(|known| known.name == group);
            ensure!(is_known, "{} is not in the folder of a group", whole.display());
            let bytes = fs::read(&whole).context(format!("cannot read {}", whole.display()))?;
            let name = format!("tests/{group}/hidden/{}", file_name(&path.to_string_lossy()));
            Test::new(&group, Visibility::Hidden, &name, &bytes)
        };
        files_under(folder)?.iter().filter(|path| assignment.is_program(path)).map(read).collect()
    }

    /// The files that students are expected to hand in, if they were given `skeleton`.
    pub(crate) fn named_files(&self, skeleton: &Files) -> Vec<String> {
        let settings = &self.assignment.settings;
        let first = settings.stages.iter().map(|&stage| self.assignment.editable_paths(stage)[0]);
        let named = first.map(String::from).chain(paths_in_commands(settings));
        let named = named.filter(|it| it.contains('.') && self.assignment.is_editable(it.as_ref()));
        named.chain(skeleton.keys().cloned()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(crate) fn what_is_wanted(&self) -> String {
        let stages = self.assignment.settings.stages.iter();
        let mut paths: Vec<&str> =
            stages.map(|&it| self.assignment.editable_paths(it)[0]).collect();
        paths.dedup();
        format!("there is nothing to grade: expected {}", paths.join(", "))
    }

    /// Drops a stage's `main` from a student's `files` if its code is the given one's.
    pub(crate) fn drop_given(&self, files: &mut Files) {
        fn code(text: &[u8]) -> impl Iterator<Item = &[u8]> {
            text.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"//"))
        }
        files
            .retain(|path, theirs| self.given.get(path).is_none_or(|it| code(it).ne(code(theirs))));
    }

    /// The stages for which `files` has something.
    pub(crate) fn stages_in(&self, files: &Files) -> Vec<Stage> {
        let stages = self.assignment.settings.stages.iter().copied();
        let has = |stage: StageFiles| files.keys().any(|path| stage.holds(path));
        stages.filter(|&stage| has(StageFiles::of(&self.assignment, stage))).collect()
    }

    /// What `exam` is worth. Fails if it has a test that nobody could pass.
    pub(crate) fn scheme(&self, exam: &Exam) -> Result<Scheme> {
        let settings = &self.assignment.settings;
        let mut groups: Vec<Worth> = Vec::new();
        for question in exam.questions() {
            let (stage, test) = (question.stage, &question.test);
            if let Err(reason) = &question.case {
                bail!("{} cannot test the {stage} stage: {reason}", test.source.name());
            }
            let group = settings.groups.iter().find(|group| group.name == test.group);
            let points = group.and_then(|group| group.points.get(&stage)).copied().unwrap_or(0);
            groups.push(Worth { stage, group: test.group.clone(), max_score: points.into() });
        }
        groups.dedup();
        ensure!(!groups.is_empty(), "{} has no tests", self.assignment.folder.display());
        let is_hidden = |test: &&Test| test.visibility == Visibility::Hidden;
        let contents = files::fingerprint(&self.to_files(|_| true));
        Ok(Scheme {
            title: settings.title.clone(),
            fingerprint: digest(format!("{} {contents}", env!("CARGO_PKG_VERSION")).as_bytes()),
            max_score: groups.iter().map(|worth| worth.max_score).sum(),
            hidden_tests: exam.questions().iter().map(|it| &it.test).filter(is_hidden).count(),
            groups,
        })
    }

    /// The kit as the folders `assignment` and `hidden`, from which it can be loaded again.
    pub(crate) fn to_files(&self, includes: impl Fn(&Test) -> bool) -> Files {
        let mut repository: Files =
            self.given.clone().into_iter().chain(self.skeletons.own.clone()).collect();
        let record = Record::of(&repository, Edition::Skeleton);
        repository.insert(Record::PATH.to_owned(), record.to_toml().into());
        repository.insert(Settings::FILE.to_owned(), self.assignment.settings.to_toml().into());

        let mut all = Files::from([("hidden/.keep".to_owned(), Vec::new())]);
        all.extend(
            repository.into_iter().map(|(path, bytes)| (format!("assignment/{path}"), bytes)),
        );
        for test @ Test { group, source, .. } in self.tests.iter().filter(|test| includes(test)) {
            let folder =
                if test.visibility == Visibility::Hidden { "hidden" } else { "assignment/tests" };
            let path = format!("{folder}/{group}/{}", file_name(source.name()));
            all.insert(path, source.bytes_of(source.text()));
        }
        all
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
