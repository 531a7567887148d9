//! The skeletons on which submissions may have been written, and completing a submission.
//!
//! An update keeps a stage that a student has started on, so one class can have the skeletons
//! of several releases. A stage is completed from the one that its files are most like.
//!
//! The instructor's repository may hold a solution, made by `new --solution` or by hand. So a
//! stage's files are read from it only if its record shows that they are still the skeleton's.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, iter};

use anyhow::{Context, Result};
use framework_judge::files_under;
use framework_repository::{Edition, Files, Record, Skeleton, StageFiles, digests};

/// Where an export keeps the other skeletons, in folders numbered from 1.
const OTHERS: &str = ".framework/skeletons";

pub(crate) struct Skeletons {
    stages: Vec<StageFiles>,
    /// The one that belongs to the instructor's repository. Empty if that is not known.
    pub(crate) own: Files,
    others: Vec<Files>,
}

impl Skeletons {
    /// Those of the repository in `folder`. `known` are this release's and then earlier ones.
    pub(crate) fn load(
        folder: &Path,
        record: &Record,
        stages: Vec<StageFiles>,
        known: Vec<Skeleton>,
    ) -> Result<Skeletons> {
        let is_work = |path: &String| !path.contains("/.");
        let mut own = Files::new();
        for stage in &stages {
            let mut recorded = stage.select(&record.files);
            let is_origin =
                |it: &&Skeleton| stage.select(&it.recorded_as(record.edition)) == recorded;
            let origin = known.iter().find(is_origin).or(known.first());
            recorded.retain(|path, _| is_work(path));
            let read = |path: &String| Some((path.clone(), fs::read(folder.join(path)).ok()?));
            let present: Files = recorded.keys().filter_map(read).collect();
            if record.edition == Edition::Skeleton && digests(&present) == recorded {
                own.extend(present);
            } else if let Some(origin) = origin {
                own.extend(stage.select(&origin.files));
            }
        }
        own.retain(|path, _| is_work(path));

        // This release's skeleton is the repository's own or was put aside in it. If it is
        // neither, no student has it, and it may need support code that the repository lacks.
        let known = known.into_iter().skip(usize::from(record.offered.is_empty()));
        let mut skeletons = Skeletons { stages, own, others: Vec::new() };
        for mut other in known.map(|skeleton| skeleton.files).chain(exported_in(folder)?) {
            other.retain(|path, _| is_work(path));
            if !skeletons.all().any(|listed| *listed == other) {
                skeletons.others.push(other);
            }
        }
        Ok(skeletons)
    }

    /// The repository's own comes first.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Files> {
        iter::once(&self.own).chain(&self.others)
    }

    /// The other skeletons, as files from which a repository's are loaded again.
    pub(crate) fn others_as_files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        (1..).zip(&self.others).flat_map(|(number, files)| {
            files.iter().map(move |(path, it)| (format!("{OTHERS}/{number}/{path}"), it.clone()))
        })
    }

    /// How much `files` are like the skeletons that they are most like.
    pub(crate) fn likeness(&self, files: &Files) -> u64 {
        let of_stage = |stage: &StageFiles| {
            let work = stage.select(files);
            likeness(&work, self.origin_of(&work))
        };
        self.stages.iter().map(of_stage).sum()
    }

    /// The first of the skeletons that the `work` on one stage is most like.
    fn origin_of(&self, work: &Files) -> &Files {
        let closest = self.all().min_by_key(|it| std::cmp::Reverse(likeness(work, it)));
        closest.unwrap_or(&self.own)
    }

    /// Adds the skeleton's files to each stage of which a student handed in only some,
    /// and gives notes on what is not the student's own work.
    pub(crate) fn complete(&self, files: &mut Files) -> Vec<String> {
        if self.all().any(|skeleton| skeleton == files) {
            return vec!["The files are as they were handed out.".to_owned()];
        }
        let mut added = BTreeSet::new();
        for stage in &self.stages {
            let work = stage.select(files);
            let modules: BTreeSet<&str> = work.keys().map(|path| module_of(path)).collect();
            for (path, contents) in stage.select(self.origin_of(&work)) {
                if !work.is_empty() && !modules.contains(module_of(&path)) {
                    added.insert(path.clone());
                    files.insert(path, contents);
                }
            }
        }
        let added = Vec::from_iter(added).join(", ");
        let note = format!("Not handed in, so taken from the skeleton: {added}.");
        if added.is_empty() { Vec::new() } else { vec![note] }
    }
}

