//! Finds the system's C compiler, and has it assemble programs and link them with the library.

use std::env::{self, consts};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{fs, io};

use tempfile::TempDir;

use crate::{compile, complaints};

/// The library as the build script compiled it, or nothing.
const PRECOMPILED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.o"));

macro_rules! embed {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../library/", $name)))),*] };
}

const SOURCES: [(&str, &str); 8] = embed!(
    "library.c",
    "console.c",
    "digits.c",
    "ending.c",
    "entry.s",
    "memory.c",
    "start.c",
    "watch.s"
);

const DEFAULT_COMPILER: &str = "cc";
const OBJECT: &str = "library.o";

/// Why this machine cannot make x86-64 executables.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unavailable {
    /// It has another processor or operating system.
    #[error("x86 code needs Linux on x86-64, and this is {} on {}", consts::OS, consts::ARCH)]
    OtherPlatform,
    /// The C compiler does not run.
    #[error(
        "x86 code is linked by `{compiler}`, which cannot be run ({reason}): install gcc or clang, or set CC"
    )]
    NoCompiler {
        /// The command that was tried.
        compiler: String,
        /// What went wrong.
        reason: String,
    },
    /// The C compiler makes code for another machine.
    #[error(
        "x86 code needs a C compiler for x86-64 Linux, and `{compiler}` is for {target}: set CC"
    )]
    OtherTarget {
        /// The command that was tried.
        compiler: String,
        /// The machine that it names.
        target: String,
    },
}

/// Why no executable was made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    /// The assembly is at fault.
    #[error("the assembly was refused:\n{0}")]
    Refused(String),
    /// The machine is at fault, whatever the assembly.
    #[error("cannot link: {0}")]
    System(String),
}

impl LinkError {
    /// The error for a [`Toolchain::link_command`] that failed with this standard error.
    pub fn from_complaints(assembly: &str, stderr: &[u8]) -> LinkError {
        const SYSTEM_FAULTS: [&str; 4] =
            ["cannot open output file", "No space left", "cannot find ", "cannot execute"];
        let stderr = String::from_utf8_lossy(stderr);
        let summary = complaints::summarise(assembly, &stderr);
        // The assembler quotes the program's text, which could say anything.
        if !stderr.contains(".s:") && SYSTEM_FAULTS.iter().any(|fault| stderr.contains(fault)) {
            LinkError::System(summary)
        } else {
            LinkError::Refused(summary)
        }
    }
}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> LinkError {
        LinkError::System(error.to_string())
    }
}

/// A C compiler for x86-64 Linux. Threads may share one.
#[derive(Debug)]
pub struct Toolchain {
    program: OsString,
    arguments: Vec<OsString>,
    /// Holds the compiled library, from the first link on.
    library: OnceLock<Result<TempDir, LinkError>>,
}

impl Toolchain {
    /// The compiler that the environment variable `CC` names, or else `cc`.
    pub fn find() -> Result<Toolchain, Unavailable> {
        Toolchain::with_compiler(&env::var_os("CC").unwrap_or_default())
    }

    /// The compiler at a path, or a command with arguments, such as `ccache gcc`.
    pub fn with_compiler(command: &OsStr) -> Result<Toolchain, Unavailable> {
        if !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
            return Err(Unavailable::OtherPlatform);
        }
        let mut arguments: Vec<OsString> = if Path::new(command).is_file() {
            vec![command.to_owned()]
        } else {
            command.to_string_lossy().split_whitespace().map(OsString::from).collect()
        };
        let program =
            if arguments.is_empty() { DEFAULT_COMPILER.into() } else { arguments.remove(0) };
        let compiler = program.to_string_lossy().into_owned();
        let toolchain = Toolchain { program, arguments, library: OnceLock::new() };
        let answer = match toolchain.compiler().arg("-dumpmachine").output() {
            Ok(output) if output.status.success() => Ok(output.stdout),
            Ok(output) => Err(format!("-dumpmachine ends with {}", output.status)),
            Err(error) => Err(error.to_string()),
        };
        match answer.map(|bytes| String::from_utf8_lossy(&bytes).trim().to_owned()) {
            Ok(target) if target.starts_with("x86_64") && target.contains("linux") => Ok(toolchain),
            Ok(target) => Err(Unavailable::OtherTarget { compiler, target }),
            Err(reason) => Err(Unavailable::NoCompiler { compiler, reason }),
        }
    }

    /// Makes `executable` from a program's assembly.
    pub fn link(&self, assembly: &str, executable: &Path) -> Result<(), LinkError> {
        let scratch = tempfile::tempdir()?;
        let file = scratch.path().join("program.s");
        fs::write(&file, assembly)?;
        let output = self.link_command(&file, executable)?.output()?;
        if output.status.success() {
            Ok(())
        } else {
            Err(LinkError::from_complaints(assembly, &output.stderr))
        }
    }

    /// The command that makes `executable` from the file `assembly`, for a caller
    /// who must confine it: assembly can read any file with `.incbin`.
    ///
    /// It reads the system's files and [`library_directory`](Self::library_directory),
    /// and writes `executable` and temporary files beside `assembly`. Explain a
    /// failure with [`LinkError::from_complaints`].
    pub fn link_command(&self, assembly: &Path, executable: &Path) -> Result<Command, LinkError> {
        let assembly = std::path::absolute(assembly)?;
        let mut command = self.compiler();
        command.envs(assembly.parent().map(|directory| ("TMPDIR", directory)));
        command.args(["-no-pie", "-x", "assembler"]).arg(&assembly).args(["-x", "none"]);
        command.arg(self.library_directory()?.join(OBJECT));
        command.arg("-o").arg(std::path::absolute(executable)?);
        // Externals are weak symbols, for which the linker would not think libm needed.
        command.args(["-Wl,-z,noexecstack,-z,now,--no-as-needed", "-lm"]);
        Ok(command)
    }

    /// The directory with the compiled run-time library. It lasts as long as the toolchain.
    pub fn library_directory(&self) -> Result<&Path, LinkError> {
        let library = self.library.get_or_init(|| self.compile_library());
        library.as_ref().map(TempDir::path).map_err(LinkError::clone)
    }

    fn compile_library(&self) -> Result<TempDir, LinkError> {
        let directory = tempfile::tempdir()?;
        let object: PathBuf = directory.path().join(OBJECT);
        if self.program == DEFAULT_COMPILER && self.arguments.is_empty() && !PRECOMPILED.is_empty()
        {
            fs::write(object, PRECOMPILED)?;
            return Ok(directory);
        }
        for (name, text) in SOURCES {
            fs::write(directory.path().join(name), text)?;
        }
        let output = compile::library(self.compiler(), directory.path(), &object).output()?;
        if !output.status.success() {
            let complaints = complaints::summarise("", &String::from_utf8_lossy(&output.stderr));
            let reason = format!("the run-time library does not compile:\n{complaints}");
            return Err(LinkError::System(reason));
        }
        Ok(directory)
    }

    fn compiler(&self) -> Command {
        let mut command = Command::new(&self.program);
        // Complaints are recognised by their English words.
        command.args(&self.arguments).env("LC_ALL", "C").stdin(Stdio::null());
        command
    }
}
