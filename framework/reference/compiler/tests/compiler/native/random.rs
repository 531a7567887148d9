//! Random modules, and every operator on awkward values in every kind of home.

use std::fmt::Write;

use framework_compiler::{optimiser, select};
use framework_ir::{BinaryOp, Condition, Function, Module, Type, UnaryOp, arbitrary};
use framework_x86::{Allocation, Home, MachineRegister};

use super::*;

const INPUT: &[u8] = b"17 -3 2.5 x +8 4294967296";

/// `NATIVE_SEEDS=2000` asks for a longer search.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("NATIVE_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn all_on_the_stack(function: &Function) -> Allocation {
    Allocation { homes: (0..function.registers.len() as u32).map(Home::Stack).collect() }
}

/// Moves registers to random homes for as long as the check accepts it. This finds
/// allocations that no allocator would make, and any that the check wrongly accepts.
fn shuffled(function: &Function, seed: u64) -> Allocation {
    let mut next = numbers(seed);
    let mut allocation = allocator::allocate(function);
    let count = allocation.homes.len();
    for _ in 0..count.min(40) {
        let number = next() as usize % count;
        let machines = MachineRegister::allocatable(function.registers[number]);
        let home = match next() % 3 {
            0 => Home::Stack((next() % 4) as u32),
            1 => Home::Register(machines[next() as usize % machines.len()]),
            _ => allocation.homes[next() as usize % count],
        };
        let before = std::mem::replace(&mut allocation.homes[number], home);
        if select::check(function, &allocation).is_err() {
            allocation.homes[number] = before;
        }
    }
    allocation
}

fn assert_all_agree(module: &Module, seed: u64, toolchain: &Toolchain) {
    let expected = interpreted(module, INPUT);
    let other = |function| match seed % 4 {
        0 => all_on_the_stack(function),
        _ => shuffled(function, seed),
    };
    let other = selected(module, &module.functions.iter().map(other).collect::<Vec<_>>());
    let [compact, allocated] = at_both_levels(module);
    let versions = [
        ("the model x86", x86::generate(module).into_text()),
        ("the model regalloc", selected(module, &allocate(regalloc::allocate, module))),
        ("-O0", compact),
        ("-O1", allocated),
        ("other homes", other),
    ];
    for (name, assembly) in versions {
        let found = Executable::link(toolchain, &assembly).run(INPUT);
        let (found_text, expected_text) = (&found.0, &expected.0);
        let pairs = found_text.split("\\n").zip(expected_text.split("\\n"));
        let difference = pairs.enumerate().find(|(_, (found, expected))| found != expected);
        assert_eq!((difference, &found.1), (None, &expected.1), "{name}: {}", module.source_name);
        assert_eq!(found_text, expected_text);
    }
}

#[test]
fn random_modules_behave_as_on_the_interpreter() {
    let Some(toolchain) = toolchain() else { return };
    for seed in seeds(16) {
        let mut module = arbitrary::module(seed);
        // Optimised code has other shapes: turned loops, empty arms, long lives.
        if seed % 3 != 0 {
            optimiser::optimise(&mut module);
            optimiser::prepare_for_native(&mut module);
        }
        assert_all_agree(&module, seed, &toolchain);
    }
}

#[test]
fn both_allocators_give_valid_allocations() {
    for module in seeds(150).map(arbitrary::module) {
        for allocator in ALLOCATORS {
            selected(&module, &allocate(allocator, &module));
        }
    }
}

fn awkward_values(ty: Type) -> Vec<String> {
    let (suffix, values): (_, &[&str]) = match ty {
        Type::I8 => ("_i8", &["0", "1", "200"]),
        Type::I32 => ("", &["-2147483648", "-1", "3", "33"]),
        Type::I64 => ("_i64", &["-9223372036854775808", "-1", "8", "4294967295"]),
        _ => ("", &["-0.0", "2.5", "1e300", "0x7ff8000000000000_f64"]),
    };
    values.iter().map(|value| format!("{value}{suffix}")).collect()
}

/// Appends an instruction and one that prints its result.
fn show(text: &mut String, ty: Type, operation: &str) {
    writeln!(text, "%r_{ty}: {ty} = {operation}").unwrap();
    text.push_str(match ty {
        Type::I8 => "%r_i64: i64 = convert %r_i8\ncall print_i64(%r_i64)\n",
        Type::I32 => "call print_i32(%r_i32)\n",
        Type::I64 => "call print_i64(%r_i64)\n",
        _ => "call print_f64(%r_f64)\n",
    });
    text.push_str("call print_char(10_i8)\n");
}

