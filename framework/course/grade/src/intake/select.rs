//! Picks from a submission the files that students may edit or add.
//!
//! The project is the shallowest folder that has one of the assignment's files at its
//! proper path. Failing that, the files are looked for by name, since many students
//! upload only what they changed. Whatever is guessed is noted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use framework_repository::{Files, Originals, listed, with_plain_line_ends};

use super::entries::Entries;
use super::paths::join;
use super::trouble::Trouble;

const MOST_FILES: usize = 2000;
const MOST_BYTES: usize = 64 << 20;

/// The paths that students may hand in, from the repository's root.
pub(crate) struct Wanted<'a> {
    /// For each skeleton that students may have, the files that were handed out to be edited.
    pub named: Vec<Vec<String>>,
    /// How much some files are like any of those skeletons.
    pub likeness: &'a (dyn Fn(&Files) -> u64 + Sync),
    /// Whether a student may hand in the file at a path.
    pub allows: &'a (dyn Fn(&str) -> bool + Sync),
    /// Whether a path is among the files of one of the stages.
    pub is_of_a_stage: &'a (dyn Fn(&str) -> bool + Sync),
    /// The files that are not the student's to change.
    pub originals: &'a Originals,
}

#[derive(Debug, Default)]
pub(crate) struct Taken {
    /// By path from the repository's root.
    pub files: Files,
    pub notes: Vec<String>,
}

pub(super) fn has_project(entries: &Entries, wanted: &Wanted<'_>) -> bool {
    !projects(entries, wanted).is_empty()
}

/// The shallowest folders that look like the repository, each empty or ending in a slash.
fn projects<'a>(entries: &'a Entries, wanted: &Wanted<'_>) -> Vec<&'a str> {
    let roots = entries.files.keys().flat_map(|path| {
        let starts = [0].into_iter().chain(path.match_indices('/').map(|(slash, _)| slash + 1));
        starts.map(|start| path.split_at(start))
    });
    let roots: Vec<(&str, &str)> = roots.filter(|(root, _)| !is_vendored(root)).collect();
    let having = |suits: &dyn Fn(&str) -> bool| -> BTreeSet<&str> {
        roots.iter().filter(|(_, rest)| suits(rest)).map(|&(root, _)| root).collect()
    };
    let mut found = having(&|path| wanted.named.iter().flatten().any(|named| named == path));
    if found.is_empty() {
        // A student may have replaced every file that was handed out.
        found = having(&|path| path.contains('/') && (wanted.is_of_a_stage)(path));
    }
    let least = found.iter().map(|root| depth(root)).min();
    found.into_iter().filter(|root| Some(depth(root)) == least).collect()
}

fn is_vendored(path: &str) -> bool {
    path.split('/').any(|word| word == "support")
}

fn depth(path: &str) -> usize {
    path.matches('/').count()
}

/// The folder of a path, empty or ending in a slash, and its last word.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// Where a loose file belongs depends on the skeleton, so each is tried. The first that fits
/// best counts.
pub(super) fn take(entries: &Entries, wanted: &Wanted<'_>) -> Result<Taken, Trouble> {
    let readings = wanted.named.iter().map(|named| take_as(entries, wanted, named));
    let readings = readings.collect::<Result<Vec<Taken>, Trouble>>()?;
    let best = readings.into_iter().min_by_key(|taken| Reverse((wanted.likeness)(&taken.files)));
    Ok(best.unwrap_or_default())
}

