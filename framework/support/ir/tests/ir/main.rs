//! Tests of the IR's text form, verifier, interpreter and control-flow analyses.

mod files;
mod graphs;
mod properties;

use framework_ir::{Module, interpret};
use framework_runtime::{Console, Run};

/// Runs a module, and gives what it printed.
fn run(module: &Module, mut input: &[u8], steps: u64) -> (String, Run) {
    let mut output = Vec::new();
    let run = interpret(module, &mut Console::new(&mut input, &mut output, 1 << 20), steps);
    (String::from_utf8_lossy(&output).into_owned(), run)
}

/// A seeded source of numbers below any bound.
fn dice(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    }
}
