//! The Rust of a repository: a binary for each stage, and the support crates under them.
//!
//! A stage gets only its own module, so it can neither leak another stage nor be broken by one.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use framework_judge::{Assignment, stage_paths};
use framework_materials::embedded;
use framework_pipeline::Stage;
use framework_repository::{Edition, Files};
use minijinja::context;

use crate::items::RustFile;
use crate::modules::Copier;
use crate::{manifests, template};

/// Every crate in this folder is vendored.
const SUPPORT: &str = "framework/support";
const BACK_ENDS: &str = "framework/reference/solutions/";

/// The whole cargo package.
pub(crate) fn package(assignment: &Assignment, edition: Edition) -> Result<Files> {
    let dialect = dialect_folder(assignment);
    let path = format!("{dialect}src/lib.rs");
    let library = RustFile::parse(&path, embedded::required(&path)?)?;
    let mut files = stages(assignment, edition)?;

    let mut direct = manifests::dependencies(&manifests::read(&dialect)?);
    add_language(assignment, &library.public_modules(), &direct, &mut files)?;
    direct.extend(manifests::dependencies(&manifests::read(BACK_ENDS)?));
    let mut all = direct.clone();
    for name in support_crates() {
        all.extend(add_support_crate(name, &mut files)?);
        all.insert(format!("framework-{name}"));
    }

    for &stage in &assignment.settings.stages {
        files.insert(format!("src/{stage}_main.rs"), main_of(stage, &library)?.into());
    }
    let values = context! {
        stages => assignment.settings.stages,
        crates => manifests::further_crates(&assignment.settings.crates, &direct)?,
        dependencies => direct,
        workspace_package => manifests::workspace_package()?,
        workspace_dependencies => manifests::workspace_dependencies(&all)?,
    };
    for name in ["Cargo.toml", "build.rs", "rustfmt.toml"] {
        let text = template::fill(&format!("rust/{name}.in"), values.clone())?;
        files.insert(name.to_owned(), text.into());
    }
    files.insert("support/LICENSE".to_owned(), embedded::required("LICENSE")?.into());
    files.insert(
        "Cargo.lock".to_owned(),
        manifests::lock_file(&files, !assignment.settings.crates.is_empty())?,
    );
    Ok(files)
}

/// The files that students edit.
pub(crate) fn stages(assignment: &Assignment, edition: Edition) -> Result<Files> {
    let (dialect, mut files) = (dialect_folder(assignment), Files::new());
    for &stage in &assignment.settings.stages {
        let from = if stage <= Stage::Ir { &dialect } else { BACK_ENDS };
        let (copier, first) = (Copier { from, to: "", edition }, stage_paths(stage)[0]);
        match first.strip_suffix(".rs") {
            Some(module) => copier.module(module, &mut files)?,
            None => copier.tree(first, "src", &mut files)?,
        }
    }
    Ok(files)
}

fn dialect_folder(assignment: &Assignment) -> String {
    format!("dialects/{}/", assignment.settings.dialect)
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
    given: &[String],
    dependencies: &BTreeSet<String>,
    files: &mut Files,
) -> Result<()> {
    let (from, to) = (&dialect_folder(assignment), "support/language/");
    let mut library = format!("//! The given parts of {}.\n\n", assignment.language.info().title);
    for name in given {
        let copier = Copier { from, to, edition: Edition::Skeleton };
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
    template::fill("rust/support.toml.in", context! { name, dependencies })
}

fn main_of(stage: Stage, library: &RustFile<'_>) -> Result<String> {
    let module = stage_paths(stage)[0].trim_start_matches("src/").trim_end_matches(".rs");
    let (mut items, entry) = match stage {
        Stage::Lexer => ("framework_syntax::include_lexer!();".to_owned(), "&LEXER".to_owned()),
        Stage::Parser => {
            let inclusion = library.call_of("include_parser");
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
        items = format!("use language::{{{}}};\n\n{items}", library.public_modules().join(", "));
    }
    template::fill("rust/main.rs.in", context! { stage, items, entry })
}
