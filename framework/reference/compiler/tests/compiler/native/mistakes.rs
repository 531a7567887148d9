//! What a student is told about wrong assembly, which supplies no line table.

use framework_native::{LinkError, with_watched_calls};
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
fn watched_calls_name_the_function_that_breaks_the_convention() {
    let Some(toolchain) = toolchain() else { return };
    let run = |padding: u32, callee: &str| {
        let main = format!(
            "pushq %rbx\nmovl $5, %eax\ncall fine\nsubq ${padding}, %rsp\ncallq f.1 # a comment
            addq ${padding}, %rsp\nmovl %eax, %edi\ncall runtime.print_i32\npopq %rbx\nret"
        );
        let assembly = with_watched_calls(&program(&format!("{main}\nfine:\nret\nf.1:\n{callee}")));
        Executable::link(&toolchain, &assembly).run(b"")
    };
    let crashed = |reason: &str| (String::new(), Ending::Crashed(reason.to_owned()));
    let changed = |register: &str| {
        crashed(&format!(
            "f.1 returned with {register} changed, which every function must preserve"
        ))
    };
    assert_eq!(run(16, "incl %eax\nret"), ("6".to_owned(), Ending::Finished));
    assert_eq!(run(8, "ret"), crashed("%rsp was not a multiple of 16 at a call of f.1"));
    assert_eq!(run(0, "xorl %ebx, %ebx\nret"), changed("%rbx"));
    assert_eq!(run(0, "incq %r15\nret"), changed("%r15"));
    assert_eq!(run(16, "ret $16"), changed("%rsp"));
    // This goes deeper than the library keeps records.
    let recursion = "incl %eax\ncmpl $9000, %eax\nje 1f\npushq %rbx\nmovl %eax, %ebx\ncall f.1
        popq %rbx\n1: ret";
    assert_eq!(run(0, recursion), ("9000".to_owned(), Ending::Finished));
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
