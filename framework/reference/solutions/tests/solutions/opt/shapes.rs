//! Functions of extreme shapes, which must not overflow the optimiser's stack or blow up.

use std::fmt::Write;

use framework_ir::{Module, parse_verified, verify};
use framework_solutions::opt;
use framework_syntax::Source;

use super::{STEPS, run};

/// `depth` statements inside one another. Each assigns a variable, printed at the end.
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
    parse_verified(&Source::new("", text + "return\n}")).unwrap()
}

#[test]
fn deep_nests_do_not_get_a_phi_for_each_variable_at_each_level() {
    for repeats in [false, true] {
        let mut module = nest(500, repeats);
        let expected = run(&module, STEPS).0;
        opt::optimise_with(&mut module, |pass, module| {
            let blocks = module.functions[0].blocks.iter();
            let size: usize = blocks.map(|block| block.instructions.len()).sum();
            assert!(size < 50_000, "{size} instructions after {pass}");
        });
        assert_eq!((verify(&module), run(&module, STEPS).0), (Ok(()), expected));
    }
}
