//! Tests of the assembler and the machine. In programs, `;` stands for a line break.

mod assembler;
mod binary;
mod debugger;
mod faults;
mod instructions;
mod translation;

use framework_runtime::{Console, Ending, Run};
use framework_ssm::Profile::{Classic, Wide};
use framework_ssm::{Machine, Options, Profile, Program, assemble};
use framework_syntax::Source;
use proptest::test_runner::{Config, RngSeed};

fn source(text: &str) -> Source {
    Source::new("test.ssma", text.replace("; ", "\n"))
}

#[track_caller]
fn program(text: &str, profile: Profile) -> Program {
    assemble(&source(text), profile).unwrap()
}

/// The output of `action`, and its result.
fn with_console<T>(input: &str, action: impl FnOnce(&mut Console) -> T) -> (String, T) {
    let (mut input, mut output) = (input.as_bytes(), Vec::new());
    let result = action(&mut Console::new(&mut input, &mut output, 1 << 16));
    (output.into_iter().map(char::from).collect(), result)
}

fn step_to_end(machine: &mut Machine, console: &mut Console) -> Run {
    while machine.step(console).is_none() {}
    machine.run(console)
}

/// What `program` prints and how it ends, which must not depend on whether it is stepped or run.
#[track_caller]
fn behaviour(program: &Program, input: &str, options: &Options) -> (String, Run) {
    let stepped =
        with_console(input, |console| step_to_end(&mut Machine::new(program, options), console));
    let ran = with_console(input, |console| framework_ssm::run(program, console, options));
    assert_eq!(ran, stepped, "in\n{}", program.source().text());
    ran
}

#[track_caller]
fn ending(text: &str, profile: Profile) -> Ending {
    behaviour(&program(text, profile), "", &Options::default()).1.ending
}

fn limited(steps: u64) -> Options {
    Options { steps, ..Options::default() }
}

/// Seeded cases. `PROPTEST_CASES` asks for a longer search.
fn cases(usual: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(usual, |count| count.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