#[test]
fn operators_agree_on_awkward_values() {
    use BinaryOp::*;
    use Condition::*;
    const TYPES: [Type; 4] = [Type::I8, Type::I32, Type::I64, Type::F64];
    let Some(toolchain) = toolchain() else { return };
    let mut text = "function @main() {\nstart:\n".to_owned();
    for ty in TYPES {
        let (a, b) = (format!("%a_{ty}"), format!("%b_{ty}"));
        for left in awkward_values(ty) {
            writeln!(text, "{a}: {ty} = copy {left}").unwrap();
            for op in [UnaryOp::Negate, UnaryOp::Convert, UnaryOp::Reinterpret] {
                for to in TYPES.into_iter().filter(|&to| op.accepts(ty, to)) {
                    show(&mut text, to, &format!("{op} {a}"));
                }
            }
            for right in awkward_values(ty) {
                writeln!(text, "{b}: {ty} = copy {right}").unwrap();
                for pair in [format!("{a}, {b}"), format!("{a}, {right}"), format!("{left}, {b}")] {
                    let ops =
                        [Add, Sub, Mul, Div, Rem, MulHigh, And, Or, Xor, ShiftLeft, ShiftRight];
                    for op in ops.into_iter().filter(|op| op.accepts(ty)) {
                        show(&mut text, ty, &format!("{op} {pair}"));
                    }
                    let tests =
                        [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Below];
                    for test in tests.into_iter().filter(|test| test.accepts(ty)) {
                        show(&mut text, Type::I8, &format!("{test} {pair}"));
                    }
                }
            }
        }
    }
    assert_all_agree(&module(&(text + "return\n}")), 0, &toolchain);
}

#[test]
fn memory_is_cleared_and_copied_at_every_size_and_indexed_at_every_scale() {
    let Some(toolchain) = toolchain() else { return };
    let filling = "0123456789".repeat(40);
    let mut text =
        format!("global @text, 401, \"{filling}\"\nfunction @main() {{\nslot $s, 408\nstart:\n");
    text.push_str(
        "%p: ptr = element $s, 1, 1\n%i: i32 = copy -1\n%end: ptr = element @text, 400, 1\n",
    );
    for bytes in [0, 1, 4, 7, 8, 12, 31, 64, 72, 256, 257, 390] {
        text += &format!("copymem $s, @text, 401\nclear %p, {bytes}\n");
        text += &format!("%q: ptr = element %p, {bytes}, 1\ncall print_chars(%q, 3)\n");
        text +=
            &format!("call print_string($s)\ncopymem %p, @text, {bytes}\ncall print_string($s)\n");
    }
    for scale in [0, 1, 2, 3, 7, 12, 16, 40, 56, 128] {
        text += &format!("%q: ptr = element %end, %i, {scale}\ncall print_string(%q)\n");
    }
    text.push_str(
        "%q: ptr = element @text, %i, 4000000001\n%q: ptr = element %q, 4000000396_i64, 1\n",
    );
    assert_all_agree(&module(&(text + "call print_string(%q)\nreturn\n}")), 0, &toolchain);
}

#[test]
fn an_index_that_wraps_or_falls_below_zero_is_sign_extended() {
    let counting = |start: i64, step, test: &str| {
        format!(
            "global @text, 9, \"abcdefgh\"
            function @main() {{
            start:
                %base: ptr = element @text, {}_i64, 1
                %i: i32 = copy {start}
                %rounds: i32 = copy 0
                jump again
            again:
                %i: i32 = add %i, {step}
                %p: ptr = element %base, %i, 1
                call print_string(%p)
                %rounds: i32 = add %rounds, 1
                %done: i8 = eq %rounds, 3
                branch %done, end, test
            test:
                %more: i8 = {test}
                branch %more, again, end
            end:
                return
            }}",
            4 - i64::from((start + step) as i32)
        )
    };
    let cases =
        [(i32::MAX.into(), 1, "le %i, 2147483647"), (1, -1, "lt %i, 5"), (-3, 1, "below %i, -1")];
    for (start, step, test) in cases {
        assert_like_interpreter(&module(&counting(start, step, test)), b"");
    }
}

#[test]
fn an_early_exit_leaves_the_arguments_for_the_other_way() {
    let module = module(
        "function @main() {
        start:
            %n: i32 = call @f(5, 2, 7, 0.5)
            call print_i32(%n)
            return
        }
        function @f(%n: i32, %b: i32, %c: i32, %x: f64) -> i32 {
        start:
            %half: i32 = div %n, %b
            %done: i8 = eq %half, 0
            branch %done, bottom, deeper
        bottom:
            %result: i32 = rem %c, %b
            jump end
        deeper:
            call print_f64(%x)
            %result: i32 = call @f(%half, %b, %c, %x)
            %result: i32 = add %result, %c
            %result: i32 = mul %result, %n
            jump end
        end:
            return %result
        }",
    );
    assert_behaves(&module, b"", &("0.50.5115".to_owned(), Ending::Finished));
}
