//! The command that compiles the run-time library, for the build script and the toolchain alike.

use std::path::Path;
use std::process::Command;

/// Makes `compiler` turn the library in the directory `sources` into `object`.
pub fn library(mut compiler: Command, sources: &Path, object: &Path) -> Command {
    // Link-time optimisation would hide the static functions from entry.s.
    compiler.args(["-std=gnu11", "-O2", "-fno-lto", "-pipe", "-c", "-I"]).arg(sources);
    compiler.arg(sources.join("library.c")).arg("-o").arg(object);
    compiler
}
