//! Runs a job with the standard library alone, for systems other than Unix.
//!
//! Only output and time are limited, time by the clock, and only the first process is killed.

use std::io::{self, Read, Write};
use std::process::Command;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{Finished, Job, Termination};

pub(crate) fn run(mut command: Command, job: &Job) -> io::Result<Finished> {
    let (mut child, start) = (command.spawn()?, Instant::now());
    let (stdin, input, most) = (child.stdin.take(), job.input.clone(), job.limits.output_bytes);
    thread::spawn(move || stdin.map(|mut pipe| pipe.write_all(&input)));
    let readers = [drain(child.stdout.take(), most), drain(child.stderr.take(), most)];
    let mut stopped = None;
    while stopped.is_none() && child.try_wait()?.is_none() {
        if start.elapsed() > job.limits.cpu_time.max(job.limits.wall_time) {
            child.kill()?;
            stopped = Some(Termination::OutOfWallTime);
        }
        thread::sleep(Duration::from_millis(2));
    }
    let status = child.wait()?;
    let [stdout, stderr] = readers.map(|reader| {
        let mut bytes = reader.join().unwrap_or_default();
        if bytes.len() as u64 > most {
            bytes.pop();
            stopped = Some(Termination::TooMuchOutput);
        }
        bytes
    });
    let ending = stopped.unwrap_or(Termination::Exited(status.code().unwrap_or(-1)));
    Ok(Finished { ending, status, stdout, stderr, cpu_time: start.elapsed() })
}

fn drain(pipe: Option<impl Read + Send + 'static>, most: u64) -> JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        // What arrived before a failure is all the output there is.
        let _ = pipe.map(|pipe| pipe.take(most.saturating_add(1)).read_to_end(&mut bytes));
        bytes
    })
}
