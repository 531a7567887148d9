//! Every way in which a run can go wrong.

use framework_runtime::{Fault, FaultKind};

use super::*;

fn fault(kind: FaultKind, line: u32) -> Ending {
    Ending::Fault(Fault { kind, line })
}

#[track_caller]
fn crashes(text: &str, profile: Profile, line: u32, reason: &str) {
    let Ending::Crashed(report) = ending(text, profile) else { panic!("`{text}` did not crash") };
    let heading = report.lines().next().unwrap();
    assert!(heading.starts_with(&format!("assembly line {line}: ")), "{text}: {report}");
    assert!(heading.contains(reason), "{text}: {report}");
}

#[test]
fn broken_rules_name_their_line() {
    for profile in [Classic, Wide] {
        crashes("push 1; add", profile, 2, "too few");
        crashes("push 1; push 0; calli $f; $f: pop", profile, 4, "too few");
        crashes("push 1; push 2; calli $f; $f: halt", profile, 3, "too few");
        crashes("push -1; calli $f; $f: halt", profile, 2, "count on the operand stack is -1");
        crashes("noop; noop", profile, 2, "left the code");
        crashes("jumpi 999; halt", profile, 1, "999 is outside the code");
        crashes("push 0; push 0; ret", profile, 3, "without a call");
        crashes("salloc 1; sfree 2", profile, 2, "released");
        crashes("push 0; calli $f; halt; $f: push 0; push 1; ret", profile, 6, "released");
        crashes("sysc 99", profile, 1, "no system call 99");
        crashes("push 0; sysc PUSH_ARG", profile, 2, "no argument 0");
    }
    crashes("sysc 12", Classic, 1, "no system call 12");
    crashes("push 1; storebi 7", Classic, 2, "store into the code");
    crashes("loadi 65533", Classic, 1, "past the end of memory");
    crashes("push 1; storei 65535", Classic, 2, "past the end of memory");
    crashes("jumpi 4; pushb 200", Classic, 2, "holds no instruction");
    crashes("push 100; sysc FREE", Classic, 2, "not allocated");
    assert!(matches!(ending("", Wide), Ending::Crashed(_)));
}

#[test]
fn a_loop_that_leaves_operands_is_stopped() {
    let program = program(&format!("$again: {}jumpi $again", "push 1; ".repeat(99)), Wide);
    let (_, run) =
        with_console("", |console| framework_ssm::run(&program, console, &Options::default()));
    assert!(matches!(run.ending, Ending::Crashed(report) if report.contains("stack is full")));
}

#[test]
fn a_crash_shows_the_last_instructions_as_written() {
    let report = "assembly line 5: the operand stack has too few values\nthe last instructions:\n     \
                  1 | jumpi $on\n     4 | push 'a'\n     5 | mul";
    for profile in [Classic, Wide] {
        let found = ending("jumpi $on; halt; $on:; push 'a' // one; mul", profile);
        assert_eq!(found, Ending::Crashed(report.to_owned()));
    }
}

#[test]
fn run_time_errors_name_their_source_line() {
    let cases = [
        ("push 1; push 0; div", FaultKind::DivisionByZero),
        ("push 1; push 0; rem32", FaultKind::DivisionByZero),
        ("push 0; check null-reference", FaultKind::NullReference),
        ("push 2; push 1; lt; check index-out-of-range", FaultKind::IndexOutOfRange),
        ("fault missing-return", FaultKind::MissingReturn),
        ("push 0; load", FaultKind::InvalidAddress),
        ("get_dp; push 1; storeb", FaultKind::InvalidAddress),
        ("push -4; load", FaultKind::InvalidAddress),
        ("loadl 2147483647", FaultKind::InvalidAddress),
        ("loadl -2147483648", FaultKind::InvalidAddress),
        ("push 0; sysc OUT_TEXT", FaultKind::InvalidAddress),
        ("get_fp; push -1; sysc CLEAR", FaultKind::InvalidAddress),
        ("salloc 40000000", FaultKind::StackOverflow),
    ];
    for (code, kind) in cases {
        assert_eq!(
            ending(&format!(".line 3; noop; .line 9; {code}"), Wide),
            fault(kind, 9),
            "{code}"
        );
    }
    let full = ".line 2; salloc 33554432; push 0; calli $f; .line 5; $f: halt";
    assert_eq!(ending(full, Wide), fault(FaultKind::StackOverflow, 5));
}

#[test]
fn the_classic_machine_notices_two_errors_itself() {
    let division = fault(FaultKind::DivisionByZero, 0);
    assert_eq!(ending("push 1; push 0; div", Classic), division);
    assert_eq!(ending("$f: push 0; calli $f", Classic), fault(FaultKind::StackOverflow, 0));

    let expected = fault(FaultKind::DivisionByZero, 4);
    assert!(Classic.accepts(&expected, &division) && Classic.accepts(&expected, &Ending::Finished));
    assert!(!Wide.accepts(&expected, &division) && !Wide.accepts(&expected, &Ending::Finished));
    assert!(!Classic.accepts(&fault(FaultKind::IndexOutOfRange, 4), &division));
    assert!(!Classic.accepts(&Ending::Finished, &division));
    assert!(!Classic.accepts(&expected, &Ending::Crashed(String::new())));
}

#[test]
fn limits_are_exact() {
    for profile in [Classic, Wide] {
        let run = |text, steps| behaviour(&program(text, profile), "", &limited(steps)).1;
        assert_eq!(run("noop; halt", 2), Run { ending: Ending::Finished, steps: 2 });
        assert_eq!(run("noop; halt", 1), Run { ending: Ending::OutOfSteps, steps: 1 });
        assert_eq!(run("$a: jumpi $a", 12_345), Run { ending: Ending::OutOfSteps, steps: 12_345 });
        assert_eq!(run("$a: sysc OUT_LN; jumpi $a", u64::MAX).ending, Ending::TooMuchOutput);
    }
}

#[test]
fn arguments_that_do_not_fit_are_refused() {
    let options = Options { arguments: vec!["x".repeat(65_535)], ..Options::default() };
    let (_, run) = behaviour(&program("halt", Classic), "", &options);
    assert!(matches!(run.ending, Ending::Crashed(report) if report.contains("arguments")));
}
