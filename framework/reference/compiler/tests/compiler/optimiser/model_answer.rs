//! The model answer that the fast optimiser builds on keeps behaviour too.

use framework_ir::{arbitrary, verify};
use framework_solutions::opt::{self, PASSES};

use super::{STEPS, is_in_ssa_form, run};

#[test]
fn every_pass_keeps_random_modules_valid_and_their_behaviour() {
    for seed in 200..230 {
        let mut module = arbitrary::module(seed);
        let expected = run(&module, STEPS).0;
        for &(name, pass) in PASSES {
            pass.run(&mut module);
            verify(&module).unwrap_or_else(|error| panic!("seed {seed}, after {name}: {error}"));
            assert_eq!(run(&module, STEPS).0, expected, "seed {seed}, after {name}");
            assert!(name == "leave-ssa" || is_in_ssa_form(&module), "seed {seed}, after {name}");
        }
        // Each run has hash tables with other keys.
        let mut again = arbitrary::module(seed);
        opt::optimise(&mut again);
        assert!(again == module && !module.has_phis(), "seed {seed}");
    }
}

#[test]
fn the_passes_between_the_first_and_the_last_run_in_any_order() {
    let [(_, first), between @ .., (_, last)] = PASSES else { panic!("there are too few passes") };
    for seed in 300..330 {
        let mut module = arbitrary::module(seed);
        let expected = run(&module, STEPS).0;
        let chosen =
            (1..=6).map(|turn| &between[(seed as usize + 7) * turn * turn % between.len()].1);
        for pass in [first].into_iter().chain(chosen).chain([last]) {
            pass.run(&mut module);
            verify(&module).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        }
        assert_eq!(run(&module, STEPS).0, expected, "seed {seed}");
    }
}
