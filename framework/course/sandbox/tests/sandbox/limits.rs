//! What holds in every sandbox: input and output, endings and limits.

use std::time::Duration;

use framework_sandbox::{Finished, Job, ProcessLimits, Sandbox, Termination};

use crate::shell;

const BRIEF: Duration = Duration::from_millis(100);

fn run(job: Job) -> Finished {
    Sandbox::unconfined().run(&job).unwrap()
}

fn ending(script: &str, limits: ProcessLimits) -> Termination {
    run(shell(script).limits(limits)).ending
}

#[test]
fn a_job_gets_its_input_variables_and_folder() {
    let input = vec![b'x'; 1 << 20];
    let job = shell("cat; echo $WORD $PWD >&2; exit 7").variable("WORD", "in").folder("/");
    let finished = run(job.input(input.clone()));
    assert_eq!(finished.ending, Termination::Exited(7));
    assert!(finished.stdout == input);
    assert_eq!(finished.stderr, b"in /\n");
}

#[test]
fn input_need_not_be_read() {
    assert!(run(shell("true").input(vec![0; 1 << 20])).succeeded());
}

#[test]
fn a_missing_program_is_an_error_and_not_an_ending() {
    assert!(Sandbox::unconfined().run(&Job::new("/no/such/program")).is_err());
}

#[test]
fn a_signal_is_reported() {
    assert_eq!(ending("kill -s SEGV $$", ProcessLimits::TEST), Termination::Signalled(11));
}

#[test]
fn computing_and_sleeping_end_differently() {
    let limits = ProcessLimits { cpu_time: BRIEF, ..ProcessLimits::TEST };
    assert_eq!(ending("while :; do :; done", limits), Termination::OutOfCpuTime);
    assert_eq!(ending("sleep 0.3", limits), Termination::Exited(0));
    assert_eq!(
        ending("sleep 20", ProcessLimits { wall_time: BRIEF, ..limits }),
        Termination::OutOfWallTime
    );
}

#[test]
fn output_may_reach_its_limit_but_not_pass_it() {
    let limits = ProcessLimits { output_bytes: 4, ..ProcessLimits::TEST };
    assert_eq!(ending("echo abc", limits), Termination::Exited(0));
    assert_eq!(ending("echo abcd >&2", limits), Termination::TooMuchOutput);
    let finished = run(shell("yes").limits(limits));
    assert_eq!(
        (finished.ending, &finished.stdout[..]),
        (Termination::TooMuchOutput, &b"y\ny\n"[..])
    );
}

#[test]
fn a_file_cannot_grow_past_its_limit() {
    let folder = tempfile::tempdir().unwrap();
    let job = shell("exec head -c 5000 /dev/zero > file").folder(folder.path());
    let finished = run(job.limits(ProcessLimits { file_bytes: 1000, ..ProcessLimits::TEST }));
    assert_eq!(finished.ending, Termination::TooMuchOutput);
    assert_eq!(folder.path().join("file").metadata().unwrap().len(), 1000);
}

#[cfg(target_os = "linux")]
#[test]
fn the_whole_group_is_measured() {
    let limits = ProcessLimits { cpu_time: BRIEF, processes: 8, ..ProcessLimits::TEST };
    assert_eq!(ending("(while :; do :; done) & sleep 20", limits), Termination::OutOfCpuTime);
    let many = "for n in 1 2 3 4 5 6 7 8 9; do sleep 20 & done; wait";
    assert_eq!(ending(many, limits), Termination::TooManyProcesses);
    let hungry = "dd if=/dev/zero bs=64M count=1 | sleep 20";
    assert_eq!(
        ending(hungry, ProcessLimits { memory_bytes: 32 << 20, ..ProcessLimits::TEST }),
        Termination::OutOfMemory
    );
}
