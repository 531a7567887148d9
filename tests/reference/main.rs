//! Holds the reference compiler to what each program in `tests/programs` says of itself.

mod coverage;
mod damage;
mod engines;
mod front_end;
mod generated;

use std::fs;
use std::path::{Path, PathBuf};

use framework_judge::{Annotations, Group, GroupsFile, Suite};
use framework_pipeline::{Language, with_deep_stack};
use framework_syntax::Source;
use libtest_mimic::{Arguments, Failed, Trial};

#[derive(Clone)]
struct Case {
    language: &'static dyn Language,
    group: Group,
    is_hidden: bool,
    source: Source,
    annotations: Annotations,
}

/// Something that must hold of all of a dialect's programs together.
type Property = fn(&[Case]) -> Result<(), String>;

fn main() {
    let mut trials = Vec::new();
    for &language in framework::DIALECTS {
        let cases = cases_in(language.info().name, language);
        for case in cases.iter().cloned() {
            trials.push(trial(case.source.name().to_owned(), move || check(&case)));
        }
        for (name, property) in coverage::PROPERTIES.into_iter().chain(damage::PROPERTIES) {
            let cases = cases.clone();
            trials
                .push(trial(format!("{}/{name}", language.info().name), move || property(&cases)));
        }
        for (name, property) in generated::PROPERTIES {
            let name = format!("{}/generated/{name}", language.info().name);
            trials.extend(language.generator().map(|_| trial(name, move || property(language))));
        }
    }
    for case in cases_in("ir", framework::DIALECTS[0]) {
        trials.push(trial(case.source.name().to_owned(), move || engines::check(&case)));
    }
    if let Err(reason) = &*engines::TOOLCHAIN {
        framework_skip::skip(format!("x86 code cannot be run: {reason}"));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trial(name: String, test: impl FnOnce() -> Result<(), String> + Send + 'static) -> Trial {
    Trial::test(name, || with_deep_stack(test)?.map_err(Failed::from))
}

fn check(case: &Case) -> Result<(), String> {
    front_end::check(case)?;
    let runs = matches!(case.group.suite, Suite::Run | Suite::Reference)
        && case.annotations.errors.is_empty();
    if runs { engines::check(case) } else { Ok(()) }
}

fn cases_in(folder: &str, language: &'static dyn Language) -> Vec<Case> {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/programs");
    let root = programs.join(folder);
    let GroupsFile { groups, .. } =
        GroupsFile::parse(&fs::read_to_string(root.join("groups.toml")).unwrap()).unwrap();
    for folder in entries(&root).into_iter().filter(|path| path.is_dir()) {
        assert!(
            groups.iter().any(|group| folder.ends_with(&group.name)),
            "{folder:?} is not in groups.toml"
        );
    }
    let mut cases = Vec::new();
    for group in groups {
        for (folder, is_hidden) in
            [(root.join(&group.name), false), (root.join(&group.name).join("hidden"), true)]
        {
            for path in entries(&folder).into_iter().filter(|path| path.is_file()) {
                let name = path.strip_prefix(&programs).unwrap().display().to_string();
                let source = Source::decode(name, &fs::read(&path).unwrap()).unwrap();
                let mut annotations = Annotations::read(&source).unwrap();
                if let (Suite::Ir, Some(fault)) = (group.suite, &mut annotations.fault) {
                    // An instruction that names no origin is from no line.
                    fault.line = 0;
                }
                cases.push(Case { language, group: group.clone(), is_hidden, source, annotations });
            }
        }
    }
    cases
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, expected: T, actual: T) -> Result<(), String> {
    if expected == actual {
        Ok(())
    } else {
        Err(format!("{what}:\nexpected {expected:?}\n     got {actual:?}"))
    }
}
