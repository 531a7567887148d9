//! Compiles the run-time library ahead of time, where the building machine can.
//!
//! That takes ten times as long as linking a program. If it fails, the object
//! file is left empty, and a `Toolchain` compiles the library when first needed.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

#[path = "src/compile.rs"]
mod compile;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let object = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("library.o");
    // A `framework` that is linked to glibc only runs where this object can be linked, too.
    let is_native = |variable| env::var(variable).is_ok_and(|it| it == "x86_64-unknown-linux-gnu");
    let compiled = is_native("HOST")
        && is_native("TARGET")
        && compile::library(Command::new("cc"), Path::new("library"), &object)
            .output()
            .is_ok_and(|output| output.status.success());
    if compiled { Ok(()) } else { std::fs::write(object, "") }
}
