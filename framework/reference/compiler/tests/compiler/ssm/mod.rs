//! Stack code must behave as the IR interpreter says, on both profiles. That holds for the
//! model answer's code, and for the compact code that `framework run` uses.

mod classic;
mod wide;

use framework_compiler::compact;
use framework_ir::{Module, interpret, parse_verified};
use framework_runtime::{Console, Ending, Run};
use framework_solutions::ssm as model;
use framework_ssm::{Options, Profile, Program, assemble, run};
use framework_syntax::{Diagnostic, Listing, Source};

type Generate = fn(&Module, Profile) -> Result<Listing, Diagnostic>;

const BACK_ENDS: [Generate; 2] = [model::generate, compact::ssm::generate];

const INPUT: &[u8] = b"12 -7x\n\t 3.5 +4 2147483648 - 99 \xff1 -0042\r\n8";
const STEPS: u64 = 50_000_000;

fn module(text: &str) -> Module {
    let source = Source::new("test.ir", format!("ir 1\nsource \"test\"\n{text}"));
    parse_verified(&source).unwrap_or_else(|error| {
        panic!("{} at `{}`", error.message, source.slice(error.span));
    })
}

fn compile(generate: Generate, module: &Module, profile: Profile) -> Program {
    let source = Source::new("test.ssma", generate(module, profile).unwrap().into_text());
    assemble(&source, profile).unwrap()
}

fn observe(engine: impl FnOnce(&mut Console) -> Run) -> (Vec<u8>, Run) {
    let (mut input, mut output) = (INPUT, Vec::new());
    let run = engine(&mut Console::new(&mut input, &mut output, u64::MAX));
    (output, run)
}

fn noisy() -> Options {
    Options { steps: STEPS, noise: Some(7), ..Options::default() }
}

/// What the compiled module prints and how it ends.
fn behaviour_from(generate: Generate, module: &Module, profile: Profile) -> (String, Ending) {
    let program = compile(generate, module, profile);
    let (output, run) = observe(|console| run(&program, console, &noisy()));
    (String::from_utf8_lossy(&output).into_owned(), run.ending)
}

/// The same, on which both back ends must agree.
#[track_caller]
fn behaviour(module: &Module, profile: Profile) -> (String, Ending) {
    let [plain, compact] = BACK_ENDS.map(|generate| behaviour_from(generate, module, profile));
    assert_eq!(plain, compact, "{}", module.source_name);
    plain
}

#[track_caller]
fn assert_like_interpreter(module: &Module, profile: Profile) {
    let (expected_output, expected) = observe(|console| interpret(module, console, STEPS));
    let (output, ending) = behaviour(module, profile);
    let name = &module.source_name;
    assert_eq!(output, String::from_utf8_lossy(&expected_output), "{name}: {ending:?}");
    assert!(profile.accepts(&expected.ending, &ending), "{name}: {ending:?}, not {expected:?}");
}

/// The seeds of the random modules. `SSM_SEEDS=10000` asks for a longer search.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SSM_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
