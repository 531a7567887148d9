//! Reads how an executable ended from its status and from what `library/ending.c` printed.

use std::process::ExitStatus;

use framework_runtime::{Ending, Fault, FaultKind};

/// How the executable that gave this status and standard error ended.
pub fn ending_of(status: ExitStatus, stderr: &[u8]) -> Ending {
    let stderr = String::from_utf8_lossy(stderr);
    // The library's message comes last, and its file name may be any text.
    let split = |heading| stderr.trim_end().rsplit_once(heading);
    let explained = match status.code() {
        Some(0) => Some(Ending::Finished),
        Some(2) => match split(": cannot write the output: ") {
            Some((_, reason)) => Some(Ending::OutputFailed(reason.to_owned())),
            None => split(": cannot reserve the stack: ")
                .map(|(_, reason)| Ending::Crashed(format!("cannot reserve the stack: {reason}"))),
        },
        Some(3) => split(": run-time error[").and_then(|(place, rest)| {
            let kind = FaultKind::from_name(rest.split_once(']')?.0)?;
            Some(Ending::Fault(Fault { kind, line: line_of(place).unwrap_or(0) }))
        }),
        Some(4) => split(": crashed: ").map(|(place, reason)| match line_of(place) {
            Some(line) => Ending::Crashed(format!("{reason}, in the code for line {line}")),
            None => Ending::Crashed(reason.to_owned()),
        }),
        Some(_) => None,
        None => ending_by_signal(status),
    };
    explained.unwrap_or_else(|| Ending::Crashed(format!("the program ended with {status}")))
}

/// The line in `FILE:LINE`.
fn line_of(place: &str) -> Option<u32> {
    place.rsplit_once(':')?.1.parse().ok()
}

#[cfg(unix)]
fn ending_by_signal(status: ExitStatus) -> Option<Ending> {
    const SIGPIPE: i32 = 13;
    const SIGXCPU: i32 = 24;
    const SIGXFSZ: i32 = 25;
    match std::os::unix::process::ExitStatusExt::signal(&status)? {
        SIGPIPE => Some(Ending::OutputClosed),
        SIGXCPU => Some(Ending::OutOfSteps),
        SIGXFSZ => Some(Ending::TooMuchOutput),
        _ => None,
    }
}

#[cfg(not(unix))]
fn ending_by_signal(_: ExitStatus) -> Option<Ending> {
    None
}
