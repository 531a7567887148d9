//! Kills the running jobs if we die, however we die.
//!
//! A signal handler would miss `kill -9`. Instead a small shell reads from a pipe the list
//! of our jobs' process groups, each time it changes. The kernel closes the pipe when
//! we end, and the shell then kills the groups on the last list.

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};

const SCRIPT: &str = "trap '' HUP INT TERM
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- -$group; done";

struct Keeper {
    /// Absent on a system without a shell, where the CPU limit still ends a job.
    shell: Option<Child>,
    groups: Vec<i32>,
}

static KEEPER: LazyLock<Mutex<Keeper>> = LazyLock::new(|| {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", SCRIPT]).env_clear().current_dir("/").process_group(0);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    Mutex::new(Keeper { shell: shell.spawn().ok(), groups: Vec::new() })
});

pub(crate) fn watch(group: i32) {
    change(|groups| groups.push(group));
}

/// To be called before the group's leader is reaped, after which its number may be reused.
pub(crate) fn forget(group: i32) {
    change(|groups| groups.retain(|&other| other != group));
}

fn change(edit: impl FnOnce(&mut Vec<i32>)) {
    let mut keeper = KEEPER.lock().unwrap_or_else(PoisonError::into_inner);
    edit(&mut keeper.groups);
    let line: Vec<String> = keeper.groups.iter().map(i32::to_string).collect();
    if let Some(pipe) = keeper.shell.as_mut().and_then(|shell| shell.stdin.as_mut()) {
        // Jobs can go on without a keeper.
        let _ = pipe.write_all((line.join(" ") + "\n").as_bytes());
    }
}
