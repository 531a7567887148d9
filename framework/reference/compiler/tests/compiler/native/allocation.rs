//! Judging allocations, and what the two allocators achieve.

use framework_ir::interpret_counting;
use framework_x86::Home::{self, Stack};
use framework_x86::MachineRegister::*;

use super::*;

const RCX: Home = Home::Register(Rcx);
const RSI: Home = Home::Register(Rsi);
const RBX: Home = Home::Register(Rbx);

/// A module whose second function takes `%0` and `%1` and starts with `body`.
fn with_function(body: &str) -> Module {
    module(&format!(
        "function @main() {{\nstart:\n%0: i32 = call @f(3, 4)\ncall print_i32(%0)\nreturn\n}}
        function @f(%0: i32, %1: i32) -> i32 {{\nb0:\n{body}\n}}"
    ))
}

#[track_caller]
fn assert_refused(body: &str, homes: &[Home], reason: &str) {
    let allocation = Allocation { homes: homes.to_vec() };
    let error = select::check(&with_function(body).functions[1], &allocation).unwrap_err();
    assert!(error.to_string().contains(reason), "{error}");
}

/// The allocation passes the check, and its code works.
#[track_caller]
fn assert_works(body: &str, homes: &[Home]) {
    let module = with_function(body);
    let assembly =
        selected(&module, &[vec![RCX], homes.to_vec()].map(|homes| Allocation { homes }));
    let Some(toolchain) = toolchain() else { return };
    assert_eq!(Executable::link(&toolchain, &assembly).run(b""), interpreted(&module, b""));
}

const SUM: &str = "%2: i32 = mul %0, %1 !5\n%2: i32 = add %2, %1\nreturn %2";

#[test]
fn malformed_allocations_are_refused() {
    assert_refused(SUM, &[RCX], "has 1 homes, but there are 3 registers");
    assert_refused(SUM, &[RCX, RSI, Home::Register(Rax)], "%2 is in %rax, but the back end keeps");
    assert_refused(SUM, &[RCX, RSI, Home::Register(Xmm0)], "only doubles");
}

#[test]
fn live_values_cannot_share_a_home() {
    let reason = "in function `f`: at instruction 1 of b0 (line 5), %2 is assigned while %1 is live, and both are in %rsi";
    assert_refused(SUM, &[RCX, RSI, RSI], reason);
    assert_refused(SUM, &[RCX, Stack(9), Stack(9)], "both are in stack home 9");
    assert_refused(SUM, &[RSI, RSI, RCX], "the parameters %0 and %1 are both live on entry");
    assert_works(SUM, &[Stack(u32::MAX), RSI, Stack(u32::MAX)]);
}

#[test]
fn a_value_stays_live_round_a_loop() {
    let body =
        "jump b1\nb1:\n%0: i32 = sub %0, %1\n%2: i8 = gt %0, 0\nbranch %2, b1, b2\nb2:\nreturn %0";
    assert_refused(body, &[RCX, RSI, RSI], "%2 is assigned while %1 is live");
}

#[test]
fn only_callee_saved_registers_survive_a_call() {
    let body = "call print_i32(%0)\nreturn %1";
    assert_refused(body, &[RCX, RSI], "%1 is live across a call, but is in %rsi");
    assert_works(body, &[RCX, RBX]);
}

#[test]
fn copies_may_share_a_home_while_they_are_equal() {
    let copies = "%2: i32 = copy %0\njump b1\nb1:\n%3: i32 = copy %0\n";
    let sum = "%1: i32 = add %2, %3\n%1: i32 = add %1, %0\nreturn %1";
    assert_works(&format!("{copies}{sum}"), &[RCX, RSI, RCX, RCX]);
    assert_works(&format!("{copies}{sum}"), &[RCX, RSI, RBX, RBX]);
    let changed = format!("%2: i32 = copy %0\n%0: i32 = neg %0\n%3: i32 = copy %0\n{sum}");
    assert_refused(&changed, &[RCX, RSI, RBX, RBX], "%3 is assigned while %2 is live");
}

