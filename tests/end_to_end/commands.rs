//! `dialects`, `check`, `run`, `emit` and `build`.

use std::io::Read;
use std::process::{Command, Stdio};

use framework_native::Toolchain;

use crate::scratch::{Done, Scratch};

const DIVIDES: &str =
    "module m;\nvar zero: integer;\nbegin\n  WriteInt(7);\n  WriteInt(1 / zero)\nend m.\n";

fn engines() -> Vec<&'static str> {
    ["ir", "ssm"]
        .into_iter()
        .chain(framework_skip::or_skip(Toolchain::find()).map(|_| "x86"))
        .collect()
}

#[test]
fn dialects_are_listed() {
    Scratch::new().run("dialects").exits(0).prints("snupl");
}

#[test]
fn a_run_time_error_keeps_the_output_and_names_its_line() {
    let scratch = Scratch::new();
    scratch.write("m.mod", DIVIDES);
    for engine in engines() {
        let done = scratch.run(&format!("run m.mod --on {engine}")).exits(3);
        assert_eq!(done.stdout, "7");
        assert_eq!(done.stderr, "m.mod:5: run-time error[division-by-zero]: division by zero\n");
    }
}

#[test]
fn a_built_executable_runs_alone() {
    let Some(_) = framework_skip::or_skip(Toolchain::find()) else { return };
    let scratch = Scratch::new();
    scratch.write("m.mod", DIVIDES).run("build m.mod -o m").exits(0);
    Done::from(Command::new(scratch.path("m")).output().unwrap()).exits(3).prints("7");
}

#[test]
fn without_a_c_compiler_only_x86_is_missing() {
    let scratch = Scratch::new();
    scratch.write("m.mod", DIVIDES);
    let run = |engine| {
        Done::from(
            scratch
                .command(&["run", "m.mod", "--on", engine])
                .env("PATH", "")
                .env_remove("CC")
                .output()
                .unwrap(),
        )
    };
    run("x86").exits(2).says("--on ssm");
    run("ssm").exits(3).prints("7");
}

#[test]
fn a_diagnostic_has_a_code_a_place_the_line_and_a_hint() {
    let scratch = Scratch::new();
    scratch.write("m.mod", "module m;\nvar b: integer;\nbegin\n  while (b) do end\nend m.");
    let expected = "error[type-mismatch]: this condition is an integer, not a boolean
 --> m.mod:4:10
  |
4 |   while (b) do end
  |          ^ compare it with something, as in `b # 0`

";
    assert_eq!(scratch.run("check m.mod").exits(1).stderr, expected);
}

#[test]
fn a_syntax_error_names_exactly_the_tokens_that_could_come() {
    let scratch = Scratch::new();
    let message = |body: &str| {
        let done = scratch
            .write("m.mod", format!("module m; begin {body} end m."))
            .run("check m.mod")
            .exits(1);
        let expected = done
            .stderr
            .split_once("; expected ")
            .unwrap()
            .1
            .split_once('\n')
            .unwrap()
            .0
            .replace(" or ", ", ");
        let mut tokens: Vec<_> =
            expected.split(", ").map(|token| token.trim_matches('`').to_owned()).collect();
        tokens.sort();
        tokens.join(" ")
    };
    assert_eq!(message("WriteLn;"), "( := [");
    assert_eq!(message("x := 1 < 2 )"), "&& * + - / ; end ||");
    assert_eq!(message("x := (y ;"), "# && ( ) * + - / < <= = > >= [ ||");
}

#[test]
fn emit_never_overwrites_its_input() {
    let scratch = Scratch::new();
    scratch
        .write("m.mod", DIVIDES)
        .run("emit m.mod --stage ir -o ./m.mod")
        .exits(2)
        .says("is the input");
    assert_eq!(scratch.read("m.mod"), DIVIDES);
}

#[test]
fn wrong_usage_is_explained() {
    let scratch = Scratch::new();
    scratch.write("m.txt", DIVIDES);
    scratch.run("check m.txt").exits(2).says("--dialect snupl");
    scratch.run("check m.txt --dialect snpl").exits(2).says("did you mean `snupl`");
    scratch.run("check absent.mod").exits(2).says("cannot read absent.mod");
    scratch.run("emit m.txt --dialect snupl --stage praser").exits(2).says("did you mean `parser`");
    scratch
        .run("emit m.txt --dialect snupl --stage interpreter")
        .exits(2)
        .says("no interpreter stage");
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let scratch = Scratch::new();
    scratch.write("m.mod", "module m; begin while (true) do WriteLn() end end m.");
    for engine in engines() {
        let mut command = scratch.command(&["run", "m.mod", "--on", engine]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        assert_eq!(Done::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
    }
}

#[test]
fn a_pass_can_be_run_and_printed_alone() {
    let scratch = Scratch::new();
    scratch.write(
        "m.mod",
        "module m; function f: integer; begin return 6 * 7 end f; begin WriteInt(f()) end m.",
    );
    scratch
        .run("emit m.mod --stage opt --pass constants")
        .exits(0)
        .prints("return 42")
        .prints("call @f");
    scratch.run("emit m.mod --stage opt --each-pass").exits(0).prints("==== after inline");
    scratch.run("emit m.mod --stage opt --pass fold").exits(2).says("constants");
}

#[test]
fn doctor_says_what_is_missing_and_how_to_get_it() {
    let scratch = Scratch::new();
    let done =
        Done::from(scratch.command(&["doctor"]).env("PATH", "").env_remove("CC").output().unwrap());
    done.exits(2)
        .prints("missing  cargo")
        .prints("rustup.rs")
        .prints("missing  git")
        .prints("missing  cc");
    scratch.run("doctor").prints("ok       cargo");
}

#[test]
fn completions_and_manual_pages_cover_the_commands() {
    let scratch = Scratch::new();
    scratch.run("completions bash").exits(0).prints("--stage");
    scratch.run("man pages").exits(0);
    assert!(scratch.read("pages/framework.1").contains("framework\\-emit"));
    assert!(scratch.read("pages/framework-emit.1").contains("stage"));
}

#[test]
fn a_wild_pointer_is_a_run_time_error_on_every_engine() {
    // A component of type void has no size, so its address is that of the next one.
    let program = "(r.n = 24, printInt(1), printInt(([ptr ptr integer]@r.v)^^))
        where var r: rec {v: void, n: integer} fun printInt(i: integer): void end";
    let scratch = Scratch::new();
    scratch.write("p.prev", program);
    for (engine, level) in engines().into_iter().flat_map(|engine| [(engine, 0), (engine, 1)]) {
        let done = scratch.run(&format!("run p.prev --on {engine} -O{level}")).exits(3);
        done.prints("1").says("p.prev:1: run-time error[invalid-address]");
    }
}

#[test]
fn an_external_function_links_natively_and_is_an_error_elsewhere() {
    let scratch = Scratch::new();
    scratch.write("p.prev", "(printInt(labs(-5)), puts(\"!\")) where fun printInt(i: integer): void fun labs(i: integer): integer fun puts(s: string): void end");
    scratch.run("run p.prev --on ssm").exits(3).says("undefined-external");
    if engines().contains(&"x86") {
        assert_eq!(scratch.run("run p.prev --on x86").exits(0).stdout, "5!\n");
    }
}
