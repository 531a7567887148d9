//! The tutorial's language gets the engines, the explorer, assignments and grading for nothing.
//!
//! Given a subcommand, this program is `framework` with Tally as its one line of dialects.
//! The tests run it so.

#[allow(dead_code)]
#[path = "end_to_end/built.rs"]
mod built;
#[allow(dead_code)]
#[path = "end_to_end/scratch.rs"]
mod scratch;

use std::env;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Trial};
use scratch::{Done, Scratch};

const AS_FRAMEWORK: &str = "RUN_AS_FRAMEWORK";
const PROGRAM: &str = include_str!("programs/tally/programs/doubling.tally");

fn main() -> ExitCode {
    if env::var_os(AS_FRAMEWORK).is_some() {
        return framework::main(&[&dialect_tally::Tally]);
    }
    let tests: [(&str, fn()); 3] = [
        ("it_runs_everywhere", it_runs_everywhere),
        ("it_has_assignments", it_has_assignments),
        ("it_is_graded", it_is_graded),
    ];
    let trial = |(name, test): (&str, fn())| {
        Trial::test(format!("tally::{name}"), move || {
            test();
            Ok(())
        })
    };
    libtest_mimic::run(&Arguments::from_args(), tests.map(trial).into()).exit_code()
}

fn run(scratch: &Scratch, folder: &str, line: &str) -> Done {
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(AS_FRAMEWORK, "1").args(line.split(' ')).current_dir(scratch.path(folder));
    command.output().unwrap().into()
}

fn it_runs_everywhere() {
    let scratch = Scratch::new();
    scratch.write("a.tally", PROGRAM);
    let native = framework_skip::or_skip(framework_native::Toolchain::find()).map(|_| "x86");
    for engine in ["ir", "ssm"].into_iter().chain(native) {
        assert_eq!(
            run(&scratch, "", &format!("run a.tally --on {engine}")).exits(0).stdout,
            "6\n12\n24\n"
        );
    }
    run(&scratch, "", "explore a.tally").exits(0).prints("\"language\":\"Tally\"");
}

fn it_has_assignments() {
    let scratch = Scratch::new();
    for (folder, edition, status, points) in
        [("hw", "", 1, "; 0 of 40"), ("solved", " --solution", 0, "; 40 of 40")]
    {
        run(
            &scratch,
            "",
            &format!("new {folder} --dialect tally --stages lexer,parser,checker,ir{edition}"),
        )
        .exits(0);
        built::warm_like("snupl", &scratch.path(folder));
        run(&scratch, folder, "test").exits(status).prints(points);
    }
}

/// The one submission is a script that knows the answer to the one program.
fn it_is_graded() {
    let scratch = Scratch::new();
    run(&scratch, "", "new hw --dialect tally --stages ir --language other").exits(0);
    let answer =
        run(&scratch, "hw", "emit tests/programs/doubling.tally --stage ir").exits(0).stdout;
    scratch.write("class/a/src/run.sh", format!("cat > \"$3\" <<'END'\n{answer}END\n"));
    run(&scratch, "", "grade class --assignment hw --out marks --no-sandbox").exits(0);
    assert!(
        scratch.read("marks/grades.csv").contains("\na,10"),
        "{}",
        scratch.read("marks/grades.csv")
    );
}
