//! What a student is told about wrong assembly, which supplies no line table.

use framework_native::LinkError;
use framework_runtime::{Fault, FaultKind};

use super::*;

fn program(body: &str) -> String {
    format!(".globl program.main\nprogram.main:\n{body}\n")
}

fn run(body: &str) -> Option<Behaviour> {
    Some(Executable::link(&toolchain()?, &program(body)).run(b""))
}

#[test]
fn broken_conventions_are_named() {
    let cases = [
        ("call runtime.print_i32; ret", "not a multiple of 16 at a call of runtime.print_i32"),
        ("movq $1, %r13; ret", "returned with %r13 changed"),
        ("ret $8", "returned with %rsp changed"),
        ("pushq %rbx; ret", "a jump or return led outside the code"),
        ("pushq $0; ret", "a jump or return led outside the code"),
        ("xorl %ecx, %ecx; idivl %ecx", "a division trapped"),
        ("movl $99, %edi; call runtime.fault", "without the number of a run-time error"),
    ];
    for (body, reason) in cases {
        let Some((_, ending)) = run(body) else { return };
        assert!(matches!(&ending, Ending::Crashed(text) if text.contains(reason)), "{ending:?}");
    }
}

#[test]
fn faults_have_the_right_kind_without_a_line_table() {
    let cases = [
        ("call program.main", FaultKind::StackOverflow),
        ("subq $2000000000, %rsp; pushq %rax", FaultKind::StackOverflow),
        ("movq 16, %rax", FaultKind::InvalidAddress),
        ("movq -300000000(%rsp), %rax", FaultKind::InvalidAddress),
        ("movq (%rbx), %rax", FaultKind::InvalidAddress),
    ];
    for (body, kind) in cases {
        let Some((_, ending)) = run(body) else { return };
        assert_eq!(ending, Ending::Fault(Fault { kind, line: 0 }), "{body}");
    }
}

#[test]
fn what_was_never_set_or_saved_is_junk() {
    let body = "subq $24, %rsp; movl 8(%rsp), %edi; movl $1, %r10d; call runtime.print_i32
        movl %r10d, %edi; call runtime.print_i32; addq $24, %rsp; ret";
    let Some(found) = run(body) else { return };
    assert_eq!(found, ((0xa5a5_a5a5_u32 as i32).to_string().repeat(2), Ending::Finished));
}

#[test]
fn complaints_quote_the_line_or_name_the_symbol() {
    let Some(toolchain) = toolchain() else { return };
    let directory = tempfile::tempdir().unwrap();
    let complaint = |assembly: &str| match toolchain.link(assembly, &directory.path().join("out")) {
        Err(LinkError::Refused(complaint)) => complaint,
        other => panic!("{other:?}"),
    };
    let wrong = complaint(&program("\tmovl %rax, %ecx"));
    assert!(wrong.starts_with("line 3: ") && wrong.ends_with("\n    movl %rax, %ecx"), "{wrong}");
    assert!(complaint(&program("call gone; call gone")).contains("gone"));
    assert!(complaint("").contains("program.main"));

    let nowhere = toolchain.link(&program("ret"), &directory.path().join("no/such/place"));
    assert!(matches!(nowhere, Err(LinkError::System(_))), "{nowhere:?}");
}
