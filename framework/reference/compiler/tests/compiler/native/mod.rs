//! Native code must behave as the IR interpreter says, from every back end.
//! Where there is no toolchain, the tests that need one are skipped.

mod allocation;
mod library;
mod mistakes;
mod random;

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use framework_compiler::{allocator, compact, select};
use framework_ir::{Function, Module, interpret, parse_verified};
use framework_native::{JUNK_VARIABLE, Toolchain, ending_of};
use framework_runtime::{Console, Ending};
use framework_solutions::{regalloc, x86};
use framework_syntax::Source;
use framework_x86::Allocation;
use tempfile::TempDir;

type Behaviour = (String, Ending);

fn toolchain() -> Option<Toolchain> {
    framework_skip::or_skip(Toolchain::find())
}

/// The module whose text, without its heading, is `body`.
fn module(body: &str) -> Module {
    let source = Source::new("native.ir", format!("ir 1\nsource \"native\"\n{body}"));
    parse_verified(&source)
        .unwrap_or_else(|error| panic!("{error:?}: {}", source.slice(error.span)))
}

type Allocator = fn(&Function) -> Allocation;

/// The allocator of `-O1`, and the model answer.
const ALLOCATORS: [Allocator; 2] = [allocator::allocate, regalloc::allocate];

fn allocate(allocator: Allocator, module: &Module) -> Vec<Allocation> {
    module.functions.iter().map(allocator).collect()
}

/// The optimising back end's assembly, once the allocations have been checked.
fn selected(module: &Module, allocations: &[Allocation]) -> String {
    for (function, allocation) in module.functions.iter().zip(allocations) {
        assert_eq!(select::check(function, allocation), Ok(()), "{}", module.source_name);
    }
    select::generate(module, allocations).into_text()
}

fn at_both_levels(module: &Module) -> [String; 2] {
    let allocations = allocate(allocator::allocate, module);
    [compact::x86::generate(module).into_text(), selected(module, &allocations)]
}

fn interpreted(module: &Module, mut input: &[u8]) -> Behaviour {
    let mut output = Vec::new();
    let run = interpret(module, &mut Console::new(&mut input, &mut output, u64::MAX), 100_000_000);
    (output.escape_ascii().to_string(), run.ending)
}

/// A linked program in a directory of its own.
struct Executable(TempDir);

impl Executable {
    fn link(toolchain: &Toolchain, assembly: &str) -> Executable {
        let executable = Executable(tempfile::tempdir().unwrap());
        toolchain.link(assembly, &executable.path()).unwrap_or_else(|error| panic!("{error}"));
        executable
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("a program")
    }

    fn output(&self, input: &[u8]) -> Output {
        let file = self.0.path().join("input");
        fs::write(&file, input).unwrap();
        let mut command = Command::new(self.path());
        command.env(JUNK_VARIABLE, "1").stdin(File::open(file).unwrap()).output().unwrap()
    }

    fn run(&self, input: &[u8]) -> Behaviour {
        behaviour_of(&self.output(input))
    }
}

fn behaviour_of(output: &Output) -> Behaviour {
    (output.stdout.escape_ascii().to_string(), ending_of(output.status, &output.stderr))
}

#[track_caller]
fn assert_behaves(module: &Module, input: &[u8], expected: &Behaviour) {
    let Some(toolchain) = toolchain() else { return };
    for assembly in at_both_levels(module) {
        assert_eq!(&Executable::link(&toolchain, &assembly).run(input), expected);
    }
}

#[track_caller]
fn assert_like_interpreter(module: &Module, input: &[u8]) {
    assert_behaves(module, input, &interpreted(module, input));
}

/// A seeded stream of numbers, from a linear congruential generator.
fn numbers(mut state: u64) -> impl FnMut() -> u64 {
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        state ^ (state >> 29)
    }
}
