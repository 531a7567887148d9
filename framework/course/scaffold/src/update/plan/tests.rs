//! Three releases of a small repository, and updates that stop after any step.

use std::fs;

use framework_judge::files_under;
use framework_repository::{Edition, write_all};
use tempfile::TempDir;

use super::*;

const STAGES: [StageFiles; 2] =
    [StageFiles(&["src/opt.rs", "src/opt"]), StageFiles(&["src/x86.rs", "src/x86"])];

const FIRST: &str = "given=1 src/opt/mod.rs=1 src/opt/a.rs=1 src/opt/same.rs=0 src/x86/mod.rs=1";
const SECOND: &str = "given=2 src/opt.rs=2 src/opt/b.rs=2 src/opt/same.rs=0 src/x86/mod.rs=2";
const THIRD: &str = "given=3 src/opt.rs=3 src/opt/a.rs=3 src/opt/same.rs=0 src/x86.rs=3";

/// Each word is `PATH=CONTENTS`.
fn files(words: &str) -> Files {
    let pairs = words.split_whitespace().map(|word| word.split_once('=').unwrap());
    pairs.map(|(path, contents)| (path.to_owned(), contents.into())).collect()
}

struct Repository(TempDir);

impl Repository {
    /// The first release, after the student's `edits`. Empty contents remove a file.
    fn new(edits: &str) -> Repository {
        let mut all = files(FIRST);
        all.insert(Record::PATH.to_owned(), Record::of(&all, Edition::Skeleton).to_toml().into());
        all.extend(files(edits));
        all.retain(|_, contents| !contents.is_empty());
        let repository = Repository(tempfile::tempdir().unwrap());
        write_all(repository.0.path(), &all).unwrap();
        repository
    }

    /// Takes at most `steps` steps towards `release`. Gives the messages if that was all of them.
    fn interrupt(&self, release: &str, steps: usize) -> Option<Vec<String>> {
        let folder = Folder(self.0.path());
        let plan = Plan::new(&folder, folder.record().unwrap(), &files(release), &STAGES).unwrap();
        plan.steps.iter().take(steps).for_each(|step| folder.take(step).unwrap());
        (plan.steps.len() <= steps).then(|| plan.changes.iter().map(Change::to_string).collect())
    }

    fn update(&self, release: &str) -> Vec<String> {
        self.interrupt(release, usize::MAX).unwrap()
    }

    fn files(&self) -> Files {
        let read = |file: &Path| fs::read(self.0.path().join(file)).unwrap();
        let found = files_under(self.0.path()).unwrap();
        found.iter().map(|file| (file.to_string_lossy().replace('\\', "/"), read(file))).collect()
    }

    fn record(&self) -> String {
        Folder(self.0.path()).record().unwrap().to_toml()
    }
}

/// An edit, an addition, and the removal of a file that stays and of one that is dropped anyway.
const EDITS: [&str; 4] =
    ["src/opt/same.rs=mine", "src/opt/mine.rs=mine", "src/opt/same.rs=", "src/opt/a.rs="];

#[test]
fn an_untouched_stage_is_replaced_whole() {
    let repository = Repository::new("src/opt/.a.rs.swp=litter");
    assert!(repository.update(SECOND).contains(&"removed   src/opt/mod.rs".to_owned()));
    assert_eq!(repository.files(), files(SECOND));
    assert_eq!(repository.record(), Record::of(&files(SECOND), Edition::Skeleton).to_toml());
}

#[test]
fn a_touched_stage_is_kept_whole_by_every_later_update() {
    for edit in EDITS {
        let repository = Repository::new(edit);
        let mut expected = STAGES[0].select(&repository.files());
        let work = expected.clone();
        expected.extend(files("given=2 src/x86/mod.rs=2"));
        expected.extend(files("src/opt.rs.new=2 src/opt.new/b.rs=2 src/opt.new/same.rs=0"));
        let kept = "kept      src/opt/, which was edited; \
                    the new version is src/opt.rs.new and src/opt.new/";
        assert_eq!(
            repository.update(SECOND),
            ["replaced  given", kept, "replaced  src/x86/mod.rs"]
        );
        assert_eq!(repository.update(SECOND), [""; 0]);
        assert_eq!(repository.files(), expected, "{edit}");

        repository.update(THIRD);
        let found = repository.files();
        assert_eq!(STAGES[0].select(&found), work);
        assert_eq!([&found["src/opt.rs.new"], &found["src/opt.rs.new2"]], [b"2", b"3"]);
    }
}

#[test]
fn a_stage_whose_edits_are_undone_is_replaced_after_all() {
    let repository = Repository::new("src/opt/a.rs=mine");
    repository.update(SECOND);
    write_all(repository.0.path(), &files("src/opt/a.rs=1")).unwrap();
    repository.update(SECOND);
    assert_eq!(STAGES[0].select(&repository.files()), STAGES[0].select(&files(SECOND)));
}

#[test]
fn an_update_may_stop_after_any_step() {
    for edit in ["", "src/opt/a.rs=mine given=mine"] {
        let whole = Repository::new(edit);
        whole.update(SECOND);
        for steps in 0.. {
            let repository = Repository::new(edit);
            if repository.interrupt(SECOND, steps).is_some() {
                break;
            }
            repository.update(SECOND);
            assert_eq!((repository.files(), repository.record()), (whole.files(), whole.record()));
        }
    }
}

#[test]
fn a_later_release_finishes_a_stage_that_is_half_replaced() {
    for steps in 0.. {
        let repository = Repository::new("");
        if repository.interrupt(SECOND, steps).is_some() {
            break;
        }
        repository.interrupt(THIRD, steps);
        repository.update(THIRD);
        for stage in STAGES {
            assert_eq!(stage.select(&repository.files()), stage.select(&files(THIRD)), "{steps}");
        }
    }
}
