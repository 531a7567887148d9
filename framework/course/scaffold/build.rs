//! Lists the files to embed. Whole folders are scanned, so a new dialect is in no list.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const FOLDERS: [&str; 7] =
    ["Cargo.toml", "Cargo.lock", "LICENSE", "assignments", "book", "dialects", "tests/programs"];

/// The crates that repositories vendor, and the one that skeletons are cut from.
const CRATES: [&str; 8] = [
    "support/syntax",
    "support/grammar",
    "support/runtime",
    "support/ir",
    "support/ssm",
    "support/x86",
    "support/pipeline",
    "reference/solutions",
];

fn main() -> Result<(), Box<dyn Error>> {
    let manifest = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = manifest.ancestors().nth(3).ok_or("the crate is not in its workspace")?;
    let of_crate = |name| ["Cargo.toml", "src"].map(|part| format!("framework/{name}/{part}"));
    let mut paths = Vec::new();
    for start in FOLDERS.map(String::from).into_iter().chain(CRATES.into_iter().flat_map(of_crate))
    {
        println!("cargo::rerun-if-changed=../../../{start}");
        collect(root, start, &mut paths)?;
    }
    paths.sort();
    let mut list = "&[\n".to_owned();
    for path in paths {
        let file = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/../../../\", {path:?})");
        writeln!(list, "({path:?}, include_bytes!({file})),")?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("files.rs"), list + "]")?)
}

fn collect(root: &Path, path: String, paths: &mut Vec<String>) -> io::Result<()> {
    if !root.join(&path).is_dir() {
        paths.push(path);
        return Ok(());
    }
    for entry in fs::read_dir(root.join(&path))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let is_litter = name.starts_with('.') || name.ends_with('~');
        // mdBook writes its pages to book/book.
        if !is_litter && name != "target" && name != "book" {
            collect(root, format!("{path}/{name}"), paths)?;
        }
    }
    Ok(())
}
