//! Lists the files to embed. Whole folders are scanned, so a new dialect or a new support
//! crate is in no list.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use walkdir::{DirEntry, WalkDir};

/// The files and folders to embed, from the project's root.
const EMBEDDED: [&str; 10] = [
    "Cargo.toml",
    "Cargo.lock",
    "LICENSE",
    "assignments",
    "book",
    "dialects",
    "framework/course/materials/skeletons",
    "framework/reference/solutions",
    "framework/support",
    "tests/programs",
];

fn main() -> Result<(), Box<dyn Error>> {
    let manifest = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = manifest.ancestors().nth(3).ok_or("the crate is not in its workspace")?;
    let mut paths = Vec::new();
    for start in EMBEDDED {
        println!("cargo::rerun-if-changed=../../../{start}");
        let walk = WalkDir::new(root.join(start)).follow_links(true).into_iter();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_litter(entry)) {
            let entry = entry?;
            if entry.file_type().is_file() {
                let words = entry.path().strip_prefix(root)?.iter();
                paths.push(words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join("/"));
            }
        }
    }
    paths.sort();
    let mut list = "&[\n".to_owned();
    for path in paths {
        let file = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/../../../\", {path:?})");
        writeln!(list, "({path:?}, include_bytes!({file})),")?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("files.rs"), list + "]")?)
}

/// Whether a tool left it behind. mdBook writes its pages to `book/book`.
fn is_litter(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    name.starts_with('.') || name.ends_with('~') || name == "target" || name == "book"
}
