//! What each opcode and system call does.

use framework_ssm::{Opcode, SystemCall};

use super::*;

const INPUT: &str = "12 x 2.5\n";
const MIN: i64 = i32::MIN as i64;

/// Code, the operands that it leaves, and what it prints.
type Case = (&'static str, &'static [i64], &'static str);

const BOTH: &[Case] = &[
    ("noop; push 1; halt; push 2", &[1], ""),
    ("push 1; push 2; pop; dup", &[1, 1], ""),
    ("push 1; push 2; swap", &[2, 1], ""),
    ("push 1; push 2; push 3; rot", &[2, 3, 1], ""),
    ("push 7; push 2; add; push 7; push 2; sub; push 7; push -2; mul", &[9, 5, -14], ""),
    ("push -7; push 2; div; push 7; push -2; div", &[-3, -3], ""),
    ("push 0; test_z; push -1; test_z; push -1; test_n; push 0; test_n", &[1, 0, 1, 0], ""),
    ("pushb 255; pushb 257; pushb 'a'; push 0xFF", &[255, 1, 97, 255], ""),
    ("push $x; push -5; store; push $x; load; halt; .data; $x: 0", &[-5], ""),
    ("push $x; push 456; storeb; push $x; loadb; halt; .data; $x: 0x01", &[200], ""),
    ("loadi $x; push 9; storei $x; loadi $x; halt; .data; $x: -3", &[-3, 9], ""),
    ("push -1; storebi $x; loadbi $x; loadbi $y; halt; .data; $x: 0x00; $y: 0x07", &[255, 7], ""),
    ("push $on; jump; push 1; $on: push 2; jumpi $end; push 3; $end: noop", &[2], ""),
    ("push 1; push $a; jump_z; push 0; push $b; jump_z; $a: push 1; $b: noop", &[], ""),
    ("push 0; push $a; jump_n; push -1; push $b; jump_n; $a: push 1; $b: noop", &[], ""),
    ("push 1; jumpi_z $a; push 0; jumpi_z $b; $a: push 1; $b: noop", &[], ""),
    ("push 0; jumpi_n $a; push -1; jumpi_n $b; $a: push 1; $b: noop", &[], ""),
    ("push 9; push $f; push 4; push 1; call; halt; $f: push 5; push 6; push 1; ret", &[9, 6], ""),
    (
        "get_sp; push 0; calli $f; pop; get_sp; sub; halt; $f: salloc 2; push 0; push 2; ret",
        &[0],
        "",
    ),
    ("salloc 1; get_sp; salloc 3; sfree 3; get_sp; sub", &[0], ""),
    ("push 321; sysc OUT_BYTE; push 200; sysc OUT_CHAR; sysc OUT_LN", &[], "A\u{c8}\n"),
    ("push -12; sysc OUT_DEC; push $s; sysc OUT_STR; halt; .data; $s: \"a//b\"", &[], "-12a//b"),
    ("sysc READ_BYTE; sysc READ_INT; sysc READ_INT", &[49, 2, 1, 0], ""),
    ("$more: sysc READ_BYTE; dup; jumpi_n $end; pop; jumpi $more; $end: noop", &[-1], ""),
    ("sysc PUSH_ARGC; push 1; sysc PUSH_ARG; sysc OUT_STR", &[2], "second"),
    ("push 8; sysc MALLOC; get_dp; sub; push 8; sysc CALLOC; load", &[0, 0], ""),
    ("push -1; sysc MALLOC; push 2000000000; sysc CALLOC; push 0; sysc FREE", &[0, 0], ""),
];

const CLASSIC: &[Case] = &[
    ("push 2147483647; push 1; add; push -2147483648; push -1; div", &[MIN, MIN], ""),
    ("get_fp; get_sp; salloc 1; get_sp", &[0, 0, 65532], ""),
    // Three bytes of code, four of data, and the arguments with their lengths.
    ("get_dp; halt; .data; 1", &[3 + 4 + 7 + 8], ""),
    ("push $x; loadb; push $x; push 3; add; loadb; halt; .data; $x: 16909060", &[1, 4], ""),
    ("push $x; push 1; add; load; halt; .data; $x: 1; 0x02", &[258], ""),
    ("push $x; push -65536; add; load; halt; .data; $x: 5", &[5], ""),
    ("push 0; loadb", &[36], ""),
    // Into the operand of `pushb`, where 1 is `halt`.
    ("jumpi 4; pushb 1; push 5", &[], ""),
    // FP, then the frame's words from the saved FP and return address up.
    (
        "push 7; push 8; pushb 2; calli $f; $f: get_fp; loadi 65524; loadi 65528; loadi 65532",
        &[65524, 15, 7, 8],
        "",
    ),
    (
        "push 4; sysc MALLOC; push 4; sysc MALLOC; pop; dup; sysc FREE; push 3; sysc CALLOC; sub",
        &[0],
        "",
    ),
    ("push 40000; sysc MALLOC; test_z; push 40000; sysc MALLOC", &[0, 0], ""),
];

const WIDE: &[Case] = &[
    (
        "push 2147483647; push 1; add; push -9223372036854775808; push -1; div",
        &[1 << 31, i64::MIN],
        "",
    ),
    (
        "push 7; push 8; push 2; calli $f; $f: loadl 1; loadl 2; get_fp; push 4; add; load32",
        &[7, 8, 4],
        "",
    ),
    ("salloc 1; push 3; storel -1; get_fp; push -8; add; load", &[3], ""),
    (
        "push $x; push -2; store32; push $x; load32; loadi $x; halt; .data; $x: 0",
        &[-2, 0xffff_fffe],
        "",
    ),
    ("push 100; push -3; index 12", &[64], ""),
    ("push 0; jumpi_nz $a; push -1; jumpi_nz $b; $a: push 1; $b: noop", &[], ""),
    ("push 2; check overflow; halt; fault overflow", &[], ""),
    (
        "push -7; push 2; rem; push -9223372036854775808; push 6; mulh; push 5; neg",
        &[-1, -3, -5],
        "",
    ),
    ("push 12; push 10; and; push 12; push 10; or; push 12; push 10; xor", &[8, 14, 6], ""),
    ("push 1; push 97; shl; push -9; push 65; shr", &[1 << 33, -5], ""),
    ("push 2147483647; push 1; add32; push -2147483648; push 1; sub32", &[MIN, -MIN - 1], ""),
    ("push 65536; push 32768; mul32; push -2147483648; neg32", &[MIN, MIN], ""),
    ("push -2147483648; push -1; div32; push -2147483648; push -1; rem32", &[MIN, 0], ""),
    (
        "push -2147483648; push 6; mulh32; push 1; push 63; shl32; push -9; push 33; shr32",
        &[-3, MIN, -5],
        "",
    ),
    (
        "push 1; push 1; eq; push 1; push 1; ne; push -1; push 1; lt; push -1; push 1; ltu",
        &[1, 0, 1, 0],
        "",
    ),
    ("push 1; push 1; le; push 1; push 1; gt; push 1; push 2; ge", &[1, 0, 0], ""),
    (
        "push 1.5; push 2.0; fadd; push 0.5; fsub; push 3.0; fmul; fneg; sysc OUT_DOUBLE",
        &[],
        "-9.0",
    ),
    (
        "push 0.0; push -0.0; feq; push 0.0; dup; fdiv; dup; fne; push -2.0; push -1.0; flt",
        &[1, 1, 1],
        "",
    ),
    (
        "push 0.0; dup; fdiv; dup; fle; push 2.0; push 1.0; fgt; push 1.0; push 2.0; fge",
        &[0, 1, 0],
        "",
    ),
    (
        "push -1; to8; push 4294967295; to32; push -2.9; ftoi; push 1e300; ftoi",
        &[255, -1, -2, i64::MIN],
        "",
    ),
    ("push 3; itof; sysc OUT_DOUBLE", &[], "3.0"),
    (
        "push $s; sysc OUT_TEXT; push $s; push 1; sysc OUT_CHARS; halt; .data; $s: .bytes \"ab\\0c\"",
        &[],
        "aba",
    ),
    ("sysc READ_INT_OR_ZERO; sysc READ_INT_OR_ZERO", &[12, 0], ""),
    (
        "push $x; sysc SCAN_INT; push $x; sysc SCAN_INT; loadi $x; halt; .data; $x: 0",
        &[1, 0, 12],
        "",
    ),
    ("push $x; sysc SCAN_DOUBLE; loadi $x; sysc OUT_DOUBLE; halt; .data; $x: 0", &[1], "12.0"),
    (
        "push $a; push $b; sysc COMPARE_TEXT; halt; .data; $a: .bytes \"\\377\"; $b: .space 1",
        &[1],
        "",
    ),
    ("push $x; push 1; sysc CLEAR; loadi $x; halt; .data; $x: 257", &[256], ""),
    ("push $x; push $y; push 2; sysc COPY; loadi $x; halt; .data; $x: 0; $y: -1", &[65535], ""),
    ("push 1073741824; sysc CALLOC; test_z; push 0; sysc CALLOC", &[0, 0], ""),
];

#[track_caller]
fn check(cases: &[Case], profile: Profile) {
    let arguments = vec!["first".to_owned(), "second".to_owned()];
    let options = Options { arguments, noise: Some(1), ..Options::default() };
    for &(code, operands, printed) in cases {
        let text = match code.split_once(".data") {
            Some((code, data)) => format!("{code}halt; .data{data}"),
            None => format!("{code}; halt"),
        };
        let program = program(&text, profile);
        for run in
            [step_to_end, |machine: &mut Machine, console: &mut Console| machine.run(console)]
        {
            let mut machine = Machine::new(&program, &options);
            let (output, run) = with_console(INPUT, |console| run(&mut machine, console));
            let found = (run.ending, machine.operands(), output.as_str());
            assert_eq!(found, (Ending::Finished, operands, printed), "{profile}: {code}");
        }
    }
}

#[test]
fn classic_instructions() {
    check(BOTH, Classic);
    check(CLASSIC, Classic);
}

#[test]
fn wide_instructions() {
    check(BOTH, Wide);
    check(WIDE, Wide);
}

#[test]
fn every_instruction_has_a_case_and_is_in_the_book() {
    let book = include_str!("../../../../../book/ssm.md");
    let opcodes = Opcode::ALL.iter().map(|it| (it.mnemonic(), it.is_in(Classic)));
    for (name, is_classic) in
        opcodes.chain(SystemCall::ALL.iter().map(|it| (it.name(), it.is_in(Classic))))
    {
        let mut cases = BOTH.iter().chain(if is_classic { CLASSIC } else { WIDE });
        assert!(cases.any(|case| case.0.split([' ', ';']).any(|word| word == name)), "{name}");
        assert!(
            book.contains(&format!("`{name}`")) || book.contains(&format!("`{name} ")),
            "{name}"
        );
    }
}

#[test]
fn noise_is_seeded_and_spares_the_data() {
    let text = "salloc 9000; get_sp; load; sysc OUT_DEC; sysc OUT_LN; push 8; sysc MALLOC; load; \
                sysc OUT_DEC; sysc OUT_LN; loadi $x; sysc OUT_DEC; halt; .data; $x: 0";
    for profile in [Classic, Wide] {
        let printed =
            |noise| behaviour(&program(text, profile), "", &Options { noise, ..limited(99) }).0;
        assert_eq!(printed(None), "0\n0\n0");
        let zeroes: Vec<bool> = printed(Some(1)).lines().map(|line| line == "0").collect();
        assert_eq!(zeroes, [false, false, true]);
        assert_ne!(printed(Some(1)), printed(Some(2)));
    }
}

#[test]
fn memory_keeps_its_contents_as_it_grows() {
    let text = "salloc 1; push 5; storel -1; push 8; sysc CALLOC; dup; push 6; store; \
                salloc 1000000; push 9000000; sysc CALLOC; pop; load; loadl -1; loadi $x; \
                add; add; sysc OUT_DEC; halt; .data; .space 400000; $x: 7";
    assert_eq!(behaviour(&program(text, Wide), "", &Options::default()).0, "18");
}
