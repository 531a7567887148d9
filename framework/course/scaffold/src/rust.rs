//! The Rust of a repository: a binary for each stage, and the support crates under them.
//!
//! A stage gets only its own module, so it can neither leak another stage nor be broken by one.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use framework_judge::{Assignment, stage_paths};
use framework_materials::embedded;
use framework_pipeline::Stage;
use framework_repository::{Edition, Files};

use crate::modules::{Copier, declared_module};
use crate::{manifests, template};

/// Every crate in this folder is vendored.
const SUPPORT: &str = "framework/support";
const BACK_ENDS: &str = "framework/reference/solutions/";

pub(crate) fn add(assignment: &Assignment, edition: Edition, files: &mut Files) -> Result<()> {
    let dialect = format!("dialects/{}/", assignment.settings.dialect);
    let library = embedded::required(&format!("{dialect}src/lib.rs"))?;
    let given: Vec<&str> = library
        .lines()
        .filter(|line| line.starts_with("pub mod"))
        .filter_map(declared_module)
        .collect();

    let mut direct = manifests::dependencies(&manifests::read(&dialect)?);
    add_language(assignment, &dialect, &given, &direct, files)?;
    direct.extend(manifests::dependencies(&manifests::read(BACK_ENDS)?));
    let mut all = direct.clone();
    for name in support_crates() {
        all.extend(add_support_crate(name, files)?);
        all.insert(format!("framework-{name}"));
    }

    let mut binaries = String::new();
    for &stage in &assignment.settings.stages {
        let from = if stage <= Stage::Ir { &dialect } else { BACK_ENDS };
        let (copier, first) = (Copier { from, to: "", edition }, stage_paths(stage)[0]);
        match first.strip_suffix(".rs") {
            Some(module) => copier.module(module, files)?,
            None => drop(copier.file(first, files)?),
        }
        let path = format!("src/{stage}_main.rs");
        binaries += &format!("[[bin]]\nname = \"{stage}\"\npath = \"{path}\"\n\n");
        files.insert(path, main_of(stage, library, &given)?.into());
    }
    let manifest = [
        ("binaries", &*binaries),
        ("dependencies", &manifests::inherited(&direct)),
        ("workspace_package", &manifests::workspace_package()?),
        ("workspace_dependencies", &manifests::workspace_dependencies(&all)?),
    ];
    files.insert("Cargo.toml".to_owned(), template::fill("rust/Cargo.toml.in", &manifest)?.into());
    files.insert("build.rs".to_owned(), template::fill("rust/build.rs.in", &[])?.into());
    files.insert("rustfmt.toml".to_owned(), template::fill("rust/rustfmt.toml.in", &[])?.into());
    files.insert("support/LICENSE".to_owned(), embedded::required("LICENSE")?.into());
    files.insert("Cargo.lock".to_owned(), manifests::lock_file(files)?);
    Ok(())
}

fn support_crates() -> impl Iterator<Item = &'static str> {
    let folders = embedded::under(SUPPORT).filter_map(|(path, _)| path.strip_suffix("/Cargo.toml"));
    folders.filter(|folder| !folder.contains('/'))
}

/// Vendors one of the framework's crates, and gives its dependencies.
fn add_support_crate(name: &str, files: &mut Files) -> Result<BTreeSet<String>> {
    let (from, to) = (format!("{SUPPORT}/{name}/"), format!("support/{name}/"));
    Copier { from: &from, to: &to, edition: Edition::Skeleton }.tree("src/lib.rs", "src", files)?;
    let dependencies = manifests::dependencies(&manifests::read(&from)?);
    files.insert(
        to + "Cargo.toml",
        support_manifest(&format!("framework-{name}"), &dependencies)?.into(),
    );
    Ok(dependencies)
}

/// The dialect's given modules, as a crate of their own, so that an edit does not rebuild them.
fn add_language(
    assignment: &Assignment,
    dialect: &str,
    given: &[&str],
    dependencies: &BTreeSet<String>,
    files: &mut Files,
) -> Result<()> {
    let to = "support/language/";
    let mut library = format!("//! The given parts of {}.\n\n", assignment.language.info().title);
    for name in given {
        let copier = Copier { from: dialect, to, edition: Edition::Skeleton };
        copier.module(&format!("src/{name}"), files)?;
        library += &format!("pub mod {name};\n");
    }
    let sources = files.iter().filter(|(path, _)| path.starts_with(to));
    let sources: String = sources.map(|(_, text)| String::from_utf8_lossy(text)).collect();
    let is_used = |name: &&String| sources.contains(&name.replace('-', "_"));
    let used = dependencies.iter().filter(is_used).cloned().collect();
    files.insert(format!("{to}src/lib.rs"), library.into());
    files.insert(format!("{to}Cargo.toml"), support_manifest("language", &used)?.into());
    Ok(())
}

fn support_manifest(name: &str, dependencies: &BTreeSet<String>) -> Result<String> {
    let values = [("name", name), ("dependencies", &manifests::inherited(dependencies))];
    template::fill("rust/support.toml.in", &values)
}

fn main_of(stage: Stage, library: &str, given: &[&str]) -> Result<String> {
    let module = stage_paths(stage)[0].trim_start_matches("src/").trim_end_matches(".rs");
    let (mut items, entry) = match stage {
        Stage::Lexer => ("framework_syntax::include_lexer!();".to_owned(), "&LEXER".to_owned()),
        Stage::Parser => {
            let inclusion = library.lines().find(|line| line.contains("include_parser!"));
            (inclusion.context("the dialect includes no parser")?.to_owned(), "&PARSER".to_owned())
        }
        Stage::Checker | Stage::Interpreter | Stage::Ir => {
            (format!("mod {module};"), format!("{module}::{module}"))
        }
        Stage::Opt => (format!("mod {module};"), format!("{module}::optimise")),
        Stage::Ssm | Stage::X86 => (format!("mod {module};"), format!("{module}::generate")),
        Stage::Regalloc => (format!("mod {module};"), format!("{module}::allocate")),
    };
    if (Stage::Parser..=Stage::Ir).contains(&stage) {
        items = format!("use language::{{{}}};\n\n{items}", given.join(", "));
    }
    let values = [("stage", stage.name()), ("items", &items), ("entry", &entry)];
    template::fill("rust/main.rs.in", &values)
}