fn take_as(entries: &Entries, wanted: &Wanted<'_>, named: &[String]) -> Result<Taken, Trouble> {
    let mut taken = Taken::default();
    let projects = projects(entries, wanted);
    // From the path in the repository to the path in the submission.
    let mut sources: BTreeMap<String, &str> = BTreeMap::new();
    if let [root, others @ ..] = &projects[..] {
        let paths = entries.files.keys();
        sources.extend(paths.filter_map(|it| Some((it.strip_prefix(root)?.to_owned(), &it[..]))));
        let is_changed = |(path, source): &(&String, &&str)| {
            let contents = || Some(entries.files[**source].read(source).ok()??.into_owned());
            wanted.originals.is_changed(path, contents)
        };
        let changed: Vec<String> =
            sources.iter().filter(is_changed).map(|it| it.0.clone()).collect();
        if !changed.is_empty() {
            let changed = listed(&changed);
            taken
                .notes
                .push(format!("Only `src/` is graded, so changes were ignored in {changed}."));
        }
        sources.retain(|path, _| (wanted.allows)(path));
        if !others.is_empty() {
            let others = others.join("`, `");
            taken.notes.push(format!("There are several copies: `{root}` counts, `{others}` not."));
        }
    }
    add_strays(entries, wanted, named, projects.first().copied(), &mut sources, &mut taken.notes);

    let mut total = 0;
    for (path, source) in sources {
        let Some(bytes) = entries.files[source].read(source)? else {
            taken.notes.push(format!("`{source}` is a link, and was left out."));
            continue;
        };
        total += bytes.len();
        if total > MOST_BYTES || taken.files.len() == MOST_FILES {
            let most = MOST_BYTES >> 20;
            let reason = format!("there are more than {MOST_FILES} source files or {most} MiB");
            return Err(Trouble::Refused(reason));
        }
        taken.files.insert(path, with_plain_line_ends(&bytes));
    }
    refuse_clashes(&taken, named)?;
    Ok(taken)
}

/// Finds by name the files that are not at their paths: beside the project, or anywhere
/// if there is none. Other files in their folder come along.
fn add_strays<'a>(
    entries: &'a Entries,
    wanted: &Wanted<'_>,
    all_named: &[String],
    project: Option<&str>,
    sources: &mut BTreeMap<String, &'a str>,
    notes: &mut Vec<String>,
) {
    let mut companions = Vec::new();
    for named in all_named {
        let (home, name) = split(named);
        let is_namesake = |other: &&String| split(other).1.eq_ignore_ascii_case(name);
        let is_ambiguous = all_named.iter().filter(is_namesake).count() > 1;
        let is_match = |path: &&String| {
            let (folder, file) = split(path);
            let is_near = project.is_none_or(|root| {
                root.starts_with(folder) || folder.strip_prefix(root) == Some(home)
            });
            let is_in_namesake_folder = || {
                let [theirs, ours] = [folder, home].map(|it| split(it.trim_end_matches('/')).1);
                theirs == ours
            };
            without_copy_number(file).eq_ignore_ascii_case(name)
                && is_near
                && !is_vendored(folder)
                && (!is_ambiguous || is_in_namesake_folder())
        };
        let stray = entries.files.keys().filter(is_match).min_by_key(|path| depth(path));
        let Some(stray) = stray.filter(|_| !sources.contains_key(named)) else { continue };
        notes.push(format!("`{stray}` was taken as `{named}`."));
        sources.retain(|_, source| source != stray);
        sources.insert(named.clone(), stray);
        companions.extend(project.is_none().then_some((split(stray).0, home)));
    }
    for (folder, home) in companions {
        for path in entries.files.keys() {
            let Some(rest) = path.strip_prefix(folder) else { continue };
            let target = join(home.trim_end_matches('/'), &without_copy_number(rest));
            let is_module = rest.ends_with(".rs") && !rest.contains('/');
            let belongs =
                (wanted.is_of_a_stage)(&target) || (is_module && (wanted.allows)(&target));
            if belongs && !sources.values().any(|source| source == path) {
                sources.entry(target).or_insert(path);
            }
        }
    }
}

/// Canvas calls a second upload `parser-1.y`, and browsers call a second copy `parser (1).y`.
fn without_copy_number(name: &str) -> String {
    let Some((stem, extension)) = name.rsplit_once('.') else { return name.to_owned() };
    let numbered =
        stem.strip_suffix(')').map_or_else(|| stem.rsplit_once('-'), |it| it.rsplit_once('('));
    match numbered {
        Some((stem, number)) if number.parse::<u16>().is_ok() => {
            format!("{}.{extension}", stem.trim_end())
        }
        _ => name.to_owned(),
    }
}

/// An archive can use one name for both a file and a folder, which no disk can.
fn refuse_clashes(taken: &Taken, named: &[String]) -> Result<(), Trouble> {
    let files: BTreeSet<&str> = taken.files.keys().chain(named).map(|it| &it[..]).collect();
    let mut folders =
        files.iter().flat_map(|path| path.match_indices('/').map(|(slash, _)| &path[..slash]));
    match folders.find(|folder| files.contains(folder)) {
        Some(both) => Err(Trouble::Refused(format!("`{both}` is both a file and a folder"))),
        None => Ok(()),
    }
}
