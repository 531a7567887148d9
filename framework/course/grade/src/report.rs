//! Writes the results of a class as files, and puts those of shards together.

mod class_page;
mod feedback;
mod pages;
mod platforms;
mod tables;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use framework_judge::files_under;
use serde::Deserialize;

use crate::Shard;
use crate::files::{file_stem, write_atomically};
use crate::marks::Results;
use pages::Pages;

const RESULTS: &str = "results.json";
const SHARD_PREFIX: &str = "shard-";

/// Refuses a folder in which a report would replace someone's own file.
pub(crate) fn claim(out: &Path) -> Result<()> {
    let marker = out.join(".framework-grade");
    if !marker.exists() {
        let ours = ["grades.csv", "canvas.csv", "moodle.csv", "class.html", "feedback", RESULTS];
        if let Some(name) = ours.iter().find(|name| out.join(name).exists()) {
            bail!("{} has a {name} that `grade` did not write; choose another", out.display());
        }
        write_atomically(&marker, "`framework grade` writes its results here.\n")?;
    }
    Ok(())
}

impl Results {
    /// Writes the tables, the pages and `results.json` into `out`. A shard also writes the
    /// file from which it is merged, under a name of its own.
    pub fn write(&self, out: &Path, shard: Option<Shard>) -> Result<()> {
        claim(out)?;
        let json = serde_json::to_string_pretty(self)? + "\n";
        if let Some(shard) = shard {
            let name = format!("{SHARD_PREFIX}{}.json", shard.to_string().replace('/', "-of-"));
            write_atomically(&out.join(name), &json)?;
        }
        let pages = Pages::new()?;
        for record in &self.students {
            let page =
                pages.render("feedback.html", feedback::Feedback::of(&self.scheme, record))?;
            let name = format!("feedback/{}.html", file_stem(&record.student.name));
            write_atomically(&out.join(name), page)?;
        }
        let class_page = pages.render("class.html", class_page::Overview::of(self))?;
        write_atomically(&out.join("class.html"), class_page)?;
        write_atomically(&out.join(RESULTS), json)?;
        write_atomically(&out.join("canvas.csv"), tables::canvas(self)?)?;
        write_atomically(&out.join("moodle.csv"), tables::moodle(self)?)?;
        write_atomically(&out.join("grades.csv"), tables::grades(self)?)
    }

    /// The results of the whole class, from the output folders of its shards.
    pub fn merge(folders: &[PathBuf]) -> Result<Results> {
        let mut shards = Vec::new();
        for folder in folders {
            let is_shard = |path: &PathBuf| {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                name.starts_with(SHARD_PREFIX) && name.contains("-of-") && name.ends_with(".json")
            };
            let files: Vec<PathBuf> = files_under(folder)?.into_iter().filter(is_shard).collect();
            ensure!(!files.is_empty(), "{} has no results of `grade --shard`", folder.display());
            for path in files.iter().map(|file| folder.join(file)) {
                let read = read(&path).with_context(|| format!("cannot read {}", path.display()));
                shards.push((read?, path));
            }
        }
        let (first, first_path) = shards.first().context("there is nothing to merge")?;
        let mut merged = Results { warnings: Vec::new(), students: Vec::new(), ..first.clone() };
        let mut records = BTreeMap::new();
        for (shard, path) in &shards {
            let both = format!("{} and {}", first_path.display(), path.display());
            ensure!(shard.scheme == merged.scheme, "{both} are of different assignments or tests");
            ensure!(shard.class == merged.class, "{both} are of different classes");
            for record in &shard.students {
                let (name, earlier) = (&record.student.name, records.get(&record.student.name));
                if let Some(&(_, other)) = earlier.filter(|(it, _)| *it != record) {
                    let (path, other) = (path.display(), Path::display(other));
                    bail!("{other} and {path} disagree about {name}; remove the older");
                }
                records.insert(name, (record, path.as_path()));
            }
            merged.warnings.extend(shard.warnings.iter().cloned());
        }
        let mut missing = merged.class.iter().filter(|name| !records.contains_key(name));
        if let Some(name) = missing.next() {
            bail!("a shard is missing: nothing has {name} and {} more", missing.count());
        }
        merged.warnings.sort();
        merged.warnings.dedup();
        merged.students = records.into_values().map(|(record, _)| record.clone()).collect();
        Ok(merged)
    }
}

fn read(path: &Path) -> Result<Results> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = fs::read(path)?;
    let Versioned { version } = serde_json::from_slice(&bytes)?;
    ensure!(version == Results::VERSION, "it is of version {version}, which this release lacks");
    Ok(serde_json::from_slice(&bytes)?)
}
