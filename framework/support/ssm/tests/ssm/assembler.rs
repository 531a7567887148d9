//! The assembler's syntax and its errors.

use proptest::prelude::*;

use super::*;

fn data(literals: &str) -> Vec<u8> {
    program(&format!(".data; {literals}"), Classic).to_binary().unwrap().split_off(2)
}

#[test]
fn literals_have_their_sizes() {
    assert_eq!(data("-2; 'A'; 0x7f; OUT_DEC; \"hi\""), b"\xff\xff\xff\xfe\0\0\0A\x7f\x03\0\x02hi");
    assert_eq!(
        data(r#""\n\t\b\f\r\s\"\'\\\101\0\777\u0041""#),
        b"\0\x0e\n\t\x08\x0c\r \"'\\A\0?7A"
    );
    assert_eq!(data(r"'\''; '\u20ac'; ' '"), b"\0\0\0'\0\0\x20\xac\0\0\0 ");
}

#[test]
fn layout_is_free() {
    let tidy = program("$a: loadi $$b_1; halt; .data; $$b_1: 0", Classic);
    let loose =
        program("// x; $a:// y; \tloadi$$b_1\r; ;  halt//z; .data //; $$b_1:; 0// z", Classic);
    assert_eq!(loose.to_binary(), tidy.to_binary());
}

#[test]
fn errors_have_a_line_and_a_suggestion() {
    let cases = [
        ("noop; psuh 1", Wide, 2, "did you mean `push`?"),
        ("HALT", Classic, 1, "did you mean `halt`?"),
        ("sysc out_dec", Classic, 1, "did you mean `OUT_DEC`?"),
        ("$loop:; jumpi $lop", Classic, 2, "did you mean `$loop`?"),
        ("jumpi somewhere", Classic, 1, "write `$somewhere`"),
        ("loop: halt", Classic, 1, "write `$loop:`"),
        ("$loop halt", Classic, 1, "write `$loop:`"),
        ("$a:; $a:", Classic, 2, "defined twice"),
        ("$a: $b: halt", Classic, 1, "at most one label"),
        ("jump_z $a", Classic, 1, "did you mean `jumpi_z`?"),
        ("add 1", Classic, 1, "takes no operand"),
        ("sysc", Classic, 1, "as in `sysc OUT_DEC`"),
        ("push 1 2", Classic, 1, "should end here"),
        ("push 2147483648", Classic, 1, "does not fit"),
        ("push 9223372036854775808", Wide, 1, "does not fit"),
        ("push 0x100", Classic, 1, "one byte"),
        ("push \"a\"", Classic, 1, "push the label"),
        ("push ‘a’", Classic, 1, "curly quote"),
        ("push\u{a0}1", Classic, 1, "non-breaking space"),
        ("halt # done", Classic, 1, "starts with `//`"),
        ("$a: salloc $a", Classic, 1, "cannot take this operand"),
        ("lt", Classic, 1, "only the wide profile"),
        ("sysc OUT_TEXT", Classic, 1, "only the wide profile"),
        ("push 1.5", Classic, 1, "no doubles"),
        (".line 1", Classic, 1, "only the wide profile"),
        ("$a@b: halt", Classic, 1, "only the wide profile"),
        ("fault overfow", Wide, 1, "did you mean `overflow`?"),
        ("salloc -1", Wide, 1, "takes 0 to"),
        (".dta", Wide, 1, "did you mean `.data`?"),
        ("7", Classic, 1, "after `.data`"),
        (".data; halt", Classic, 2, "before `.data`"),
        (".data; $a: $a", Classic, 2, "cannot be data"),
        (".data; \"open", Classic, 2, "does not end"),
        (".data; \"\\q\"", Classic, 2, "unknown escape"),
        (".data; .space 4000000000", Wide, 2, "outgrows"),
        (&format!(".data{}", "; 0".repeat(16_385)), Classic, 16_386, "outgrows"),
    ];
    for (text, profile, line, words) in cases {
        let source = source(text);
        let error = assemble(&source, profile).map(drop).expect_err(text);
        let said = format!("{} {}", error.message, error.hint.unwrap_or_default());
        assert!(said.contains(words), "{text}: {said}");
        assert_eq!(source.line_of(error.span.start), line, "{text}");
    }
}

const SOUND: &str = "$a: push 'x'; sysc OUT_CHAR; push $s; sysc 4; pushb 0x00; calli $f; jumpi_n $a; \
                     halt; $f: salloc 1; push -15; push 1; ret; .data; $s: \"a\\u0041\\101\"; 12";

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn damaged_assembly_is_refused_or_runs(
        edits in prop::collection::vec((0..SOUND.len() - 12, 0..3usize, "[-$:.'\"\\\\/0-9a-z\n é€]{0,2}"), 1..4),
        profile in prop::sample::select(vec![Classic, Wide]),
    ) {
        let mut text: Vec<char> = SOUND.chars().collect();
        for (start, removed, inserted) in edits {
            text.splice(start..start + removed, inserted.chars());
        }
        let source = source(&String::from_iter(text));
        match assemble(&source, profile) {
            Ok(program) => prop_assert!(behaviour(&program, "", &limited(6000)).1.steps <= 6000),
            Err(error) => prop_assert_eq!(source.clamp(error.span), error.span),
        }
    }
}
