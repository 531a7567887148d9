//! Who a job runs as: under root a user of its own, and in any case one without privileges.
//!
//! The users need no account. Their numbers come from ranges that Linux distributions
//! leave unassigned.

use std::collections::BTreeSet;
use std::ops::Range;
use std::os::unix::fs::MetadataExt;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::{fs, io, process, ptr};

use crate::system::checked;
use crate::{ProcessLimits, census};

/// Containers often have only the first 65,536 users.
static NUMBERS: LazyLock<Range<u32>> = LazyLock::new(|| {
    let map = fs::read_to_string("/proc/self/uid_map").unwrap_or_default();
    let has_all = map.split_whitespace().eq(["0", "0", "4294967295"]);
    if has_all { 0x7000_0000..0x7ff0_0000 } else { 60_600..61_180 }
});

static LEASED: Mutex<BTreeSet<u32>> = Mutex::new(BTreeSet::new());

/// A number for a user or a group, which nothing else in this process has meanwhile.
#[derive(Debug)]
pub(super) struct Id(u32);

impl Id {
    pub fn lease() -> io::Result<Id> {
        let mut leased = LEASED.lock().unwrap_or_else(PoisonError::into_inner);
        // Graders that run side by side start at different numbers.
        let first = NUMBERS.start + process::id().wrapping_mul(257) % NUMBERS.len() as u32;
        let free = (first..NUMBERS.end).chain(NUMBERS.start..first).find(|&id| leased.insert(id));
        free.map(Id).ok_or_else(|| io::Error::other("too many jobs at once"))
    }

    pub fn number(&self) -> u32 {
        self.0
    }

    /// Kills what this user still runs, wherever it has moved to.
    pub fn kill_processes(&self) {
        let is_ours = |process: &i32| {
            fs::metadata(format!("/proc/{process}")).is_ok_and(|folder| folder.uid() == self.0)
        };
        // A process may fork as it is found, and a dead one stays listed until it is reaped.
        let mut killed = BTreeSet::new();
        while let Some(process) = census::processes().filter(is_ours).find(|&it| killed.insert(it))
        {
            // SAFETY: takes only integers.
            unsafe { libc::kill(process, libc::SIGKILL) };
        }
    }
}

impl Drop for Id {
    fn drop(&mut self) {
        LEASED.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.0);
    }
}

const CAP_DAC_OVERRIDE: u32 = 1;
const CAPABILITY_VERSION_3: u32 = 0x2008_0522;

pub(super) struct Identity {
    user_and_group: Option<(u32, u32)>,
    ignores_modes: bool,
    /// The kernel counts all threads of a user, so this stops a flood between two looks.
    most_threads: u64,
}

impl Identity {
    pub fn new(
        user: Option<&Id>,
        group: Option<&Id>,
        obeys_modes: bool,
        limits: ProcessLimits,
    ) -> Self {
        let others = if user.is_some() { 0 } else { threads_on_this_machine() + 1024 };
        Identity {
            user_and_group: user.map(|user| (user.0, group.unwrap_or(user).0)),
            ignores_modes: user.is_some() && !obeys_modes,
            most_threads: others + 2 * u64::from(limits.processes),
        }
    }

    /// For the child, between `fork` and `exec`.
    pub fn assume(&self) -> io::Result<()> {
        let prctl = |option, first: libc::c_int, second: u32| {
            let [first, second, zero] = [first as _, second.into(), 0 as libc::c_ulong];
            // SAFETY: each option used here takes only integers.
            checked(unsafe { libc::prctl(option, first, second, zero, zero) })
        };
        let kept = u32::from(self.ignores_modes) << CAP_DAC_OVERRIDE;
        // SAFETY: the calls take integers, and pointers to values that outlive them.
        unsafe {
            // Neither our terminal nor a file that we inherited is the job's to use.
            let terminal = libc::open(c"/dev/tty".as_ptr(), libc::O_RDONLY | libc::O_CLOEXEC);
            libc::ioctl(terminal, libc::TIOCNOTTY);
            libc::syscall(libc::SYS_close_range, 3, u32::MAX, libc::CLOSE_RANGE_CLOEXEC);
            libc::umask(0o022);

            if self.ignores_modes {
                prctl(libc::PR_SET_SECUREBITS, libc::SECBIT_NO_SETUID_FIXUP, 0)?;
            }
            if let Some((user, group)) = self.user_and_group {
                checked(libc::setgroups(0, ptr::null()))?;
                checked(libc::setgid(group))?;
                checked(libc::setuid(user))?;
            }
            let most = self.most_threads as _;
            libc::setrlimit(libc::RLIMIT_NPROC, &libc::rlimit { rlim_cur: most, rlim_max: most });
            // The effective, permitted and inheritable sets: low halves, then high halves.
            let (mut header, sets) = ([CAPABILITY_VERSION_3, 0], [kept, kept, kept, 0, 0, 0]);
            checked(libc::syscall(libc::SYS_capset, header.as_mut_ptr(), sets.as_ptr()) as _)?;
        }
        if self.ignores_modes {
            prctl(libc::PR_CAP_AMBIENT, libc::PR_CAP_AMBIENT_RAISE, CAP_DAC_OVERRIDE)?;
        }
        prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0)
    }
}

fn threads_on_this_machine() -> u64 {
    let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let count = load.split_once('/').and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    count.unwrap_or(1 << 16)
}
