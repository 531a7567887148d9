//! The means of confinement that a machine may have, and what is lost without each.

use crate::confine;

/// Which means a confined sandbox uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guards {
    /// Landlock lets a job open only the files that it names.
    pub landlock: bool,
    /// A seccomp filter refuses sockets, and leaving the process group.
    pub seccomp: bool,
    /// Each job runs as an unprivileged user of its own, which takes root to arrange.
    pub other_user: bool,
}

impl Guards {
    /// Those that work here, found by trying each.
    pub fn available() -> Guards {
        confine::available_guards()
    }

    /// Whether they keep a job from other people's files, the least that a sandbox must do.
    pub fn protect_files(self) -> bool {
        self.landlock || self.other_user
    }

    /// What jobs can do for want of a guard, in sentences for the user.
    pub fn gaps(self) -> Vec<&'static str> {
        let gaps = [
            (
                !self.landlock,
                "There is no Landlock here, so submissions run as unprivileged users and file \
                 modes protect the rest: they can read and write whatever any user can.",
            ),
            (!self.seccomp, "There is no seccomp here, so submissions can use the network."),
            (
                !self.seccomp && !self.other_user,
                "Without seccomp or root, a process that leaves its group can outlive its test.",
            ),
        ];
        gaps.into_iter().filter_map(|(is_open, gap)| is_open.then_some(gap)).collect()
    }
}
