//! The debugger and the trace.

use framework_ssm::Debugger;

use super::*;

const TWICE: &str = "push 1; push 21; pushb 1; calli $f1_twice; sysc OUT_DEC; halt; \
    $f1_twice:; salloc 1; get_fp; push 4; add; load; dup; add; pushb 2; ret; .data; $text: \"hi\"";

/// The program's output and the reply to the last command, with runs of spaces made single.
fn session(commands: &[&str]) -> (String, String) {
    let program = program(TWICE, Classic);
    let mut debugger = Debugger::new(&program, &Options::default());
    with_console("", |console| {
        let replies: Vec<_> = commands.iter().map(|line| debugger.command(line, console)).collect();
        squeeze(replies.last().unwrap().as_deref().unwrap_or("(quit)"))
    })
}

fn squeeze(text: &str) -> String {
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn replies(commands: &[&str], expected: &str) {
    assert_eq!(session(commands).1, expected);
}

#[test]
fn stepping_shows_the_next_instruction() {
    replies(&["step"], "2 | push 21 [1]");
    replies(&["s 2", ""], "8 | salloc 1 []");
    replies(&["step 3", "next"], "5 | sysc OUT_DEC [1 42]");
    replies(&["step 6", "finish"], "5 | sysc OUT_DEC [1 42]");
    replies(&["c", "restart"], "1 | push 1 []");
    replies(&["quit"], "(quit)");
    assert_eq!(session(&["c", "step"]), ("42".into(), "the program halted after 15 steps".into()));
}

#[test]
fn breakpoints_are_labels_or_lines() {
    for place in ["break $f1_twice", "b f1_twice", "b twice", "b 7"] {
        replies(&[place, "continue"], "breakpoint\n8 | salloc 1 []");
    }
    replies(&["b 14", "b 5", "delete 14", "break"], "breakpoint at line 5: sysc OUT_DEC");
}

#[test]
fn views_show_operands_frames_and_memory() {
    replies(&["step 3", "operands"], "[1 21 1]");
    replies(
        &["step 6", "frames"],
        "#0 line 10 in $f1_twice, FP 65528, operands [65528]\nargument 1 FP+4 21\n\
         local 1 FP-4 0\n#1 line 5, FP 0, operands [1]",
    );
    replies(&["memory $text 1"], "34 00 02 68 69 ..hi 157801");
    replies(&["step 4", "m 65534"], "65534 00 15 ..\n65538 is outside the memory");
    replies(&["step 5", "registers"], "PC 21 FP 65528 SP 65524 DP 38 steps 5");
    assert!(session(&["step", "list"]).1.starts_with("1 | push 1\n> 2 | push 21\n"));
}

#[test]
fn mistakes_are_explained() {
    replies(&["contniue"], "there is no command `contniue`; did you mean `continue`?");
    replies(&["break $f1_twise"], "there is no label `$f1_twise`; did you mean `$f1_twice`?");
    replies(&["break $text"], "there is no instruction at $text");
    replies(&["step 0"], "`0` is not a count");
    replies(&["finish"], "no call is under way; try `continue`");
    replies(&["memory 18446744073709551615"], "18446744073709551615 is outside the memory");
    assert!(session(&["memory"]).1.starts_with("usage: memory WHAT"));
}

#[test]
fn a_trace_shows_each_instruction_as_written() {
    let program = program("push 'a'; push 1; lt; jumpi_z $end; noop; $end: halt", Wide);
    let mut trace = Vec::new();
    let mut machine = Machine::new(&program, &Options::default());
    let (_, run) = with_console("", |console| machine.trace(console, &mut trace).unwrap());
    let expected = "step line instruction operands\n1 1 push 'a' [97]\n2 2 push 1 [97 1]\n\
                    3 3 lt [0]\n4 4 jumpi_z $end []\n5 6 halt []";
    assert_eq!((squeeze(&String::from_utf8(trace).unwrap()), run.steps), (expected.into(), 5));
}
