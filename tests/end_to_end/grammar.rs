//! `framework grammar`

use crate::scratch::Scratch;

const AMBIGUOUS: &str = "%%\nSum -> ():\n    Sum \"-\" Sum {}\n  | \"NUMBR\" {}\n  ;\n";

#[test]
fn a_conflict_comes_with_an_input_and_both_productions() {
    let scratch = Scratch::new();
    let done = scratch.write("sum.y", AMBIGUOUS).run("grammar sum.y").exits(1);
    done.prints("Sum\n  FIRST   NUMBR\n  FOLLOW  -  $\n")
        .prints("1 conflict,")
        .says("example: NUMBR - NUMBR • -")
        .says("sum.y:3:5")
        .says("finish `Sum: Sum \"-\" Sum •`")
        .says("go on with `Sum: Sum • \"-\" Sum`");
}

#[test]
fn tokens_are_compared_both_ways() {
    let scratch = Scratch::new();
    scratch
        .write("sum.y", format!("%left \"-\"\n{AMBIGUOUS}"))
        .write("sum.l", "%%\n[0-9]+ \"NUMBER\"\n- \"-\"\n");
    let done = scratch.run("grammar sum.y").exits(0).prints("0 conflicts, 2 mismatched tokens");
    done.says("did you mean \"NUMBER\"?")
        .says("the grammar does not use the token \"NUMBER\"")
        .says("sum.l:2:1");
}

#[test]
fn the_reference_grammars_agree_with_their_lexers() {
    for language in framework::DIALECTS {
        let grammar = format!(
            "{}/../../dialects/{}/src/parser.y",
            env!("CARGO_MANIFEST_DIR"),
            language.info().name
        );
        let done = crate::scratch::Done::from(
            Scratch::new().command(&["grammar", &grammar]).output().unwrap(),
        );
        let stderr = done.exits(0).prints("0 conflicts").stderr;
        assert!(
            !stderr.contains("the lexer has no token") && !stderr.contains("unused-symbol"),
            "{stderr}"
        );
    }
}
