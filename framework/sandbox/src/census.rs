//! Adds up what the processes of one group use, from Linux's `/proc`.
//!
//! The kernel's own limits are per process, and count memory that is only reserved.
//! Where there is no `/proc`, the census finds nothing.

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

use crate::system;

#[derive(Default)]
pub(crate) struct Usage {
    pub cpu_time: Duration,
    pub memory_bytes: u64,
    pub threads: u64,
    /// Whether some process is on a processor or waiting for one.
    pub runnable: bool,
}

pub(crate) struct Census {
    group: i32,
    /// Processes that belong to other groups, so that each is read only once.
    strangers: HashSet<i32>,
}

impl Census {
    pub fn of_group(group: i32) -> Census {
        Census { group, strangers: HashSet::new() }
    }

    pub fn take(&mut self) -> Usage {
        let mut usage = Usage::default();
        let mut strangers = HashSet::new();
        for process in processes() {
            if self.strangers.contains(&process) || system::group_of(process) != self.group {
                strangers.insert(process);
            } else if let Ok(status) = fs::read(format!("/proc/{process}/stat")) {
                usage.add(&String::from_utf8_lossy(&status));
            }
        }
        self.strangers = strangers;
        usage
    }
}

pub(crate) fn processes() -> impl Iterator<Item = i32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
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
        self.runnable |= rest.starts_with('R');
    }
}
