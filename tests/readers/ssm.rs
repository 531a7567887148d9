//! Any bytes, as assembly for either profile and as a binary, are refused or run without a panic.

#![no_main]

use std::io;

use framework_runtime::Console;
use framework_ssm::{Options, Profile, Program, assemble};
use framework_syntax::{Colour, Source};

fn run(program: &Program) {
    let options = Options { steps: 1000, ..Options::default() };
    framework_ssm::run(
        program,
        &mut Console::new(&mut io::empty(), &mut io::sink(), 1000),
        &options,
    );
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(program) = Program::from_binary("fuzzed", bytes) {
        run(&program);
    }
    let Ok(source) = Source::decode("fuzzed", bytes) else { return };
    for profile in [Profile::Wide, Profile::Classic] {
        match assemble(&source, profile) {
            Ok(program) => run(&program),
            Err(error) => _ = error.render(&source, Colour::Off),
        }
    }
});
