//! The optimiser keeps behaviour, and each pass does its job.

mod files;
mod model_answer;
mod shapes;

use framework_compiler::optimiser::{self, PASSES};
use framework_ir::{
    BinaryOp, FunctionBuilder, FunctionId, Module, Operand, Operation, Routine, Type, arbitrary,
    interpret, verify,
};
use framework_runtime::{Console, Ending};
use framework_syntax::{Source, Span};

/// What a module prints and how it ends within so many steps, and how many it took.
fn run(module: &Module, steps: u64) -> ((String, Ending), u64) {
    let (mut input, mut output) = (&b"3 4 5 6.5 x"[..], Vec::new());
    let run = interpret(module, &mut Console::new(&mut input, &mut output, 1 << 20), steps);
    ((String::from_utf8_lossy(&output).into_owned(), run.ending), run.steps)
}

const STEPS: u64 = 5_000_000;

fn is_in_ssa_form(module: &Module) -> bool {
    module.functions.iter().all(|function| {
        let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
        let assignments = instructions.filter_map(|one| one.operation.destination());
        let mut assigned = vec![false; function.registers.len()];
        (assignments.chain(function.parameters.iter().copied()))
            .all(|register| !std::mem::replace(&mut assigned[register.index()], true))
    })
}

#[test]
fn every_pass_keeps_random_modules_valid_and_their_behaviour() {
    let (mut steps_before, mut steps_after) = (0, 0);
    for seed in 0..40 {
        let mut module = arbitrary::module(seed);
        let (expected, steps) = run(&module, STEPS);
        optimiser::optimise_with(&mut module, |pass, module| {
            let pass = pass.name;
            verify(module).unwrap_or_else(|error| panic!("seed {seed}, after {pass}: {error}"));
            assert_eq!(run(module, STEPS).0, expected, "seed {seed}, after {pass}");
            assert!(pass == "leave-ssa" || is_in_ssa_form(module), "seed {seed}, after {pass}");
        });
        let mut unwatched = arbitrary::module(seed);
        optimiser::optimise(&mut unwatched);
        assert!(unwatched == module && !module.has_phis(), "seed {seed}");
        steps_before += steps;
        steps_after += run(&module, STEPS).1;

        optimiser::prepare_for_native(&mut module);
        assert_eq!((verify(&module), run(&module, STEPS).0), (Ok(()), expected), "seed {seed}");
    }
    assert!(steps_after < steps_before * 6 / 10, "{steps_before} steps became {steps_after}");
}

#[test]
fn passes_run_alone_and_in_any_order() {
    for seed in 100..130 {
        let mut module = arbitrary::module(seed);
        let expected = run(&module, STEPS).0;
        for turn in 1..=6 {
            let pass = PASSES[(seed as usize + 7) * turn * turn % PASSES.len()];
            optimiser::run_only(&mut module, &[pass]);
            verify(&module).unwrap_or_else(|error| panic!("seed {seed}, {}: {error}", pass.name));
            assert_eq!(run(&module, STEPS).0, expected, "seed {seed}, {}", pass.name);
        }
    }
}

#[test]
fn division_by_a_constant_is_exact_at_the_edges() {
    let source = Source::new("", "");
    for (ty, print) in [(Type::I32, Routine::PrintI32), (Type::I64, Routine::PrintI64)] {
        let most = i64::MAX >> (64 - 8 * ty.size());
        let mut module = Module::new("");
        let mut builder = FunctionBuilder::new(&module, FunctionId::MAIN, &source, Span::default());
        let sizes =
            (2..20).chain([641, 1000, 1 << 30, 1_000_000_007, most / 2 + 2, most - 1, most]);
        for divisor in sizes.flat_map(|size| [size, -size]) {
            let last_multiple = most - most % divisor;
            let dividends = [0, 1, divisor - 1, divisor, last_multiple - 1, last_multiple, most];
            for dividend in dividends.into_iter().flat_map(|n| [n, n.wrapping_neg(), !n]) {
                let left = builder.copy(Operand::Constant(ty, ty.wrap(dividend)));
                for op in [BinaryOp::Div, BinaryOp::Rem] {
                    let result = builder.binary(op, left, Operand::Constant(ty, divisor));
                    builder.call_routine(print, &[result]);
                }
            }
        }
        builder.finish(&mut module);
        let expected = run(&module, STEPS).0;
        optimiser::prepare_for_native(&mut module);
        assert_eq!((verify(&module), run(&module, STEPS).0), (Ok(()), expected));
        assert!(module.functions[0].blocks[0].instructions.iter().all(|instruction| {
            !matches!(
                instruction.operation,
                Operation::Binary { op: BinaryOp::Div | BinaryOp::Rem, .. }
            )
        }));
    }
}
