//! The Rust of a repository: a binary for each stage, and the support crates under them.
//!
//! A stage gets only its own module, so it can neither leak another stage nor be broken by one.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use framework_judge::{Assignment, stage_paths};
use framework_pipeline::Stage;

use crate::cut::Edition;
use crate::modules::{Copier, declared_module};
use crate::repository::Files;
use crate::{manifests, materials, template};

const SUPPORT_CRATES: [&str; 7] = ["syntax", "grammar", "runtime", "ir", "ssm", "x86", "pipeline"];
const BACK_ENDS: &str = "framework/reference/solutions/";

pub(crate) fn add(assignment: &Assignment, edition: Edition, files: &mut Files) -> Result<()> {
    let dialect = format!("dialects/{}/", assignment.settings.dialect);
    let library = materials::required(&format!("{dialect}src/lib.rs"))?;
    let given: Vec<&str> = library
        .lines()
        .filter(|line| line.starts_with("pub mod"))
        .filter_map(declared_module)
        .collect();

    let mut direct = manifests::dependencies(&manifests::read(&dialect)?);
    add_language(assignment, &dialect, &given, &direct, files)?;
    direct.extend(manifests::dependencies(&manifests::read(BACK_ENDS)?));
    let mut all = direct.clone();
    for name in SUPPORT_CRATES {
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
        files.add(path, main_of(stage, library, &given)?);
    }
    let manifest = [
        ("binaries", &*binaries),
        ("dependencies", &manifests::inherited(&direct)),
        ("workspace_package", &manifests::workspace_package()?),
        ("workspace_dependencies", &manifests::workspace_dependencies(&all)?),
    ];
    files.add("Cargo.toml", template::fill("rust/Cargo.toml.in", &manifest)?);
    files.add("build.rs", template::fill("rust/build.rs.in", &[])?);
    files.add("rustfmt.toml", template::fill("rust/rustfmt.toml.in", &[])?);
    files.add("support/LICENSE", materials::required("LICENSE")?);
    files.add("Cargo.lock", manifests::lock_file(files)?);
    Ok(())
}

/// Vendors one of the framework's crates, and gives its dependencies.
fn add_support_crate(name: &str, files: &mut Files) -> Result<BTreeSet<String>> {
    let (from, to) = (format!("framework/support/{name}/"), format!("support/{name}/"));
    Copier { from: &from, to: &to, edition: Edition::Skeleton }.tree("src/lib.rs", "src", files)?;
    let dependencies = manifests::dependencies(&manifests::read(&from)?);
    files.add(to + "Cargo.toml", support_manifest(&format!("framework-{name}"), &dependencies)?);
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
    let is_used = |name: &&String| files.mentions(to, &name.replace('-', "_"));
    let used = dependencies.iter().filter(is_used).cloned().collect();
    files.add(format!("{to}src/lib.rs"), library);
    files.add(format!("{to}Cargo.toml"), support_manifest("language", &used)?);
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
