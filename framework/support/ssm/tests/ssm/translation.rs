//! Running a wide program, which translates it, must agree with stepping through it
//! on output, ending and step count, however odd or wrong the program is.

use framework_ssm::Opcode;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

/// Opcodes from `rem` on compute, as do the classic arithmetic and tests.
fn computing(is_unary: bool) -> impl Strategy<Value = &'static str> {
    let unary = ["test_z", "test_n", "neg", "neg32", "fneg", "to8", "to32", "itof", "ftoi"];
    let all = Opcode::ALL[6..12].iter().chain(&Opcode::ALL[Opcode::Rem as usize..]);
    // Which NaN a sum of two NaNs gives is the host's choice, so a NaN's bits must not show.
    let exact = all.map(|it| it.mnemonic()).filter(|it| !["fadd", "fmul"].contains(it));
    select(exact.filter(|it| unary.contains(it) == is_unary).collect::<Vec<_>>())
}

fn word(words: &'static [&'static str]) -> impl Strategy<Value = &'static str> {
    select(words)
}

/// Code that leaves an address, which is valid unless `index` is large.
fn address(index: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let base = word(&["push $data", "get_fp; push 24; sub", "loadl -4", "loadi $pointer"]);
    let indexing = word(&["pop", "push 3; and; index 4", "to8; add", "pop; loadl -5; index 2"]);
    let offset = word(&["noop", "push 3; add", "push 1; index 8", "loadl -5; index 1"]);
    (base, index, indexing, offset).prop_map(|(a, b, c, d)| format!("{a}; {b}; {c}; {d}"))
}

/// Code that leaves one operand.
fn expression() -> BoxedStrategy<String> {
    let leaves = &[
        "push 0",
        "push 1",
        "push -7",
        "push 5000000000",
        "push 2.5",
        "loadl -1",
        "loadl -2",
        "loadl -3",
        "loadl 1",
        "loadi $data",
        "get_fp",
        "get_sp",
        "push 0; calli $zero",
    ];
    let tree = word(leaves).prop_map(String::from).prop_recursive(3, 10, 3, |inner| {
        let load = word(&["load", "loadb", "load32"]);
        let shuffle = word(&["swap; sub", "pop; dup; xor", "dup; rot; sub; mul", "index 3", "swap; storel -1"]);
        prop_oneof![
            3 => (inner.clone(), inner.clone(), computing(false)).prop_map(|(x, y, op)| format!("{x}; {y}; {op}")),
            2 => (inner.clone(), inner.clone(), shuffle).prop_map(|(x, y, op)| format!("{x}; {y}; {op}")),
            1 => (inner.clone(), computing(true)).prop_map(|(x, op)| format!("{x}; {op}")),
            2 => (address(inner.clone()), load).prop_map(|(at, op)| format!("{at}; {op}")),
            1 => inner.clone().prop_map(|x| format!("{x}; to8; sysc CALLOC")),
            1 => prop::collection::vec(inner, 1..6)
                .prop_map(|xs| format!("{}; push {1}; calli $take{1}", xs.join("; "), xs.len())),
        ]
    });
    tree.boxed()
}

fn statement() -> impl Strategy<Value = String> {
    let sink = word(&["storel -1", "storel -2", "storei $data", "sysc OUT_DEC", "pop", "noop"]);
    let store = word(&["store", "storeb", "store32"]);
    let jump = word(&["jumpi_z", "jumpi_nz", "jumpi_n", "pop; jumpi"]);
    let mischief = &[
        "pop",
        "dup",
        "rot",
        "add",
        "lt; jumpi_z $l1",
        "store",
        "index 2",
        "salloc 2",
        "sfree 1",
        "salloc 9000",
        "push 0; ret",
        "push 2; calli $take2",
        "push $l2; jump",
        "storel 0",
        "check overflow",
        "ne; check overflow",
        "push 0; calli $l0",
        "loadl 600",
        "load",
        "push 0; calli $smash",
    ];
    prop_oneof![
        4 => (expression(), sink).prop_map(|(x, op)| format!("{x}; {op}")),
        3 => (address(expression()), expression(), store).prop_map(|(at, x, op)| format!("{at}; {x}; {op}")),
        2 => (expression(), jump, 0..4).prop_map(|(x, op, label)| format!("{x}; {op} $l{label}")),
        1 => word(mischief).prop_map(String::from),
    ]
}

fn assembly(blocks: &[Vec<String>]) -> String {
    let mut text = "push 3; push 1; calli $main; halt; $main: salloc 5; push 2; storel -5; \
                    push $data; dup; storel -4; storei $pointer; "
        .to_owned();
    for (number, block) in blocks.iter().enumerate() {
        text += &format!("$l{number}: .line {number}; {}; ", block.join("; "));
    }
    text += "loadl -1; loadl -2; loadl -3; loadi $data; xor; xor; xor; sysc OUT_DEC; jumpi $l0; \
             $zero: push 9; push 0; ret; $smash: loadl 0; loadl 1; add32; storel 0; push 0; dup; ret; ";
    for count in 1..6 {
        let fold: String =
            (1..=count).map(|nth| format!("push 3; mul; loadl {nth}; add; ")).collect();
        text += &format!("$take{count}: salloc 1; loadl -1; {fold}push {}; ret; ", count + 1);
    }
    text + ".data; $pointer: 0; $data: .space 300"
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn running_agrees_with_stepping(
        blocks in prop::collection::vec(prop::collection::vec(statement(), 1..4), 4),
        steps in 5000..12_000u64,
        noise in any::<Option<u64>>(),
    ) {
        let options = Options { noise, ..limited(steps) };
        let (_, run) = behaviour(&program(&assembly(&blocks), Wide), "", &options);
        prop_assert!(run.steps <= steps);
    }
}

#[test]
fn long_straight_code_stops_at_the_exact_step() {
    let text = format!("salloc 1; {}halt", "loadl -1; push 1; add32; storel -1; ".repeat(20_000));
    let program = program(&text, Wide);
    assert_eq!(behaviour(&program, "", &limited(54_321)).1.steps, 54_321);
    assert_eq!(behaviour(&program, "", &Options::default()).1.steps, 80_002);
}
