//! The seccomp filter of a job: the system calls that reach past Landlock and the limits.
//!
//! They fail with an error instead of killing, since run-time libraries try some of
//! them and do without. Everything else is allowed, so that any language can run.

use std::collections::BTreeMap;
use std::{env, io};

use libc::c_long;
use seccompiler::SeccompCmpOp::{self, MaskedEq};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCondition, SeccompFilter,
    SeccompRule, sock_filter,
};

use crate::Job;

/// Calls from `fchmodat2` on are newer than these lists, so they are said not to exist.
/// That also covers x86-64's second numbering, x32.
const FIRST_UNKNOWN: u32 = 452;

#[rustfmt::skip]
const REFUSED: &[c_long] = {
    use libc::*;
    &[
        // The network, and the ring through which it could be used unseen.
        SYS_socket, SYS_connect, SYS_bind, SYS_io_uring_setup,
        // Leaving the group that is measured and killed.
        SYS_setsid, SYS_setpgid, SYS_unshare, SYS_setns,
        // Reaching into other processes, or slowing them.
        SYS_ptrace, SYS_process_vm_readv, SYS_process_vm_writev, SYS_pidfd_getfd,
        SYS_setpriority, SYS_ioprio_set, SYS_sched_setaffinity, SYS_sched_setscheduler,
        SYS_sched_setattr, SYS_sched_setparam,
        // Memory that is not counted, or that outlasts the job.
        SYS_memfd_create, SYS_shmget, SYS_shmat, SYS_msgget, SYS_semget, SYS_mq_open,
        SYS_add_key, SYS_request_key, SYS_keyctl,
        // Changes to files that Landlock, or its early versions, let through.
        SYS_truncate, SYS_fchown, SYS_fchownat, SYS_setxattr, SYS_lsetxattr, SYS_fsetxattr,
        SYS_removexattr, SYS_lremovexattr, SYS_fremovexattr,
        // Files that are not plain.
        SYS_symlinkat, SYS_mknodat,
        // Parts of the kernel that no compiler needs.
        SYS_bpf, SYS_perf_event_open, SYS_userfaultfd, SYS_open_by_handle_at, SYS_openat2,
    ]
};

const MODES_AND_TIMES: &[c_long] = &[libc::SYS_fchmod, libc::SYS_fchmodat, libc::SYS_utimensat];

#[rustfmt::skip]
const SIGNALS: &[c_long] = {
    use libc::*;
    &[SYS_kill, SYS_tkill, SYS_tgkill, SYS_rt_sigqueueinfo, SYS_rt_tgsigqueueinfo, SYS_pidfd_send_signal]
};

/// Older forms of the calls above, which newer processors never had.
#[cfg(target_arch = "x86_64")]
mod older {
    use libc::*;
    pub const REFUSED: &[c_long] = &[SYS_chown, SYS_lchown, SYS_symlink, SYS_mknod];
    pub const MODES_AND_TIMES: &[c_long] = &[SYS_chmod, SYS_utime, SYS_utimes, SYS_futimesat];
}

#[cfg(not(target_arch = "x86_64"))]
mod older {
    pub const REFUSED: &[libc::c_long] = &[];
    pub const MODES_AND_TIMES: &[libc::c_long] = &[];
}

/// `may_signal` says that another guard keeps signals within the job.
pub(super) fn filter(job: &Job, may_signal: bool) -> io::Result<BpfProgram> {
    let mut program = refuse_unknown_calls();
    program.extend(refuse_known_calls(job, may_signal).map_err(io::Error::other)?);
    Ok(program)
}

fn refuse_known_calls(job: &Job, may_signal: bool) -> Result<BpfProgram, BackendError> {
    let when = |argument, comparison, value: i32| {
        let length = SeccompCmpArgLen::Dword;
        SeccompRule::new(vec![SeccompCondition::new(argument, length, comparison, value as u64)?])
    };
    let mut lists = vec![REFUSED, older::REFUSED];
    if !job.is_building {
        lists.extend([MODES_AND_TIMES, older::MODES_AND_TIMES]);
    }
    let mut rules = BTreeMap::new();
    if !may_signal {
        lists.push(SIGNALS);
        // The owner of a file is sent signals about it. 15 is `F_SETOWN_EX`.
        let owners = [libc::F_SETOWN, 15].map(|command| when(1, SeccompCmpOp::Eq, command));
        rules.insert(libc::SYS_fcntl, owners.into_iter().collect::<Result<_, _>>()?);
    }
    rules.extend(lists.concat().into_iter().map(|call| (call, Vec::new())));
    // The limits of another process.
    rules.insert(libc::SYS_prlimit64, vec![when(0, SeccompCmpOp::Ne, 0)?]);
    // One end of a datagram or raw pair could send to any local socket.
    rules.insert(libc::SYS_socketpair, vec![when(1, MaskedEq(0xe), libc::SOCK_DGRAM)?]);
    // Before its third version, Landlock lets a file that is opened for reading be emptied.
    let empties = MaskedEq((libc::O_ACCMODE | libc::O_TRUNC) as u64);
    rules.insert(libc::SYS_openat, vec![when(2, empties.clone(), libc::O_TRUNC)?]);
    #[cfg(target_arch = "x86_64")]
    rules.insert(libc::SYS_open, vec![when(1, empties, libc::O_TRUNC)?]);

    let refusal = SeccompAction::Errno(libc::EPERM as u32);
    SeccompFilter::new(rules, SeccompAction::Allow, refusal, env::consts::ARCH.try_into()?)?
        .try_into()
}

/// seccompiler cannot compare the number of a call, so this is written out.
fn refuse_unknown_calls() -> BpfProgram {
    let instruction = |code: u32, k, jf| sock_filter { code: code as u16, jt: 0, jf, k };
    vec![
        instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        instruction(libc::BPF_JMP | libc::BPF_JGE | libc::BPF_K, FIRST_UNKNOWN, 1),
        instruction(libc::BPF_RET | libc::BPF_K, libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32, 0),
    ]
}
