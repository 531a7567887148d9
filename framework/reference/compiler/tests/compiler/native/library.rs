//! The run-time library: printing, reading, limits, run-time errors and externals.

use std::process::Stdio;

use framework_runtime::{Fault, FaultKind, limits};

use super::*;

fn fault(output: &str, kind: FaultKind, line: u32) -> Behaviour {
    (output.to_owned(), Ending::Fault(Fault { kind, line }))
}

fn finished(output: &str) -> Behaviour {
    (output.to_owned(), Ending::Finished)
}

fn main_with(declarations: &str, body: &str) -> Module {
    module(&format!("function @main() {{\nstart:\n{body}\nreturn\n}}\n{declarations}"))
}

#[test]
fn doubles_are_printed_as_format_double_spells_them() {
    let mut next = numbers(1);
    let powers_of_two = (0..2048).flat_map(|exponent: u64| [exponent << 52, (exponent << 52) + 1]);
    let powers_of_ten = (-323..309).map(|exponent| format!("1e{exponent}").parse::<f64>().unwrap());
    let mut patterns: Vec<u64> = powers_of_two.collect();
    patterns.extend(powers_of_ten.flat_map(|power| [power.to_bits() - 1, power.to_bits()]));
    patterns.extend((0..2000).map(|_| next()));
    // Short fractions, and numbers that lie midway between two shortest spellings.
    patterns.extend((0..2000).map(|_| ((next() % 10_000_000) as f64 / 1000.0).to_bits()));
    patterns.extend((0..2000).map(|_| ((next() >> 11) as f64 / 4.0).to_bits()));
    let mut module = module(&format!(
        "global @values, 8
        function @main() {{
        start:
            %i: i32 = copy 0
            jump again
        again:
            %p: ptr = element @values, %i, 8
            %x: f64 = load [%p]
            call print_f64(%x)
            call print_char(32_i8)
            %i: i32 = add %i, 1
            %more: i8 = lt %i, {}
            branch %more, again, end
        end:
            return
        }}",
        patterns.len()
    ));
    module.globals[0].data = patterns.iter().flat_map(|bits| bits.to_le_bytes()).collect();
    module.globals[0].size = 8 * patterns.len() as u32;
    let Some(toolchain) = toolchain() else { return };
    let found = Executable::link(&toolchain, x86::generate(&module).text()).run(b"");
    let expected = interpreted(&module, b"");
    let mut pairs = found.0.split(' ').zip(expected.0.split(' '));
    assert_eq!(pairs.find(|(found, expected)| found != expected), None);
    assert!(found == expected);
}

#[test]
fn words_are_read_as_the_console_reads_them() {
    let long = format!("{}7.5{}", "0".repeat(500), "1".repeat(500));
    let words = [
        "12",
        "-7x",
        "+4",
        "-",
        "+-1",
        "2147483647",
        "2147483648",
        "-2147483648",
        "-0",
        "007",
        "99999999999999999999999",
        "1.",
        ".5",
        "1.5.",
        "1e3",
        "0x10",
        "inf",
        "4\0",
        "é",
        "1\x0b",
        &long,
    ];
    let input: String = words.iter().map(|word| format!("{word} \t{word}\r\n{word}\n")).collect();
    let round = "%n: i32 = call read_i32_or_zero()
        call print_i32(%n)
        %ok: i8 = call read_i32(@n)
        call print_char(%ok)
        %n: i32 = load [@n]
        call print_i32(%n)
        %ok: i8 = call read_f64(@x)
        call print_char(%ok)
        %x: f64 = load [@x]
        call print_f64(%x)\n";
    let module = main_with("global @n, 4\nglobal @x, 8", &round.repeat(words.len() + 1));
    assert_like_interpreter(&module, input.as_bytes());
}

#[test]
fn every_fault_is_reported_in_the_common_words() {
    let Some(toolchain) = toolchain() else { return };
    let checks = FaultKind::ALL.iter().map(|&kind| {
        format!("check ne %n, {0}, {1} !{2}\n", kind as u32, kind.name(), kind as u32 - 1)
    });
    let body = format!(
        "call print_i32(1)\n%n: i32 = call read_i32_or_zero()\n{}",
        checks.collect::<String>()
    );
    let mut module = main_with("", &body);
    module.source_name = "a \"b\"\n.incbin \\ %s é.mod".to_owned();
    let executable = Executable::link(&toolchain, x86::generate(&module).text());
    for &kind in FaultKind::ALL {
        let (output, line) =
            (executable.output((kind as u32).to_string().as_bytes()), kind as u32 - 1);
        let report = Fault { kind, line }.report(&module.source_name) + "\n";
        assert_eq!(String::from_utf8_lossy(&output.stderr), report);
        assert_eq!(output.status.code(), Some(3));
        assert_eq!(behaviour_of(&output), fault("1", kind, line));
    }
}

#[test]
fn a_zero_divisor_is_a_fault_even_if_nobody_wants_the_result() {
    for division in ["div 1, %zero", "rem %zero, 0"] {
        let module = main_with("", &format!("%zero: i32 = copy 0\n%q: i32 = {division} !4"));
        assert_behaves(&module, b"", &fault("", FaultKind::DivisionByZero, 4));
    }
}

#[test]
fn a_wild_pointer_names_its_line() {
    for access in ["%x: i32 = load [%p + 8]", "call print_string(%p)", "clear %p, 1000"] {
        let body = format!(
            "call print_i32(1) !2\n%p: ptr = copy null !3\n{access} !4\ncall print_i32(2) !5"
        );
        assert_behaves(&main_with("", &body), b"", &fault("1", FaultKind::InvalidAddress, 4));
    }
}

