//! What a confined job cannot do, under every choice of guards that this machine allows.
//!
//! Each attempt is aimed at a file, a listener or a process that the test sets up, and
//! is first shown to succeed without confinement.

use std::io::ErrorKind;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use framework_sandbox::{Guards, Job, ProcessLimits, Sandbox, Termination};
use tempfile::TempDir;

use crate::shell;

/// Folders `scratch`, `given` and `tools/secret`, the last two with a `file`.
struct Scene(TempDir);

impl Scene {
    fn new() -> Scene {
        let scene = Scene(tempfile::tempdir().unwrap());
        fs::set_permissions(scene.0.path(), PermissionsExt::from_mode(0o755)).unwrap();
        for folder in ["scratch", "given", "tools/secret"] {
            fs::create_dir_all(scene.path(folder)).unwrap();
        }
        for file in ["given/file", "tools/file", "tools/secret/file"] {
            fs::write(scene.path(file), "text").unwrap();
        }
        scene
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn sandbox(&self, guards: Guards) -> Sandbox {
        Sandbox::confined(guards, &[self.path("tools")], &[self.path("tools/secret")]).unwrap()
    }

    fn job(&self, script: &str) -> Job {
        shell(script)
            .folder(self.path("scratch"))
            .write(self.path("scratch"))
            .read(self.path("given"))
    }
}

/// Every choice among the available guards that protects files and suits the test.
fn choices(suits: impl Fn(Guards) -> bool) -> Vec<Guards> {
    let all = Guards::available();
    if !(all.landlock && all.seccomp && all.other_user) {
        framework_skip::skip(format!("some guards need a newer kernel or root: {all:?}"));
    }
    let mut choices = Vec::new();
    for bits in 0..8 {
        let guards = Guards {
            landlock: all.landlock && bits & 1 != 0,
            seccomp: all.seccomp && bits & 2 != 0,
            other_user: all.other_user && bits & 4 != 0,
        };
        if guards.protect_files() && suits(guards) && !choices.contains(&guards) {
            choices.push(guards);
        }
    }
    choices
}

fn assert_refused(script: &str, suits: impl Fn(Guards) -> bool) {
    let control = Sandbox::unconfined().run(&Scene::new().job(script)).unwrap();
    assert!(control.succeeded(), "`{script}` fails by itself: {control:?}");
    for guards in choices(suits) {
        let scene = Scene::new();
        let finished = scene.sandbox(guards).run(&scene.job(script)).unwrap();
        assert!(!finished.succeeded(), "`{script}` gets past {guards:?}");
    }
}

fn is_running(process: &str) -> bool {
    let status = fs::read_to_string(format!("/proc/{}/stat", process.trim()));
    status.is_ok_and(|status| !status.contains(") Z"))
}

fn assert_ends(process: &str) {
    assert!(process.trim().parse::<u32>().is_ok(), "{process:?} is not a process");
    let ends = (0..500).any(|_| {
        thread::sleep(Duration::from_millis(10));
        !is_running(process)
    });
    assert!(ends, "process {process} lives on");
}

#[test]
fn a_job_can_use_what_it_names() {
    for guards in choices(|_| true) {
        let scene = Scene::new();
        let script = "mkdir a && cat ../given/file ../tools/file > a/b && mv a/b c 2> /dev/null";
        let finished = scene.sandbox(guards).run(&scene.job(script)).unwrap();
        assert!(finished.succeeded(), "{guards:?}: {finished:?}");
        assert_eq!(fs::read_to_string(scene.path("scratch/c")).unwrap(), "texttext");
    }
}

#[test]
fn nothing_to_guard_files_with_is_refused() {
    let guards = Guards { seccomp: true, ..Guards::default() };
    assert_eq!(Sandbox::confined(guards, &[], &[]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn secrets_cannot_be_read_even_among_tools() {
    assert_refused("cat ../tools/secret/file", |_| true);
    assert_refused("ls ../tools/secret", |_| true);
    assert_refused("ln ../tools/secret/file here", |_| true);
}

#[test]
fn our_own_executable_cannot_be_run() {
    assert_refused(&format!("'{}' --list", env::current_exe().unwrap().display()), |_| true);
}

#[test]
fn nothing_outside_the_scratch_folder_can_be_changed() {
    for script in ["echo >> ../given/file", "rm ../given/file", "mkdir ../new", ": > ../tools/file"]
    {
        assert_refused(script, |_| true);
    }
    for script in ["chmod 0 ../given/file", "touch -c -d 2001-01-01 ../given/file"] {
        assert_refused(script, |guards| guards.seccomp || guards.other_user);
    }
}

#[test]
fn a_build_can_make_an_executable() {
    for guards in choices(|_| true) {
        let scene = Scene::new();
        let job = scene.job("echo 'exit 5' > made && chmod +x made && ./made").building();
        assert_eq!(scene.sandbox(guards).run(&job).unwrap().ending, Termination::Exited(5));
    }
}

#[test]
fn no_link_or_pipe_is_left_for_the_reader_of_results() {
    for guards in choices(|_| true) {
        let scene = Scene::new();
        let job = scene.job("ln -s ../tools/secret/file link; mkfifo pipe");
        scene.sandbox(guards).run(&job).unwrap();
        assert_eq!(fs::read_dir(scene.path("scratch")).unwrap().count(), 0, "{guards:?}");
    }
}

#[test]
fn authors_are_kept_apart() {
    for guards in choices(|_| true) {
        let scene = Scene::new();
        let sandbox = scene.sandbox(guards);
        let [owner, other] =
            ["given", "scratch"].map(|folder| sandbox.for_author(&scene.path(folder)).unwrap());
        let job = Job::new("cat").argument(scene.path("given/file"));
        assert!(owner.run(&job.clone().read(scene.path("given"))).unwrap().succeeded());
        assert!(!other.run(&job).unwrap().succeeded(), "{guards:?}");
    }
}

#[test]
fn a_private_folder_is_reached_unless_the_sandbox_says_otherwise() {
    for guards in choices(|_| true) {
        let scene = Scene::new();
        fs::set_permissions(scene.0.path(), PermissionsExt::from_mode(0o700)).unwrap();
        let (sandbox, file) = (scene.sandbox(guards), scene.path("given/file"));
        let finished = sandbox.run(&Job::new("cat").argument(&file).read(&file)).unwrap();
        assert_eq!(finished.succeeded(), sandbox.can_reach(&file), "{guards:?}");
    }
}

#[test]
fn our_environment_is_not_passed_on() {
    assert_refused("test -n \"$CARGO_MANIFEST_DIR\"", |_| true);
}

#[test]
fn a_listener_cannot_be_reached() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    assert_refused(&format!("bash -c ': > /dev/tcp/127.0.0.1/{port}'"), |guards| guards.seccomp);
    listener.set_nonblocking(true).unwrap();
    let connections = listener.incoming().take_while(Result::is_ok).count();
    assert_eq!(connections, 1, "only the unconfined control connects");
}

#[test]
fn another_process_cannot_be_signalled() {
    let mut bystander = Command::new("sleep").arg("20").spawn().unwrap();
    let script = format!("kill -s WINCH {}", bystander.id());
    assert_refused(&script, |guards| guards.seccomp || guards.other_user);
    bystander.kill().unwrap();
    bystander.wait().unwrap();
}

#[test]
fn nothing_outlives_its_job() {
    for guards in choices(|guards| guards.seccomp || guards.other_user) {
        let scene = Scene::new();
        let job = scene.job("sleep 20 & echo $!; setsid sleep 20 & echo $!; sleep 0.1");
        let printed = scene.sandbox(guards).run(&job).unwrap().stdout;
        String::from_utf8(printed).unwrap().lines().for_each(assert_ends);
    }
}

#[test]
fn many_small_files_count_as_output() {
    let job = "for n in $(seq 200); do head -c 1000 /dev/zero > $n; sleep 0.05; done";
    let scene = Scene::new();
    let job = scene.job(job).limits(ProcessLimits { file_bytes: 1000, ..ProcessLimits::TEST });
    assert_eq!(Sandbox::unconfined().run(&job).unwrap().ending, Termination::TooMuchOutput);
}

/// The test starts itself again, to have a supervisor that it can kill.
#[test]
fn jobs_die_with_their_supervisor() {
    if let Some(folder) = env::var_os("SUPERVISE_IN") {
        let job = shell("sleep 20 & sleep 0.2; echo $! > next; mv next child; wait");
        Sandbox::unconfined().run(&job.folder(folder)).unwrap();
        return;
    }
    let scene = Scene::new();
    let mut supervisor = Command::new(env::current_exe().unwrap());
    supervisor.arg("jobs_die_with_their_supervisor").env("SUPERVISE_IN", scene.0.path());
    let mut supervisor = supervisor.stdout(Stdio::null()).spawn().unwrap();
    let child = (0..1000).find_map(|_| {
        thread::sleep(Duration::from_millis(10));
        fs::read_to_string(scene.path("child")).ok()
    });
    let child = child.unwrap();
    assert!(is_running(&child));
    supervisor.kill().unwrap();
    supervisor.wait().unwrap();
    assert_ends(&child);
}
