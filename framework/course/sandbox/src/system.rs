//! The Unix system calls that the standard library lacks, each behind a safe function.

#![allow(unsafe_code, reason = "system calls")]

use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Duration;
use std::{io, mem};

use crate::ProcessLimits;

/// Address space that a process may reserve beyond its memory limit: a compiler's
/// stack, or an executable's stack, heap and globals.
const RESERVED_BYTES: u64 = 2 << 30;

pub(crate) fn checked(result: libc::c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Has the kernel limit each process too, for the time between two looks at the group.
pub(crate) fn limit(command: &mut Command, limits: ProcessLimits) {
    let resources = [
        (libc::RLIMIT_CORE, 0),
        (libc::RLIMIT_CPU, limits.cpu_time.as_secs().saturating_add(2)),
        (libc::RLIMIT_FSIZE, limits.file_bytes),
        (libc::RLIMIT_DATA, limits.memory_bytes.saturating_add(RESERVED_BYTES)),
    ];
    let apply = move || {
        for (resource, most) in resources {
            let limit = libc::rlimit { rlim_cur: most as _, rlim_max: most as _ };
            // SAFETY: `limit` is valid. The call fails if a lower limit holds already.
            unsafe { libc::setrlimit(resource, &limit) };
        }
        // SAFETY: takes only integers. This covers the moment before the keeper knows the job.
        #[cfg(target_os = "linux")]
        checked(unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) })?;
        Ok(())
    };
    // SAFETY: `apply` only makes system calls, so it neither allocates nor takes a lock.
    unsafe { command.pre_exec(apply) };
}

pub(crate) fn stop_blocking(pipe: &impl AsRawFd) -> io::Result<()> {
    // SAFETY: the descriptor is open.
    checked(unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) })
}

/// Waits until one of the pipes is ready, or the time is over.
pub(crate) fn wait_for(readers: [Option<RawFd>; 2], writer: Option<RawFd>, most: Duration) {
    let mut pipes =
        [(readers[0], libc::POLLIN), (readers[1], libc::POLLIN), (writer, libc::POLLOUT)]
            .map(|(pipe, events)| libc::pollfd { fd: pipe.unwrap_or(-1), events, revents: 0 });
    // SAFETY: the length is the array's. After a failure the caller just looks again.
    unsafe { libc::poll(pipes.as_mut_ptr(), pipes.len() as _, most.as_millis() as _) };
}

/// Leaves the child unreaped, so that its number still names its group and no other.
pub(crate) fn has_exited(child: i32) -> io::Result<bool> {
    // SAFETY: zeros are a valid `siginfo_t`, and the call writes only to it.
    unsafe {
        let mut answer: libc::siginfo_t = mem::zeroed();
        let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
        checked(libc::waitid(libc::P_PID, child as _, &mut answer, options))?;
        Ok(answer.si_signo != 0)
    }
}

/// Kills the child that leads a group, even if it has left it, and the group.
pub(crate) fn kill_group(leader: i32) {
    // SAFETY: takes only integers.
    unsafe {
        libc::killpg(leader, libc::SIGKILL);
        libc::kill(leader, libc::SIGKILL);
    }
}

pub(crate) struct Reaped {
    pub status: ExitStatus,
    pub cpu_time: Duration,
    /// Zero if it is not known.
    pub peak_memory_bytes: u64,
}

pub(crate) fn reap(child: i32) -> io::Result<Reaped> {
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`.
    let [mut usage, mut ours]: [libc::rusage; 2] = unsafe { mem::zeroed() };
    // SAFETY: the call writes only to `status` and `usage`.
    while let Err(error) = checked(unsafe { libc::wait4(child, &mut status, 0, &mut usage) }) {
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    // SAFETY: the call writes only to `ours`.
    checked(unsafe { libc::getrusage(libc::RUSAGE_SELF, &mut ours) })?;
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    // A child starts as a copy of us, so only a peak above ours is surely its own.
    let peak_is_known = cfg!(target_os = "linux") && usage.ru_maxrss > ours.ru_maxrss;
    Ok(Reaped {
        status: ExitStatus::from_raw(status),
        cpu_time: time(usage.ru_utime) + time(usage.ru_stime),
        peak_memory_bytes: if peak_is_known { usage.ru_maxrss as u64 * 1024 } else { 0 },
    })
}

/// The process group, or -1 if the process has gone.
pub(crate) fn group_of(process: i32) -> i32 {
    // SAFETY: takes only an integer.
    unsafe { libc::getpgid(process) }
}

pub(crate) fn page_bytes() -> u64 {
    // SAFETY: takes only an integer.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as u64 }
}

pub(crate) fn duration_of_ticks(ticks: u64) -> Duration {
    // SAFETY: takes only an integer.
    let per_second = unsafe { libc::sysconf(libc::_SC_CLK_TCK) };
    Duration::from_millis(ticks * 1000 / per_second.max(1) as u64)
}