#[test]
fn dead_values_may_be_anywhere() {
    assert_works("%2: i32 = div %0, 2\nreturn %0", &[RCX, RCX, RCX]);
    assert_works("%1: i32 = neg %0\nreturn %1", &[RCX, RCX]);
}

fn accesses(module: &Module, allocations: &[Allocation]) -> u64 {
    let (mut input, mut output) = (std::io::empty(), std::io::sink());
    let mut console = Console::new(&mut input, &mut output, u64::MAX);
    let counts = interpret_counting(module, &mut console, 1 << 30).1;
    let functions = select::accesses_by_cause(module, allocations, &counts).into_iter();
    functions.map(|it| it.for_saving + it.for_copies + it.by_register.iter().sum::<u64>()).sum()
}

#[test]
fn accesses_count_reads_writes_and_saved_registers() {
    let count = |homes: [Home; 3]| {
        accesses(
            &with_function(SUM),
            &[vec![RCX], homes.to_vec()].map(|homes| Allocation { homes }),
        )
    };
    assert_eq!(count([RCX, RSI, RCX]), 0);
    assert_eq!(count([RCX, Stack(0), RCX]), 3);
    assert_eq!(count([RBX, RSI, RBX]), 2);
}

#[test]
fn a_copy_is_free_only_within_one_home() {
    let module = with_function("%2: i32 = copy %0\nreturn %2");
    let count = |homes: [Home; 3]| {
        accesses(&module, &[vec![RCX], homes.to_vec()].map(|homes| Allocation { homes }))
    };
    assert_eq!(count([RCX, RSI, RCX]), 0);
    assert_eq!(count([RCX, RSI, RSI]), 1);
    assert_eq!(count([Stack(0), RSI, Stack(0)]), 2);
    assert_eq!(count([Stack(0), RSI, Stack(1)]), 4);
}

/// `count` variables that all stay live while `middle` runs.
fn with_variables(count: usize, middle: &str) -> Module {
    let set: String = (0..count).map(|n| format!("%v{n}: i32 = add %1, {n}\n")).collect();
    let sum: String = (0..count).map(|n| format!("%0: i32 = add %0, %v{n}\n")).collect();
    with_function(&format!("{set}{middle}\n{sum}return %0"))
}

#[test]
fn what_a_loop_uses_is_not_spilled() {
    let accesses_for = |allocator, rounds| {
        let module = with_variables(
            30,
            &format!(
            "jump b1\nb1:\n%next: i32 = add %0, 1\n%v7: i32 = add %v7, %v20\n%0: i32 = or %next, 0
            %more: i8 = lt %0, {rounds}\nbranch %more, b1, b2\nb2:"
        ),
        );
        accesses(&module, &allocate(allocator, &module))
    };
    for allocator in ALLOCATORS {
        assert_eq!(accesses_for(allocator, 10), accesses_for(allocator, 1000));
    }
}

#[test]
fn copies_are_coalesced() {
    let module =
        with_function("%2: i32 = copy %0\ncall print_i32(%1)\n%3: i32 = copy %2\nreturn %3");
    for allocator in ALLOCATORS {
        let homes = allocator(&module.functions[1]).homes;
        assert_eq!([homes[2], homes[3]], [homes[0]; 2]);
    }
}

#[test]
fn estimated_liveness_covers_a_long_loop() {
    let blocks: String = (2..600)
        .map(|n| {
            format!("b{n}:\n%t{n}: i32 = add %0, {n}\n%0: i32 = xor %t{n}, 5\njump b{}\n", n + 1)
        })
        .collect();
    let module = with_variables(
        3,
        &format!(
            "%step: i32 = copy 1\njump b1\nb1:\n%1: i32 = sub %1, %step\njump b2\n{blocks}b600:
        %more: i8 = gt %1, 0\nbranch %more, b1, b601\nb601:"
        ),
    );
    assert_like_interpreter(&module, b"");
}