const DESCEND: &str = "
    function @descend(%n: i32) -> i32 { !7
    start:
        %done: i8 = eq %n, 0 !8
        branch %done, bottom, deeper
    bottom:
        return 0
    deeper:
        %n: i32 = sub %n, 1
        %depth: i32 = call @descend(%n) !9
        TEMPORARIES
        return %depth
    }";

#[test]
fn recursion_goes_deep_under_tight_limits_and_then_overflows() {
    let Some(toolchain) = toolchain() else { return };
    let steps =
        (0..1000).map(|n| format!("%t{n}: i32 = xor %depth, 1\n%depth: i32 = copy %t{n}\n"));
    let descend = DESCEND
        .replace("TEMPORARIES", &(steps.collect::<String>() + "%depth: i32 = add %depth, 1"));
    let body = "%heap: ptr = call allocate(1000000000)\nstore [%heap + 999999999], 1_i8
        %n: i32 = call @descend(100000)\ncall print_i32(%n)\ncall @descend(-1)";
    let module = main_with(&format!("global @large, {}\n{descend}", limits::STATIC_BYTES), body);
    for assembly in at_both_levels(&module) {
        let executable = Executable::link(&toolchain, &assembly);
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -s 256; ulimit -v 4000000; exec \"$0\""]).arg(executable.path());
        let found = behaviour_of(&shell.output().unwrap());
        assert_eq!(found, fault("100000", FaultKind::StackOverflow, 7));
    }
}

#[test]
fn a_frame_fits_the_stack_or_overflows_it_at_once() {
    let frame =
        |name, bytes| format!("function @{name}() {{ !6\nslot $s, {bytes}\nstart:\nreturn\n}}\n");
    let functions =
        frame("fits", limits::STACK_BYTES - 4096) + &frame("huge", limits::STATIC_BYTES);
    let module = main_with(&functions, "call @fits()\ncall print_i32(1)\ncall @huge()");
    assert_behaves(&module, b"", &fault("1", FaultKind::StackOverflow, 6));
}

#[test]
fn the_heap_holds_exactly_its_limit() {
    let sizes = [-1, i64::from(limits::HEAP_BYTES) - 15, 9, 0, 0].map(|bytes| {
        format!("%p: ptr = call allocate({bytes})\n%got: i8 = ne %p, null\n%n: i32 = convert %got\ncall print_i32(%n)\n")
    });
    assert_behaves(&main_with("", &sizes.concat()), b"", &finished("01010"));
}

#[test]
fn a_large_global_keeps_its_first_bytes() {
    let module = main_with(
        "global @large, 400000000, \"hi\"\nglobal @after, 8",
        "store [@large + 399999996], 5\nstore [@after], 6\n%n: i32 = load [@large + 399999996]
        call print_string(@large)\ncall print_i32(%n)",
    );
    assert_behaves(&module, b"", &finished("hi5"));
}

#[test]
fn externals_interleave_and_are_missed_only_when_called() {
    let module = main_with(
        "global @text, 3, \"hi\"\nglobal @format, 9, \"%d %.1f\"
        external @puts(ptr) -> i32\nexternal @printf(ptr, i32, f64)\nexternal @cbrt(f64) -> f64
        external @never_called()\nexternal @print_i32(i32)",
        "call print_i32(1)\ncall @puts(@text)\n%x: f64 = call @cbrt(8.0)\ncall @printf(@format, 7, %x)
        call print_i32(3)\ncall @print_i32(4) !12",
    );
    assert_behaves(&module, b"", &fault("1hi\\n7 2.03", FaultKind::UndefinedExternal, 12));
}

#[test]
fn names_never_collide_or_inject_text() {
    let names = ["main", "putc", "%rax", "1f", "", "a\n\tud2", "runtime.fault", ".L0", "é", "main"];
    let mut module = main_with("", "call print_i32(1)");
    for name in names {
        module.declare_function(name, &[], None);
        module.add_global(name, 0);
    }
    assert_behaves(&module, b"", &finished("1"));
}

#[test]
fn output_that_cannot_be_written_ends_the_program() {
    let Some(toolchain) = toolchain() else { return };
    let module =
        module("function @main() {\nstart:\njump again\nagain:\ncall print_i32(1)\njump again\n}");
    let executable = Executable::link(&toolchain, x86::generate(&module).text());
    let mut command = Command::new(executable.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let closed = child.wait_with_output().unwrap();
    assert_eq!((behaviour_of(&closed).1, closed.stderr), (Ending::OutputClosed, Vec::new()));

    let read_only = File::open(executable.path()).unwrap();
    let refused = behaviour_of(&command.stdout(read_only).output().unwrap());
    assert!(matches!(refused.1, Ending::OutputFailed(_)), "{refused:?}");
}

#[test]
fn another_compiler_builds_the_library_itself() {
    let Some(toolchain) = framework_skip::or_skip(Toolchain::with_compiler("cc -g".as_ref()))
    else {
        return;
    };
    let assembly = x86::generate(&main_with("", "call print_f64(0.1)"));
    assert_eq!(Executable::link(&toolchain, assembly.text()).run(b""), finished("0.1"));

    let missing = Toolchain::with_compiler("no-such-compiler".as_ref()).unwrap_err();
    assert!(missing.to_string().contains("`no-such-compiler`, which cannot be run"), "{missing}");
}
