//! Functions of extreme shapes, which must not overflow the optimiser's stack or blow up.

use std::fmt::Write;

use framework_compiler::optimiser::{self, NOT_OPTIMISED};
use framework_ir::{Module, parse_verified, verify};
use framework_syntax::Source;

use super::{STEPS, run};

const END: &str = "call @small()\nreturn\n}\nfunction @small() {\nentry:\n\
                   %x: i32 = mul 6, 7\ncall print_i32(%x)\nreturn\n}";

/// `depth` statements inside one another. Each assigns a variable, printed at the end.
/// A second function can be optimised, whatever becomes of the first.
fn nest(depth: usize, repeats: bool) -> Module {
    let mut text =
        "ir 1\nfunction @main() {\nentry:\n%n: i32 = call read_i32_or_zero()\n".to_owned();
    (0..depth).for_each(|level| writeln!(text, "%x{level}: i32 = copy 0").unwrap());
    for level in 0..depth {
        writeln!(text, "jump test{level}\ntest{level}:\n%c{level}: i8 = lt %x{level}, %n").unwrap();
        writeln!(text, "branch %c{level}, body{level}, after{level}\nbody{level}:").unwrap();
        writeln!(text, "%x{level} = add %n, {level}").unwrap();
    }
    for level in (0..depth).rev() {
        let next = if repeats { "test" } else { "after" };
        writeln!(text, "jump {next}{level}\nafter{level}:").unwrap();
    }
    (0..depth).for_each(|level| writeln!(text, "call print_i32(%x{level})").unwrap());
    parse_verified(&Source::new("", text + END)).unwrap()
}

#[test]
fn a_nest_within_the_limits_gets_every_pass() {
    for repeats in [false, true] {
        let mut module = nest(60, repeats);
        let (expected, mut count) = (run(&module, STEPS).0, 0);
        assert_eq!(optimiser::optimise_with(&mut module, |_, _| count += 1), []);
        assert_eq!(count, optimiser::PASSES.len());
        assert_eq!((verify(&module), run(&module, STEPS).0), (Ok(()), expected));
    }
}

#[test]
fn a_nest_past_a_limit_is_left_alone_with_a_warning() {
    for (depth, reason) in [(800, "500000 instructions"), (1_100, "1000 levels")] {
        for repeats in [false, true] {
            let lowered = nest(depth, repeats);
            let mut module = lowered.clone();
            let warnings = optimiser::optimise(&mut module);
            let [warning] = &warnings[..] else { panic!("{depth} levels give {warnings:?}") };
            assert!(warning.code == NOT_OPTIMISED.name && !warning.is_error());
            assert!(warning.message.contains("`main`") && warning.message.contains(reason));
            assert!(module.functions[0] == lowered.functions[0]);
            assert!(module.to_string().contains("print_i32(42)"));
        }
    }
}