fn exported_in(folder: &Path) -> Result<Vec<Files>> {
    let folders = (1..).map(|number| folder.join(format!("{OTHERS}/{number}")));
    let read = |folder: &Path, file: &Path| {
        let whole = folder.join(file);
        let contents = fs::read(&whole).context(format!("cannot read {}", whole.display()))?;
        Ok((file.to_string_lossy().replace('\\', "/"), contents))
    };
    let skeleton = |it: &Path| files_under(it)?.iter().map(|file| read(it, file)).collect();
    folders.take_while(|folder| folder.is_dir()).map(|folder| skeleton(&folder)).collect()
}

/// The same for `name.rs` and `name/mod.rs`, of which Rust refuses to have both.
fn module_of(path: &str) -> &str {
    path.strip_suffix("/mod.rs").or(path.strip_suffix(".rs")).unwrap_or(path)
}

/// For each path that both have, the share of their lines that is common, in millionths.
fn likeness(work: &Files, skeleton: &Files) -> u64 {
    fn lines(text: &[u8]) -> BTreeSet<&[u8]> {
        text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).collect()
    }
    let of_file = |(path, text): (&String, &Vec<u8>)| {
        let (theirs, ours) = (lines(text), lines(skeleton.get(path)?));
        let common = theirs.intersection(&ours).count() as u64;
        Some(2_000_000 * common / (theirs.len() + ours.len()) as u64)
    };
    work.iter().filter_map(of_file).sum()
}

#[cfg(test)]
mod tests {
    use framework_repository::write_all;

    use super::*;

    const OLD: &str =
        "opt/mod.rs=old opt/pass.rs=old,todo opt/graph.rs=old x86.rs=old x86/a.rs=old";
    const NEW: &str = "opt.rs=new opt/pass.rs=new,todo opt/tree.rs=new x86.rs=new x86/a.rs=new";

    /// Each word is `PATH=LINE,LINE`.
    fn files(words: &str) -> Files {
        let pairs = words.split_whitespace().map(|word| word.split_once('=').unwrap());
        pairs.map(|(path, lines)| (path.to_owned(), lines.replace(',', "\n").into())).collect()
    }

    fn solved(skeleton: &str) -> Files {
        files(&skeleton.replace("todo", "secret"))
    }

    /// Those of a repository that was given the `recorded` files and now has the `present` ones.
    fn load(edition: Edition, recorded: &Files, present: &Files, known: &[&str]) -> Skeletons {
        let folder = tempfile::tempdir().unwrap();
        write_all(folder.path(), present).unwrap();
        let stages = vec![StageFiles(&["opt.rs", "opt"]), StageFiles(&["x86.rs", "x86"])];
        let known =
            known.iter().map(|it| Skeleton { files: files(it), solution: digests(&solved(it)) });
        Skeletons::load(folder.path(), &Record::of(recorded, edition), stages, known.collect())
            .unwrap()
    }

    #[track_caller]
    fn assert_adds(skeletons: &Skeletons, handed_in: &str, added: &str) {
        let mut completed = files(handed_in);
        skeletons.complete(&mut completed);
        assert_eq!(completed, files(&format!("{handed_in} {added}")));
    }

    #[test]
    fn old_work_is_completed_from_the_old_skeleton_whatever_the_repository() {
        for release in [OLD, NEW] {
            let (skeleton, solution) = (files(release), solved(release));
            for (edition, recorded, present) in [
                (Edition::Skeleton, &skeleton, &skeleton),
                (Edition::Skeleton, &skeleton, &solution),
                (Edition::Solution, &solution, &solution),
            ] {
                let skeletons = load(edition, recorded, present, &[NEW, OLD]);
                assert_eq!(skeletons.own, skeleton);
                assert_adds(&skeletons, "opt/pass.rs=old,mine", "opt/mod.rs=old opt/graph.rs=old");
            }
        }
    }

    #[test]
    fn each_stage_has_its_own_origin_in_an_export_too() {
        let mut exported = files(NEW);
        let skeletons = load(Edition::Skeleton, &exported, &exported, &[NEW, OLD]);
        exported.extend(skeletons.others_as_files());
        for skeletons in [skeletons, load(Edition::Skeleton, &files(NEW), &exported, &[])] {
            let added = "opt.rs=new opt/tree.rs=new x86.rs=old";
            assert_adds(&skeletons, "opt/pass.rs=new,mine x86/a.rs=old,mine", added);
        }
    }

    #[test]
    fn a_module_never_gets_a_second_file() {
        for (skeleton, root) in [(OLD, "opt.rs"), (NEW, "opt/mod.rs")] {
            let skeletons = load(Edition::Skeleton, &files(skeleton), &files(skeleton), &[]);
            let mut work = files(&format!("{root}=mine"));
            skeletons.complete(&mut work);
            assert_eq!(work.keys().filter(|path| module_of(path) == "opt").count(), 1);
        }
    }
}
