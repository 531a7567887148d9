//! Adds up what the processes of one group use, from Linux's `/proc`.
//!
//! The kernel's own limits are per process, and count memory that is only reserved.
//! Where there is no `/proc`, the census finds nothing.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use walkdir::WalkDir;

use crate::system;

#[derive(Default)]
pub(crate) struct Usage {
    pub cpu_time: Duration,
    pub memory_bytes: u64,
    pub threads: u64,
    /// How much the job's folders have grown, or zero if they were not measured.
    pub disk_bytes: u64,
    /// Whether some thread is on a processor or waiting for one.
    pub runnable: bool,
}

/// Folders are measured only every so many times, since they may hold many files.
const TAKES_PER_DISK_CHECK: u32 = 20;

pub(crate) struct Census<'job> {
    group: i32,
    folders: &'job [PathBuf],
    takes: u32,
    /// What the folders held when they were first measured.
    first_disk_bytes: Option<u64>,
    /// Processes that belong to other groups, so that each is read only once.
    strangers: HashSet<i32>,
}

impl<'job> Census<'job> {
    pub fn of_group(group: i32, folders: &'job [PathBuf]) -> Census<'job> {
        Census { group, folders, takes: 0, first_disk_bytes: None, strangers: HashSet::new() }
    }

    pub fn take(&mut self) -> Usage {
        let mut usage = Usage::default();
        let mut strangers = HashSet::new();
        for process in processes() {
            if self.strangers.contains(&process) || system::group_of(process) != self.group {
                strangers.insert(process);
            } else if let Ok(status) = fs::read(format!("/proc/{process}/stat")) {
                usage.add(&String::from_utf8_lossy(&status));
                usage.runnable = usage.runnable || has_runnable_thread(process);
            }
        }
        self.strangers = strangers;
        self.takes += 1;
        if self.takes.is_multiple_of(TAKES_PER_DISK_CHECK) {
            let entries = self.folders.iter().flat_map(WalkDir::new).flatten();
            let bytes: u64 = entries.flat_map(|entry| entry.metadata()).map(|it| it.len()).sum();
            usage.disk_bytes = bytes.saturating_sub(*self.first_disk_bytes.get_or_insert(bytes));
        }
        usage
    }
}

pub(crate) fn processes() -> impl Iterator<Item = i32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// A process's own state is its first thread's, which in a student's compiler only waits.
fn has_runnable_thread(process: i32) -> bool {
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    threads.flat_map(|thread| fs::read(thread.path().join("stat"))).any(|status| {
        let status = String::from_utf8_lossy(&status);
        status.rsplit_once(") ").is_some_and(|(_, rest)| rest.starts_with('R'))
    })
}

impl Usage {
    fn add(&mut self, status: &str) {
        // The second field is the program's name, which may hold anything.
        let Some((_, rest)) = status.rsplit_once(") ") else { return };
        let fields: Vec<&str> = rest.split(' ').collect();
        // Fields are numbered as in proc_pid_stat(5).
        let field = |number: usize| -> u64 {
            fields.get(number - 3).and_then(|text| text.parse().ok()).unwrap_or(0)
        };
        self.cpu_time += system::duration_of_ticks((14..=17).map(field).sum());
        self.threads += field(20);
        self.memory_bytes += field(24) * system::page_bytes();
    }
}
