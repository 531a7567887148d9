//! `ssm`, and the classic profile of `emit` and `run`.

use std::fs::File;

use crate::scratch::{Done, Scratch};

const ECHO: &str = "push 1\nsysc PUSH_ARG\nsysc OUT_STR\nhalt\n";

#[test]
fn emitted_classic_assembly_runs_as_text_and_as_a_binary() {
    let scratch = Scratch::new();
    scratch.write("m.mod", "module m;\nbegin\n  WriteStr(\"n=\"); WriteInt(6 * 7)\nend m.\n");
    scratch.run("emit m.mod --stage ssm --profile classic -o m.ssma").exits(0);
    scratch.run("ssm m.ssma --profile classic --noise").exits(0).prints("n=42");
    scratch.run("ssm m.ssma -o m.ssm").exits(0);
    scratch.run("ssm m.ssm").exits(0).prints("n=42");
    scratch.run("ssm m.ssm --list").exits(0).prints("sysc OUT_DEC");
    scratch.run("ssm m.ssm --profile wide").exits(2).says("only the classic profile");
}

#[test]
fn a_program_gets_its_arguments_and_can_be_traced() {
    let scratch = Scratch::new();
    let done = scratch.write("a.ssma", ECHO).run("ssm a.ssma one -2 --trace").exits(0);
    assert_eq!(done.says("sysc PUSH_ARG").stdout, "-2");
}

#[test]
fn whatever_stops_a_program_names_the_assembly_line() {
    let scratch = Scratch::new();
    scratch.write("a.ssma", ECHO).write("b.ssma", ".line 9\npush 1\npush 0\ndiv\n");
    scratch.run("ssm a.ssma").exits(3).says("a.ssma: assembly line 2: ").says("1 | push 1");
    scratch.run("ssm a.ssma x y --steps 2").exits(3).says("line 3: stopped at the limit of 2");
    scratch.run("ssm b.ssma").exits(3).says("line 4: run-time error[division-by-zero]");
}

#[test]
fn a_bad_file_is_refused_with_the_cause() {
    let scratch = Scratch::new();
    scratch.write("a.ssma", "noop\npsuh 1\n").write("text.ssm", ECHO);
    scratch.run("ssm a.ssma").exits(1).says("a.ssma:2:1").says("did you mean `push`?");
    scratch.run("ssm text.ssm").exits(1).says("extension .ssma");
    scratch.run("ssm missing.ssma").exits(2).says("cannot read missing.ssma");
}

#[test]
fn the_debugger_takes_commands_and_the_program_its_own_input() {
    let scratch = Scratch::new();
    scratch.write("a.ssma", "sysc READ_INT\npop\n$show: sysc OUT_DEC\nhalt\n");
    scratch.write("input", "42").write("commands", "break show\ncontinue\nc\n");
    let mut command = scratch.command(&["ssm", "a.ssma", "--debug", "--input", "input"]);
    let output = command.stdin(File::open(scratch.path("commands")).unwrap()).output().unwrap();
    Done::from(output).exits(0).prints("[42]").prints("halted after 4 steps");
}

#[test]
fn a_classic_run_time_error_is_a_quiet_halt() {
    let scratch = Scratch::new();
    scratch.write("a.lpl", "begin int x; print 7; print 1 / x; print 8; end");
    let done = scratch.run("run a.lpl --profile classic").exits(0);
    assert_eq!((done.stdout.as_str(), done.stderr.as_str()), ("7", ""));
}
