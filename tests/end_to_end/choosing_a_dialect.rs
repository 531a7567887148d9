//! Bern SPL and Fegaras SPL share the extension `.spl`, so the text must tell them apart.

use crate::scratch::Scratch;

const BERN: &str = "var n = 7;\nprint n / 2;\n";
const FEGARAS: &str = "var n = 7;\nprint(\"n is \", n);\n";

#[test]
fn the_dialect_that_parses_the_file_is_taken() {
    let scratch = Scratch::new();
    scratch.write("a.spl", BERN).write("b.SPL", FEGARAS);
    scratch.run("run a.spl").exits(0).prints("3.5\n");
    scratch.run("run b.SPL").exits(0).prints("n is 7");
}

#[test]
fn a_named_dialect_is_not_second_guessed() {
    let scratch = Scratch::new();
    scratch.write("a.spl", BERN).write("a.txt", BERN);
    scratch.run("check a.spl --dialect fegaras").exits(1).says("error[syntax]").says("a.spl:2:");
    scratch.run("run a.txt --dialect bern").exits(0).prints("3.5\n");
}

#[test]
fn a_file_that_both_parse_needs_a_choice() {
    let scratch = Scratch::new();
    scratch.write("a.spl", "var n = 7;\nprint(n);\n");
    let refusal = scratch.run("run a.spl").exits(2).says("more than one language");
    refusal.says("--dialect bern").says("--dialect fegaras");
    scratch.run("run a.spl --dialect bern").exits(0).prints("7\n");
}

#[test]
fn a_file_that_neither_parses_shows_the_error_of_the_one_that_got_further() {
    // The `?` stops both lexers, which must not hide that one parser gives up earlier.
    for (text, title) in [(BERN, "Bern SPL"), (FEGARAS, "Fegaras SPL")] {
        for mistake in ["n = = 1;\n", "n = ?;\n"] {
            let scratch = Scratch::new();
            scratch.write("a.spl", format!("{text}{mistake}"));
            let refusal = scratch.run("check a.spl").exits(1).says("a.spl:3:5");
            refusal.says(&format!("read as {title}")).says("--dialect");
        }
    }
}
